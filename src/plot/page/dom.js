// Finding and making elements. Text always goes in as text, never as markup.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return element;
}

/** @param {string} id */
export const byId = (id) => find(id, HTMLElement);

/** @param {string} id */
export const inputById = (id) => find(id, HTMLInputElement);

/**
 * Appends a new element.
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number | boolean>} attributes
 */
export function append(parent, tag, attributes = {}, text = "") {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

/**
 * Where an event happened, in pixels from the corner of an element.
 * @param {Element} element
 * @param {MouseEvent} event
 * @returns {[number, number]}
 */
export function pixelOf(element, event) {
  const box = element.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** Whether the page is being laid out for paper, whose sizes must not change what is shown. */
export const printing = matchMedia("print");

/** @param {number} count */
export const grouped = (count) => count.toLocaleString("en");

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(value: number, digits?: number) => string} */
export function rounded(value, digits = 3) {
  if (value === Infinity) return "∞";
  const near = Number.isInteger(value) && Math.abs(value) < 1e7 ? value : Number(value.toPrecision(digits));
  return near === 0 || (Math.abs(near) >= 1e-3 && Math.abs(near) < 1e7) ? String(near) : near.toExponential();
}
