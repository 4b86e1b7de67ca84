// What the page holds, and the facts of its points and items. A point is a row of the table of points, or in an image
// the number of a vertex.

import { byId, counted } from "./dom.js";
import { plus } from "./vectors.js";

/** @import { Item, PageData } from "./types.d.ts" */

/** @type {PageData} */
export const data = JSON.parse(byId("data").textContent ?? "");

export const items = data.bars;

export const hasBars = items.some((item) => item.birth !== undefined);

export const palePoints = new Set(data.points.pale);

export const isVolume = data.image !== null && !data.flat;

/** What the points of a cycle are called. */
export const pointNoun = data.image ? "corner" : data.points.elements ? "atom" : "point";

/** The data's name, or else that of the page's own file, and what kind of data it is. */
export function dataName() {
  const file = location.pathname.match(/([^/]+)\.html?$/i)?.[1];
  // Unlike decodeURIComponent, this undoes the escapes of any address without failing.
  const name =
    data.title ?? new URLSearchParams(`name=${file?.replace(/[+&]/g, encodeURIComponent) ?? ""}`).get("name");
  const kind = data.image
    ? `${data.image.shape.join(" × ")} ${isVolume ? "voxels" : "pixels"}`
    : counted(data.points.count, pointNoun);
  return name ? `${name} (${kind})` : kind;
}

/**
 * Where a vertex of an image is, in pixels along each axis.
 * @param {number} point
 */
export function positionOf(point) {
  const { sides = [], first = 0 } = data.image ?? {};
  const position = sides.map(() => first);
  for (let axis = sides.length - 1, rest = point; axis >= 0; axis--) {
    position[axis] += rest % sides[axis];
    rest = Math.floor(rest / sides[axis]);
  }
  return position;
}

/** @param {number} point */
export function placeOf(point) {
  const { image } = data;
  if (!image) return data.points.places[point];
  return positionOf(point).reduce((place, along, axis) => plus(place, along, image.steps[axis]), image.origin);
}

/** @param {number} point */
export const vertexOf = (point) => (data.image ? point : data.points.vertices[point]);

/** @param {number} point */
export function nameOf(point) {
  if (data.image) return `(${positionOf(point).join(", ")})`;
  return (data.points.names ?? data.points.labels)?.[point] ?? String(vertexOf(point));
}

/**
 * A name that needs no context.
 * @param {number} point
 */
export function fullNameOf(point) {
  if (data.image) return nameOf(point);
  const number = `point ${vertexOf(point)}${palePoints.has(point) ? ", not in the complex" : ""}`;
  return data.points.labels ? `${data.points.labels[point]} (${number})` : number;
}

/**
 * The symbol and the colour of a point's element.
 * @param {number} point
 * @returns {[string, string] | undefined}
 */
export const elementOf = (point) => data.points.palette[data.points.elements?.[point] ?? 0];

/**
 * The colour of a point's phase if the page shows one, and otherwise that of its element.
 * @param {number} point
 * @returns {string | undefined}
 */
export function colourOf(point) {
  if (!data.phase) return elementOf(point)?.[1];
  const [phase, { colours }] = [data.points.phases?.[point], data.phase];
  return typeof phase === "number" ? colours[Math.floor(phase * colours.length)] : undefined;
}

/** @param {Item} item */
export const titleOf = (item) => `${data.noun[0].toUpperCase()}${data.noun.slice(1)} ${item.id}`;

/**
 * An item's dimension and interval, if it has one.
 * @param {Item} item
 */
export const lifespanOf = (item) => (item.interval ? `${data.homologies[item.dim]} ${item.interval}` : "");

/** @param {Item} item */
export const describe = (item) => (item.interval ? `${titleOf(item)}: ${lifespanOf(item)}` : titleOf(item));

/**
 * Infinite if it never dies, and undefined if it has no bar.
 * @param {Item} item
 */
export const persistenceOf = (item) => (item.birth === undefined ? undefined : (item.death ?? Infinity) - item.birth);
