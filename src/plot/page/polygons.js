// Geometry on the screen. A pixel is a position across and down, and may have a depth towards the eye as well.

import { clamp } from "./vectors.js";

/** @type {(a: number[], b: number[]) => number} */
export const gapBetween = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * Twice the signed area of a triangle.
 * @type {(a: number[], b: number[], c: number[]) => number}
 */
export const turning = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/**
 * The distance from a pixel to the nearest of some edges.
 * @type {(edges: number[][], pixels: number[][], pixel: number[]) => number}
 */
export function gapToEdges(edges, pixels, [x, y]) {
  let least = Infinity;
  for (const [from, to] of edges) {
    const [a, b] = [pixels[from], pixels[to]];
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const share = clamp(((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, Math.hypot(a[0] + share * dx - x, a[1] + share * dy - y));
  }
  return least;
}

/**
 * Whether a closed walk goes round a pixel, by the even-odd rule.
 * @type {(walk: number[], pixels: number[][], pixel: number[]) => boolean}
 */
export function surrounds(walk, pixels, [x, y]) {
  let isInside = false;
  walk.forEach((corner, at) => {
    const [a, b] = [pixels[corner], pixels[walk[(at + 1) % walk.length]]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) isInside = !isInside;
  });
  return isInside;
}

/**
 * The depth at which a flat face covers a pixel, or null if it does not.
 * @type {(face: number[], pixels: number[][], pixel: number[]) => number | null}
 */
export function depthOn(face, pixels, pixel) {
  if (!surrounds(face, pixels, pixel)) return null;
  const [a, b, c] = face.map((corner) => pixels[corner]);
  return (turning(pixel, b, c) * a[2] + turning(a, pixel, c) * b[2] + turning(a, b, pixel) * c[2]) / turning(a, b, c);
}

/**
 * Makes a test of whether a surface hides one of its own corners. Its faces are binned by the squares of a grid that
 * they may touch, so that a corner is tested against a few.
 * @param {number[][]} faces
 * @param {number[][]} pixels
 * @param {number} span The width of the surface on the screen.
 * @returns {(corner: number) => boolean}
 */
export function hiddenBy(faces, pixels, span) {
  const side = Math.max(1, span / Math.min(48, Math.sqrt(faces.length + 1)));
  /** @type {(values: number[]) => number[]} */
  const range = (values) => [Math.floor(Math.min(...values) / side), Math.floor(Math.max(...values) / side)];
  /** @type {Map<number, number[][]>} */
  const bins = new Map();
  /** @type {(column: number, row: number) => number[][]} */
  const bin = (column, row) => {
    const found = bins.get(4096 * column + row) ?? [];
    bins.set(4096 * column + row, found);
    return found;
  };
  for (const face of faces) {
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => range(face.map((corner) => pixels[corner][axis])));
    for (let column = left; column <= right; column++) {
      for (let row = top; row <= bottom; row++) bin(column, row).push(face);
    }
  }
  return (corner) => {
    const pixel = pixels[corner];
    /** @param {number[]} face */
    const hides = (face) => !face.includes(corner) && (depthOn(face, pixels, pixel) ?? -Infinity) > pixel[2] + 0.01;
    return bin(Math.floor(pixel[0] / side), Math.floor(pixel[1] / side)).some(hides);
  };
}
