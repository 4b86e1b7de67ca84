// The periodic box, in which each place has many images.

import { data } from "./data.js";
import { cross, direction, dot, minus, ORIGIN, plus, times } from "./vectors.js";

/** @import { Vector } from "./types.d.ts" */

/** The dual basis: the product of each with a translation counts the sides that it spans. */
function dualBasis() {
  const [a] = data.cell;
  if (!a) return [];
  const b = data.cell[1] ?? direction(cross(a, [0, 0, 1])) ?? [1, 0, 0];
  const c = data.cell[2] ?? cross(a, b);
  return [cross(b, c), cross(c, a), cross(a, b)].map((normal) => times(1 / dot(a, cross(b, c)), normal));
}

const duals = dualBasis();

/**
 * The translation by so many of each side.
 * @param {number[]} counts
 */
export const translation = (counts) => data.cell.reduce((sum, side, at) => plus(sum, counts[at], side), ORIGIN);

/**
 * The translation that takes a place into the box whose middle is `target`.
 * @type {(place: Vector, target: Vector) => Vector}
 */
export function shiftTowards(place, target) {
  if (!duals.length) return ORIGIN;
  const way = minus(target, place);
  return translation(duals.map((dual) => Math.round(dot(way, dual))));
}

/** The translations to the box itself, and then to each one that touches it. */
export const neighbourShifts = () =>
  data.cell.reduce((all, side) => all.flatMap((way) => [0, -1, 1].map((count) => plus(way, count, side))), [ORIGIN]);
