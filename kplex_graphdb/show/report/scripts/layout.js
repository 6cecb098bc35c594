// Lays out the map's marks (its circles). A force simulation is too slow for thousands, so it places only the largest
// marks that have joins. Every other mark is packed round the large mark that it reaches in the fewest joins. Marks
// that reach no large mark go in rows below, by size.

const MAX_MOVED = 150;
const LARGEST_RADIUS = 44;

/** Runs a force simulation without animation. D3 starts from a fixed spiral, so the result is the same each time. */
function settle(nodes, forces) {
  const simulation = d3.forceSimulation(nodes).stop().alphaDecay(0.035);
  for (const [name, force] of Object.entries(forces)) simulation.force(name, force);
  simulation.tick(160);
}

function bounds(circles) {
  const least = (value) => circles.reduce((low, circle) => Math.min(low, value(circle) - circle.r), Infinity);
  const [left, top] = [least((circle) => circle.x), least((circle) => circle.y)];
  return { left, top, width: -least((circle) => -circle.x) - left, height: -least((circle) => -circle.y) - top };
}

/** A breadth-first search along joins from all roots at once. Returns each root's cluster: the marks nearest to it. */
function growClusters(run, roots, clusterOf) {
  const clusters = roots.map((root) => ({ marks: [root] }));
  roots.forEach((root, i) => clusterOf.set(root, clusters[i]));
  const queue = [...roots];
  for (const mark of queue) {
    for (const other of (run.joinsOf.get(mark) ?? []).map((join) => otherEnd(join, mark))) {
      if (clusterOf.has(other)) continue;
      clusterOf.set(other, clusterOf.get(mark));
      clusterOf.get(mark).marks.push(other);
      queue.push(other);
    }
  }
  return clusters;
}

function pack(cluster, radius, gap) {
  cluster.circles = d3.packSiblings(cluster.marks.map((mark) => ({ mark, r: radius(mark) + gap })));
  cluster.r = d3.packEnclose(cluster.circles).r;
}

/** Positions the clusters by forces. Returns the height that they use, and the factor by which they shrank to fit. */
function placeByForces(clusters, links, width, height, room) {
  const wide = width / height;
  settle(clusters, {
    link: d3.forceLink(links).distance((link) => link.source.r + link.target.r + 2 * room),
    charge: d3.forceManyBody().strength((cluster) => -0.6 * (cluster.r + room) ** 1.5),
    collide: d3.forceCollide((cluster) => cluster.r + room).iterations(2),
    x: d3.forceX().strength(0.3 / wide ** 1.7),
    y: d3.forceY().strength(0.3),
  });
  const box = bounds(clusters);
  const scale = Math.min(width / box.width, height / box.height, 1.5);
  const stretch = Math.min(width / box.width, 1.35 * scale);
  for (const cluster of clusters) {
    cluster.x = (cluster.x - box.left - box.width / 2) * stretch + width / 2;
    cluster.y = (cluster.y - box.top) * scale;
  }
  return { bottom: box.height * scale, scale: Math.min(scale, 1) };
}

/** Positions the clusters in rows, from `top` down. Returns the y at which the last row ends. */
function placeInRows(clusters, width, top, scale, room) {
  let [row, x] = [[], 0];
  const endRow = () => {
    const tallest = greatest(row.map((cluster) => cluster.r)) * scale + room;
    const indent = row.length === clusters.length ? (width - x) / 2 : 0;
    for (const cluster of row) [cluster.x, cluster.y] = [cluster.x + indent, top + tallest];
    [row, x, top] = [[], 0, top + 2 * tallest];
  };
  for (const cluster of clusters) {
    const r = cluster.r * scale + room;
    if (row.length && x + 2 * r > width) endRow();
    [cluster.x, x] = [x + r, x + 2 * r];
    row.push(cluster);
  }
  if (row.length) endRow();
  return top;
}

/** Sets each mark's `x`, `y`, `r` and `cluster`, and returns the map's height. Area is proportional to size. */
function layOut(run, width, height) {
  const total = run.marks.reduce((sum, mark) => sum + mark.size, 0);
  const unit = Math.min(Math.sqrt((0.07 * width * height) / total), LARGEST_RADIUS / Math.sqrt(greatest(run.marks.map((mark) => mark.size))));
  const radius = (mark) => Math.max(unit * Math.sqrt(mark.size), 0.8);
  const room = Math.min((0.11 * Math.sqrt(width * height)) / Math.sqrt(run.marks.length), 22);
  const bySize = [...run.marks].sort((a, b) => b.size - a.size);
  const clusterOf = new Map();
  const moved = growClusters(run, bySize.filter((mark) => run.joinsOf.has(mark)).slice(0, MAX_MOVED), clusterOf);
  const others = run.marks.flatMap((mark) => (clusterOf.has(mark) ? [] : growClusters(run, [mark], clusterOf)));
  for (const cluster of [...moved, ...others]) pack(cluster, radius, room / 4);
  others.sort((a, b) => Boolean(a.marks[0].singleSource) - Boolean(b.marks[0].singleSource) || b.r - a.r);

  const links = new Map();
  moved.forEach((cluster, index) => (cluster.index = index));
  for (const [source, target] of run.joins.map((join) => join.ends.map((mark) => clusterOf.get(mark)))) {
    if (source !== target) links.set([source.index, target.index].sort().join(), { source, target });
  }
  const area = (clusters) => clusters.reduce((sum, cluster) => sum + (cluster.r + room) ** 2, 0);
  const share = Math.max(area(moved) / (area(moved) + 0.5 * area(others)), 0.4);
  const { bottom, scale } = moved.length
    ? placeByForces(moved, [...links.values()], width, share * height, Math.max(room, 2.5))
    : { bottom: 0, scale: 1 };
  const end = placeInRows(others, width, bottom + (moved.length && others.length ? 14 : 0), scale, (room * scale) / 2);
  for (const cluster of [...moved, ...others]) {
    for (const { mark, x, y } of cluster.circles) {
      Object.assign(mark, { x: cluster.x + x * scale, y: cluster.y + y * scale, r: radius(mark) * scale, cluster });
    }
  }
  return end;
}
