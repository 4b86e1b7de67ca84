// Vectors in space.

/** @import { Vector } from "./types.d.ts" */

/** @type {Vector} */
export const ORIGIN = [0, 0, 0];

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Vector, factor: number, b: Vector) => Vector} */
export const plus = (a, factor, b) => [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];

/** @type {(a: Vector, b: Vector) => Vector} */
export const minus = (a, b) => plus(a, -1, b);

/** @type {(factor: number, a: Vector) => Vector} */
export const times = (factor, a) => plus(ORIGIN, factor, a);

/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** @type {(a: Vector) => number} */
export const norm = (a) => Math.sqrt(dot(a, a));

/** @type {(a: Vector) => Vector | null} */
export const direction = (a) => (norm(a) > 1e-30 ? times(1 / norm(a), a) : null);

/** @type {(places: Vector[]) => Vector} */
export const meanOf = (places) => places.reduce((sum, place) => plus(sum, 1 / places.length, place), ORIGIN);

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/**
 * The middle of the box round some places, and half of each of its sides.
 * @param {Vector[]} places
 * @returns {{ middle: Vector, half: Vector }}
 */
export function boxOf(places) {
  /** @type {[Vector, Vector]} */
  const [low, high] = [[...(places[0] ?? ORIGIN)], [...(places[0] ?? ORIGIN)]];
  for (const place of places) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], place[axis]);
      high[axis] = Math.max(high[axis], place[axis]);
    }
  }
  const half = times(0.5, minus(high, low));
  return { middle: plus(low, 1, half), half };
}

/**
 * The direction in which some vectors spread most, at right angles to the unit vector `known`, by power iteration.
 * @param {Vector[]} vectors
 * @param {Vector} known
 */
export function widest(vectors, known) {
  const rest = vectors.map((vector) => plus(vector, -dot(vector, known), known));
  const longest = rest.reduce((a, b) => (dot(a, a) >= dot(b, b) ? a : b), ORIGIN);
  // What is left of vectors along one line is rounding error.
  if (!vectors.some((vector) => norm(vector) > 0) || vectors.some((vector) => norm(longest) < 1e-6 * norm(vector))) {
    return null;
  }
  let axis = direction(longest);
  for (let step = 0; axis && step < 30; step++) {
    const last = axis;
    axis = direction(rest.reduce((sum, vector) => plus(sum, dot(vector, last), vector), ORIGIN));
  }
  return axis;
}
