// Draws a community as a network, in which each core has a colour.

const CORE_COLOURS = ["#0b66a8", "#d55e00", "#009e73", "#8e44ad", "#c9a100", "#56b4e9", "#cc79a7", "#1b2430"];
const coreColour = (cores, core) => CORE_COLOURS[cores.indexOf(core)] ?? "#8792a2";

function communityNetwork(run, community, cores, coreOf) {
  const [size, ...ends] = community.drawn;
  const nodes = community.members.slice(0, size).map((member, i) => ({ member, core: coreOf.get(member), degree: community.degrees[i], r: 12 }));
  const links = pairsOf(ends).map(([i, j]) => ({ source: nodes[i], target: nodes[j] }));
  const isInCore = ({ source, target }) => source.core && source.core === target.core;
  const linkForce = d3.forceLink(links).distance((link) => (isInCore(link) ? 40 : 80));
  const usual = linkForce.strength();
  settle(nodes, {
    link: linkForce.strength((link, i) => usual(link, i) * (isInCore(link) ? 2 : 0.5)),
    charge: d3.forceManyBody().strength(-160),
    collide: d3.forceCollide(12),
    x: d3.forceX().strength(0.07),
    y: d3.forceY().strength(0.12),
  });
  const width = Math.min(widthOf(run.element) - 28, 640);
  const [box, margin] = [bounds(nodes), { x: 40, y: 16 }];
  const scale = Math.min((width - 2 * margin.x) / box.width, 400 / box.height, 2.2);
  const height = box.height * scale + 2 * margin.y;
  for (const node of nodes) {
    node.x = (node.x - box.left - box.width / 2) * scale + width / 2;
    node.y = (node.y - box.top) * scale + margin.y;
  }
  const radius = Math.max(Math.min(7 * scale, 7), 3);
  const dot = ({ member, core, x, y }) =>
    svg(
      "circle",
      { cx: x, cy: y, r: core ? radius : 0.7 * radius, class: `${core ? "in-core" : "loose"} ${isFound(run, member) ? "found" : ""}`, fill: core && coreColour(cores, core) },
      svg("title", {}, run.labels[member], core ? `, in core ${core.id}` : ""),
    );
  const hasPlace = labelPlaces(width, height);
  const name = ({ member, x, y }) => {
    const [text, above] = [short(run.labels[member]), y - radius - 7];
    return hasPlace(text, 11, x, above) && label(text, 11, x, above, { "text-anchor": "middle", class: "halo" });
  };
  const named = [...nodes].sort((a, b) => isFound(run, b.member) - isFound(run, a.member) || b.degree - a.degree);
  const pairs = (some) => some.map(({ source, target }) => [source, target]);
  return picture(
    "The community and its cores",
    [0, 0, width, height],
    lines(pairs(links.filter((link) => !isInCore(link))), "tie", { opacity: Math.min(0.8, 14 / Math.sqrt(links.length + 1)) }),
    cores.map((core) => lines(pairs(links.filter((link) => isInCore(link) && link.source.core === core)), "", { stroke: coreColour(cores, core), fill: "none", opacity: 0.3 })),
    nodes.map(dot),
    named.slice(0, size <= 40 ? size : 8).map(name),
  );
}
