// Which items are listed, and in what order.

import { data, items, nameOf, persistenceOf } from "./data.js";
import { shapeOf } from "./shapes.js";

/** @import { Item } from "./types.d.ts" */

/** The fields of the form over the list, as they are typed. A minus before `sort` puts the greatest first. */
export const OPEN_FILTER = {
  search: "",
  dim: "",
  "min-size": "",
  "max-size": "",
  "min-persistence": "",
  "max-persistence": "",
  sort: "",
};

/** @typedef {typeof OPEN_FILTER} Filter */

/** @type {Map<string, (item: Item) => number | undefined>} */
const SORT_KEYS = new Map([
  ["persistence", persistenceOf],
  ["size", (item) => item.size],
  ["measure", (item) => item.measure],
  ["dim", (item) => item.dim],
  ["birth", (item) => item.birth],
  ["death", (item) => (item.death === null ? Infinity : item.death)],
  ["number", (item) => item.id],
]);

/** @type {(value: number | undefined, least: string, most: string) => boolean} */
function isWithin(value, least, most) {
  if (value === undefined) return !least && !most;
  return !(least && value < Number(least)) && !(most && value > Number(most));
}

/**
 * The vertex of an image at a position such as `(12, 40)`.
 * @param {string} text
 */
function vertexAt(text) {
  const { sides = [], first = 0 } = data.image ?? {};
  const indexes = (text.match(/-?[\d.]+/g) ?? []).map((along) => Math.floor(Number(along) - first));
  if (indexes.length !== sides.length || !indexes.every((index, axis) => index >= 0 && index < sides[axis])) return [];
  return [indexes.reduce((vertex, index, axis) => vertex * sides[axis] + index, 0)];
}

/**
 * The points that have a name or a number, or else those whose names contain it.
 * @param {string} text In lower case.
 */
function pointsCalled(text) {
  if (data.image) return vertexAt(text);
  const { vertices, labels } = data.points;
  const all = [...vertices.keys()];
  const number = text.match(/^point\s*(\d+)$/)?.[1];
  if (number) return all.filter((point) => vertices[point] === Number(number));
  const exact = all.filter((point) => [nameOf(point), labels?.[point]].some((name) => name?.toLowerCase() === text));
  if (exact.length || !labels) return exact;
  // "GLY7" is a residue of its own, and no part of "GLY76".
  const whole = all.filter((point) => `:${labels[point].toLowerCase()}:`.includes(`:${text}:`));
  return whole.length ? whole : all.filter((point) => labels[point].toLowerCase().includes(text));
}

/**
 * The items whose cycles pass through any of some points.
 * @type {(among: Item[], points: Set<number>) => Item[]}
 */
export const itemsThrough = (among, points) =>
  among.filter((item) => {
    const shape = shapeOf(item);
    return shape.corners.some((corner) => points.has(shape.points[corner]));
  });

/**
 * The item with a number, and then those through the points with a name.
 * @type {(among: Item[], search: string) => Item[]}
 */
function searched(among, search) {
  const text = search.trim().toLowerCase();
  if (!text) return among;
  const [, noun, number] = text.match(new RegExp(`^(${data.noun})?\\s*(\\d+)$`)) ?? [];
  const numbered = among.filter((item) => item.id === Number(number));
  return noun ? numbered : [...new Set([...numbered, ...itemsThrough(among, new Set(pointsCalled(text)))])];
}

/** @param {Filter} filter */
export function listedBy(filter) {
  const passing = items.filter(
    (item) =>
      (!filter.dim || item.dim === Number(filter.dim)) &&
      isWithin(item.size, filter["min-size"], filter["max-size"]) &&
      isWithin(persistenceOf(item), filter["min-persistence"], filter["max-persistence"]),
  );
  const key = SORT_KEYS.get(filter.sort.replace(/^-/, ""));
  const sign = filter.sort.startsWith("-") ? -1 : 1;
  if (key) {
    // An item that lacks the value comes last, and ties keep their order.
    /** @param {Item} item */
    const rank = (item) => sign * (key(item) ?? sign * Infinity);
    passing.sort((a, b) => rank(a) - rank(b) || 0);
  }
  return searched(passing, filter.search);
}
