// Building elements and saying numbers. Text only ever becomes a text node or an attribute's value.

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
const percent = (part, whole) => (part >= whole ? "100%" : `${Math.min(Math.round((100 * part) / whole), 99)}%`);
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const joined = (items, between) => items.flatMap((item, i) => (i ? [between, item] : [item]));
const range = (length) => Array.from({ length }, (_, i) => i);
const greatest = (numbers) => numbers.reduce((a, b) => Math.max(a, b), 0);
const pairsOf = (flat) => range(flat.length / 2).map((i) => [flat[2 * i], flat[2 * i + 1]]);

/** A frame that is not yet shown has no width. A picture is scaled later, so a guess will do. */
const widthOf = (element) => (element.clientWidth < 200 ? 750 : element.clientWidth);

/** For a picture. An element id differs only in its end. */
function short(text, longest = 16) {
  const letters = [...text];
  if (letters.length <= longest) return text;
  return text.split(":").length === 3 ? "…" + text.slice(-8) : letters.slice(0, longest - 1).join("") + "…";
}

/** One path for all these pairs of points. */
function lines(pairs, kind, attributes = {}) {
  const point = ({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  return svg("path", { d: pairs.map(([a, b]) => `M${point(a)}L${point(b)}`).join(""), class: kind, ...attributes });
}

const label = (text, size, x, y, attributes = {}) => svg("text", { x, y, "font-size": size, ...attributes }, text);
const picture = (name, box, ...children) =>
  svg("svg", { viewBox: box.join(" "), width: box[2], role: "img", "aria-label": name }, children);
const figure = (drawing, ...caption) => html("figure", {}, drawing, html("figcaption", {}, joined(caption.filter(Boolean), " ")));

/** Gives a function that says whether a label's box is clear of those before it, and if so takes the place. */
function labelPlaces(width, height) {
  const taken = [];
  return (text, size, x, y) => {
    const half = 0.31 * size * text.length;
    const isInside = x >= half && x <= width - half && y >= size / 2 && y <= height - size / 2;
    const isClear = taken.every((other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > size + 2);
    return isInside && isClear && taken.push({ x, y, half });
  };
}
