// Helpers that build HTML and SVG elements and format numbers.
// Text only ever becomes a text node or an attribute's value, so a name cannot inject markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child || child === 0) element.append(child);
  return element;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function replace(element, ...children) {
  element.replaceChildren();
  filled(element, {}, children);
}

const n = (number) => number.toLocaleString("en");
const count = (number, noun) => `${n(number)} ${number === 1 ? noun : noun.replace(/y$/, "ie") + "s"}`;
function percent(part, whole) {
  if (part >= whole) return "100%";
  return part > 0 && 100 * part < whole ? "under 1%" : `${Math.min(Math.round((100 * part) / whole), 99)}%`;
}
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const joined = (items, between) => items.flatMap((item, i) => (i ? [between, item] : [item]));
const range = (length) => Array.from({ length }, (_, i) => i);
const greatest = (numbers) => numbers.reduce((a, b) => Math.max(a, b), 0);
const pairsOf = (flat) => range(flat.length / 2).map((i) => [flat[2 * i], flat[2 * i + 1]]);

/** The element's width. In a frame that is not shown yet it has none; a guess is enough, since pictures scale. */
const widthOf = (element) => (element.clientWidth < 200 ? 750 : element.clientWidth);

/** Shortens a name for a picture. An elementId keeps its end, since that is the only part that differs. */
function short(text, longest = 16) {
  const letters = [...text];
  if (letters.length <= longest) return text;
  return text.split(":").length === 3 ? "…" + text.slice(-8) : letters.slice(0, longest - 1).join("") + "…";
}

/** One SVG path with a straight line for each pair of points. */
function lines(pairs, kind, attributes = {}) {
  const point = ({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  return svg("path", { d: pairs.map(([a, b]) => `M${point(a)}L${point(b)}`).join(""), class: kind, ...attributes });
}

const label = (text, size, x, y, attributes = {}) => svg("text", { x, y, "font-size": size, ...attributes }, text);
const picture = (name, box, ...children) =>
  svg("svg", { viewBox: box.join(" "), width: box[2], role: "img", "aria-label": name }, children);
const figure = (drawing, ...caption) => html("figure", {}, drawing, html("figcaption", {}, joined(caption.filter(Boolean), " ")));

/** Returns a function that reserves room for a label: truthy if it is in the picture and overlaps no earlier label. */
function labelPlaces(width, height) {
  const taken = [];
  return (text, size, x, y) => {
    const half = 0.31 * size * text.length;
    const isInside = x >= half && x <= width - half && y >= size / 2 && y <= height - size / 2;
    const isClear = taken.every((other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > size + 2);
    return isInside && isClear && taken.push({ x, y, half });
  };
}
