// An image beneath the cycles: all of it, or the box of a volume with one slice.

import { isVolume } from "./data.js";
import { neighbourShifts, shiftTowards } from "./lattice.js";
import { mark, pair } from "./marks.js";
import { shapeOf } from "./shapes.js";
import { sliceAt, wrapped } from "./slices.js";
import { camera, state } from "./state.js";
import { cross, dot, minus, norm, plus } from "./vectors.js";

/** @import { Picture, Slice, Vector } from "./types.d.ts" */

/** @type {(slice: Slice, shift: Vector, opacity?: number) => import("./marks.js").Mark} */
function pasted({ corners, width, height, source }, shift, opacity = 1) {
  const [corner, right, below] = corners.map((place) => plus(place, 1, shift)).map(camera.projector());
  const [across, down] = [minus(right, corner), minus(below, corner)];
  const matrix = [across[0] / width, across[1] / width, down[0] / height, down[1] / height, corner[0], corner[1]];
  const place = { width, height, transform: `matrix(${matrix.map((x) => Number(x.toPrecision(7))).join(" ")})` };
  // Drawing programs know only the attribute, and browsers keep enlarged pixels square only by the style.
  const crisp = { "image-rendering": "optimizeSpeed", style: "image-rendering:pixelated" };
  const isEnlarged = Math.hypot(across[0], across[1]) > 1.5 * width;
  return mark("image", { ...place, ...(isEnlarged ? crisp : {}), opacity, href: source });
}

/**
 * A slice, and paler copies of it across the periodic axes that lie in its plane.
 * @param {Slice} slice
 */
function tiled(slice) {
  const [corner, right, below] = slice.corners;
  const normal = cross(minus(right, corner), minus(below, corner));
  const shifts = neighbourShifts().filter((shift) => Math.abs(dot(shift, normal)) <= 1e-6 * norm(shift) * norm(normal));
  return shifts.map((shift) => pasted(slice, shift, norm(shift) > 0 ? 0.45 : 1));
}

/**
 * The image about the chosen cycle in more detail, if the page has that and it lies in the slice.
 * @param {Picture} image
 */
function detailed(image) {
  const { chosen, slice, anchor } = state;
  if (!chosen?.detail) return [];
  if (chosen.cut) {
    const [axis, level] = chosen.cut;
    if (axis !== slice.axis || wrapped(image, axis, level) !== wrapped(image, axis, slice.level)) return [];
  }
  return [pasted(chosen.detail, shiftTowards(shapeOf(chosen).centre, anchor))];
}

/** @param {Picture} image */
export function drawImage(image) {
  const whole = isVolume ? sliceAt(image, state.slice.axis, state.slice.level) : image.stack[0];
  const marks = [...(whole ? tiled(whole) : []), ...detailed(image)];
  if (!isVolume) return marks;
  const lines = image.outline.map((ends) => `M${ends.map(camera.projector()).map(pair).join("L")}`);
  return [...marks, mark("path", { d: lines.join(""), fill: "none", stroke: "#9ca4ae" })];
}
