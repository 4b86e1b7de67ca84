// The slices of a volume across any axis, cut from the stack of slices across the first.

import { data } from "./data.js";
import { cross, dot, minus, plus } from "./vectors.js";

/** @import { Picture, Slice, Vector } from "./types.d.ts" */

/** @type {HTMLImageElement[]} */
let decodedStack = [];

/** Until this is done, only slices across the first axis can be cut. */
export async function decodeStack() {
  const pictures = (data.image?.stack ?? []).map(({ source }) => Object.assign(new Image(), { src: source }));
  await Promise.all(pictures.map((picture) => new Promise((done) => picture.addEventListener("load", done))));
  decodedStack = pictures;
}

/**
 * The axes that run down and across a slice.
 * @param {number} axis
 */
export const planeAcross = (axis) => [0, 1, 2].filter((other) => other !== axis);

/**
 * Where a place is, in pixels along an axis.
 * @type {(image: Picture, axis: number, place: Vector) => number}
 */
export function positionAlong({ origin, steps }, axis, place) {
  const [down, across] = planeAcross(axis);
  const normal = cross(steps[down], steps[across]);
  return dot(minus(place, origin), normal) / dot(steps[axis], normal);
}

/**
 * A level that lies beyond a periodic axis, as one within it.
 * @type {(image: Picture, axis: number, level: number) => number}
 */
export const wrapped = ({ shape }, axis, level) => ((level % shape[axis]) + shape[axis]) % shape[axis];

/**
 * Takes the same row or column from each slice of the stack.
 * @type {(axis: number, share: number) => Omit<Slice, "corners">}
 */
function restacked(axis, share) {
  const [{ width, height }] = decodedStack;
  const canvas = document.createElement("canvas");
  Object.assign(canvas, { width: axis === 1 ? width : height, height: decodedStack.length });
  const pen = canvas.getContext("2d");
  if (axis === 2) pen?.setTransform(0, 1, 1, 0, 0, 0);
  decodedStack.forEach((picture, at) => {
    if (axis === 1) pen?.drawImage(picture, 0, Math.floor(share * height), width, 1, 0, at, width, 1);
    else pen?.drawImage(picture, Math.floor(share * width), 0, 1, height, at, 0, 1, height);
  });
  return { width: canvas.width, height: canvas.height, source: canvas.toDataURL() };
}

/** @type {{ axis: number, level: number, slice: Slice } | undefined} */
let lastCut;

/** @type {(image: Picture, axis: number, level: number) => Slice | null} */
export function sliceAt(image, axis, level) {
  if (lastCut?.axis === axis && lastCut.level === level) return lastCut.slice;
  if (axis > 0 && !decodedStack.length) return null;
  const { shape, steps, origin, stack } = image;
  const share = (wrapped(image, axis, level) + 0.5) / shape[axis];
  const [down, across] = planeAcross(axis);
  const corner = plus(plus(plus(origin, level, steps[axis]), -0.5, steps[down]), -0.5, steps[across]);
  /** @type {Slice} */
  const slice = {
    ...(axis === 0 ? stack[Math.floor(share * stack.length)] : restacked(axis, share)),
    corners: [corner, plus(corner, shape[across], steps[across]), plus(corner, shape[down], steps[down])],
  };
  lastCut = { axis, level, slice };
  return slice;
}
