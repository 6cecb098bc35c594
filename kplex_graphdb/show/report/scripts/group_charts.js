// Draws a group as a network, as an adjacency matrix, and (for --via) as members beside the nodes that they share.
// The colours are in the stylesheet. No meaning depends on colour alone: shapes or dashes differ too.

const MAX_LABELLED = 60;
const MAX_WITH_ALL_EDGES = 24; // a larger dense group has too many links to read, so only missing ones are drawn
const MAX_WITH_LEVEL_LABELS = 12; // more labels would collide, so they are turned to point away from the centre
const RING_MEMBERS = 40;
const RING_SHARED = 30;

/** The part of a group that is drawn. `listed` has the unlinked pairs if `isDense`, and otherwise the linked pairs. */
function shapeOf(run, group) {
  const size = Math.min(group.members.length, run.membersDrawn);
  const isDense = Boolean(group.missing);
  const listed = pairsOf(group.missing ?? group.links).filter(([, j]) => j < size);
  return { size, isDense, listed, labels: group.members.slice(0, size).map((member) => run.labels[member]) };
}

function otherPairs({ size, listed }) {
  const known = new Set(listed.map(String));
  return range(size).flatMap((j) => range(j).map((i) => [i, j])).filter((pair) => !known.has(String(pair)));
}

function memberDot(run, group, i, { x, y }, radius) {
  const isAnchor = group.anchors?.includes(i);
  const kind = `${isAnchor ? "anchor" : "member"} ${isFound(run, group.members[i]) ? "found" : ""}`;
  return svg("circle", { cx: x, cy: y, r: radius * (isAnchor ? 1.3 : 1), class: kind }, svg("title", {}, run.labels[group.members[i]]));
}

/** A label that points away from the circle's centre, turned so that it is never upside down. */
function spokeLabel(text, angle, radius, size) {
  const isRight = angle < Math.PI;
  const transform = `rotate(${(angle * 180) / Math.PI + (isRight ? -90 : 90)})`;
  return label(short(text), size, isRight ? radius : -radius, 0, { transform, "text-anchor": isRight ? "start" : "end" });
}

/** A horizontal label outside the circle. */
function levelLabel(text, angle, radius, size) {
  const [x, y] = [radius * Math.sin(angle), -radius * Math.cos(angle)];
  return label(short(text), size, x, y, { "text-anchor": Math.abs(x) < 1 ? "middle" : x > 0 ? "start" : "end" });
}

const longest = (texts, most) => greatest(texts.map((text) => short(text, most).length));
const commonDivisor = (a, b) => (b ? commonDivisor(b, a % b) : a);

/** Draws the members on a circle, and the close outsiders (the fringe) in a row below it. */
function network(run, group, shape) {
  const { size, isDense, listed, labels } = shape;
  const fringe = group.fringe?.[1] ?? [];
  const [isLabelled, isLevel] = [size <= MAX_LABELLED, size <= MAX_WITH_LEVEL_LABELS];
  const [radius, letters] = [isLevel ? 120 : 150, Math.min(longest(labels) > 12 && !isLevel ? 13 : 15, 900 / size)];
  const sideways = radius + 22 + (isLabelled ? 0.64 * letters * longest(labels) : 0);
  const reach = isLevel ? radius + 34 : sideways;
  const below = fringe.length ? 40 + 6.5 * longest(fringe.map(([text]) => text)) : 0;
  // Members with missing links are sorted last. Placing members a stride apart spreads those links round the circle.
  let stride = Math.max(Math.round(0.38 * size), 1);
  while (commonDivisor(stride, size) > 1) stride++;
  const angles = range(size).map((i) => (2 * Math.PI * ((i * stride) % size)) / size);
  const at = angles.map((angle) => ({ x: radius * Math.sin(angle), y: -radius * Math.cos(angle) }));
  const between = (pairs) => pairs.map((pair) => pair.map((i) => at[i]));
  const outside = fringe.map((_, i) => ({ x: (i - (fringe.length - 1) / 2) * Math.min(70, 330 / fringe.length), y: reach + 12 }));
  const ties = fringe.flatMap(([, members], i) => members.map((member) => [outside[i], at[member]]));
  const half = Math.max(sideways, 215);
  return picture(
    "Network",
    [-half, -reach, 2 * half, 2 * reach + below],
    lines(ties, "tie", { opacity: Math.min(0.7, 6 / Math.sqrt(ties.length + 1)) ** 1.3 }),
    isDense && size > MAX_WITH_ALL_EDGES
      ? svg("circle", { r: radius, class: "disc" })
      : lines(between(isDense ? otherPairs(shape) : listed), "link"),
    isDense && lines(between(listed), "gap", { "stroke-width": Math.max(0.5, Math.min(2.5, 16 / Math.sqrt(listed.length + 1))) }),
    at.map((point, i) => [memberDot(run, group, i, point, Math.min(7, 380 / size)), isLabelled && (isLevel ? levelLabel : spokeLabel)(labels[i], angles[i], radius + (isLevel ? 18 : 14), letters)]),
    outside.map(({ x, y }, i) => [
      svg("rect", { x: x - 5, y: y - 5, width: 10, height: 10, class: "outsider" }, svg("title", {}, fringe[i][0])),
      label(short(fringe[i][0]), 13, 0, 0, { transform: `translate(${x + 2} ${y + 15}) rotate(55)` }),
    ]),
  );
}

/** Draws the adjacency matrix. The dark cells are the missing links if `isDense`, and otherwise the links. */
function matrix({ size, isDense, listed, labels }) {
  const side = Math.min(340, 56 * size);
  const [cell, isLabelled] = [side / size, size <= MAX_LABELLED];
  const letters = Math.min(15, 0.85 * cell);
  const margin = isLabelled ? 10 + 0.6 * letters * longest(labels) : 2;
  const square = ([i, j]) => `M${(j * cell).toFixed(1)} ${(i * cell).toFixed(1)}h${cell}v${cell}h-${cell}z`;
  const squares = (cells, kind) => svg("path", { d: cells.map(square).join(""), class: kind });
  const spare = (340 - side) / 2;
  return picture(
    "Adjacency matrix",
    [-margin - spare, -margin - spare, 342 + margin, 342 + margin],
    svg("rect", { width: side, height: side, class: isDense ? "linked" : "unlinked" }),
    squares(range(size).map((i) => [i, i]), "self"),
    squares(listed.flatMap(([i, j]) => [[i, j], [j, i]]), isDense ? "missing" : "present"),
    isLabelled && [
      svg("path", { d: range(size).map((i) => `M0 ${i * cell}h${side}M${i * cell} 0v${side}`).join(""), class: "grid" }),
      labels.map((text, i) => [
        label(short(text), letters, -6, (i + 0.5) * cell, { "text-anchor": "end" }),
        label(short(text), letters, 6, (i + 0.5) * cell, { transform: "rotate(-90)" }),
      ]),
    ],
  );
}

/** Draws members on the left and shared nodes on the right, sorted by their members' mean row so few lines cross. */
function ring(run, group, evidence) {
  const [row, gap, letters] = [26, 130, 13];
  const names = group.members.slice(0, RING_MEMBERS).map((member) => run.labels[member]);
  const level = ({ members }) => members.reduce((a, b) => a + b) / members.length;
  const shared = evidence.slice(0, RING_SHARED).sort((a, b) => level(a) - level(b));
  const captions = shared.map((node) => `${short(node.kind, 12)} ${short(node.caption, 22)}`);
  const height = row * Math.max(names.length, shared.length, 2);
  const [left, right] = [longest(names), longest(captions, 40)].map((length) => 18 + 0.62 * letters * length);
  const at = names.map((_, i) => ({ x: 0, y: (height * (i + 0.5)) / names.length }));
  const things = shared.map((node, i) => ({ ...node, x: gap, y: (height * (i + 0.5)) / shared.length, isCommon: node.members.length === group.size }));
  return picture(
    "Members and what they share",
    [-left, 0, left + gap + right, height],
    things.map((thing) => lines(thing.members.filter((i) => at[i]).map((i) => [at[i], thing]), thing.isCommon ? "common" : "link")),
    at.map((point, i) => [memberDot(run, group, i, point, 6), label(short(names[i]), letters, -12, point.y, { "text-anchor": "end" })]),
    things.map(({ x, y, isCommon, kind, caption }, i) => [
      svg("path", { d: `M${x - 8} ${y}l8 -8l8 8l-8 8z`, class: `thing ${isCommon ? "all" : "some"}` }, svg("title", {}, `${kind} ${caption}`)),
      label(captions[i], letters, x + 14, y),
    ]),
  );
}
