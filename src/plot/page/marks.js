// Pictures as trees of marks, which are SVG elements to be. Every style is an attribute, so what is on the screen can be
// saved or printed as it is.

/** @typedef {Record<string, string | number | undefined>} Attributes */
/** @typedef {{ tag: string, attributes: Attributes, content: Mark[] | string }} Mark */

export const INK = "#22272e";
export const MUTED = "#5f6873";
export const RULE = "#dde1e6";
export const RESULT = "#0072b2";
export const ORIGINAL = "#d55e00";
export const FONT = "Helvetica, Arial, sans-serif";

/** @type {(tag: string, attributes: Attributes, content?: Mark[] | string) => Mark} */
export const mark = (tag, attributes, content = "") => ({ tag, attributes, content });

/** @param {number} x */
export const tenths = (x) => Math.round(10 * x) / 10;

/** @param {number[]} pixel */
export const pair = (pixel) => `${tenths(pixel[0])} ${tenths(pixel[1])}`;

/**
 * The path along some edges. Where one goes on from another, so does the line.
 * @param {number[][]} edges
 * @param {number[][]} pixels
 */
export function pathAlong(edges, pixels) {
  let [path, last] = ["", -1];
  for (const [from, to] of edges) {
    path += `${from === last ? "" : `M${pair(pixels[from])}`}L${pair(pixels[to])}`;
    last = to;
  }
  return path;
}

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

/** @type {(text: string, size: number) => number} */
export function widthOf(text, size) {
  if (!ruler) return 0;
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

/**
 * Text on a pale plate, from its top left corner. A halo would need `paint-order`, which some renderers lack.
 * @param {string} text
 * @param {number[]} corner
 * @param {number} size
 */
export function plate(text, [left, top], size, colour = INK) {
  const box = { x: tenths(left), y: tenths(top), width: tenths(widthOf(text, size) + 4), height: size + 3 };
  const place = { x: tenths(left + 2), y: tenths(top + 0.85 * size + 1.5) };
  // XML cannot hold control characters.
  const printable = text.replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd");
  return [
    mark("rect", { ...box, rx: 2, fill: "#ffffff", "fill-opacity": 0.8 }),
    mark("text", { ...place, "font-size": size, fill: colour }, printable),
  ];
}

/** @type {WeakMap<Element, Mark>} */
const painted = new WeakMap();

/**
 * Makes the children of an SVG element match some marks, and changes only what differs.
 * @param {Element} parent
 * @param {Mark[]} marks
 */
export function paint(parent, marks) {
  const elements = [...parent.children];
  marks.forEach((next, at) => {
    let element = elements[at];
    if (element?.tagName !== next.tag) {
      const fresh = document.createElementNS(parent.namespaceURI, next.tag);
      if (element) element.replaceWith(fresh);
      else parent.append(fresh);
      element = fresh;
    }
    repaint(element, painted.get(element) ?? mark(next.tag, {}), next);
    painted.set(element, next);
  });
  for (const spare of elements.slice(marks.length)) spare.remove();
}

/** @type {(element: Element, last: Mark, next: Mark) => void} */
function repaint(element, last, next) {
  if (last === next) return;
  for (const name in last.attributes) {
    if (next.attributes[name] === undefined) element.removeAttribute(name);
  }
  for (const name in next.attributes) {
    const value = next.attributes[name];
    if (value !== undefined && value !== last.attributes[name]) element.setAttribute(name, String(value));
  }
  if (typeof next.content !== "string") paint(element, next.content);
  else if (last.content !== next.content) element.textContent = next.content;
}
