// The points of the data. They fade with their distance from the plane in focus, and in a close view those far from it
// are left out, as by the clipping planes of a molecular viewer.

import { colourOf, data, palePoints } from "./data.js";
import { shiftTowards } from "./lattice.js";
import { mark, pair, tenths } from "./marks.js";
import { camera, isInOwnPlane, shownSides, state } from "./state.js";
import { clamp, plus } from "./vectors.js";

/** @import { Vector } from "./types.d.ts" */

/** @typedef {{ point: number, place: Vector, pixel: Vector }} Dot */

/** The most points while the camera is dragged. */
const MOST_MOVING = 4000;

/** Browsers fill many short paths sooner than one long one. */
const DOTS_IN_A_PATH = 200;

/**
 * How far from the plane in focus something is still shown, in pixels. As the reader zooms out from a cycle to all the
 * data, it grows until nothing is left out.
 */
export const depthOfField = () => camera.zoom * camera.radius * Math.max(1.2, state.follows ? 0 : 8 * camera.radius);

/**
 * The points in view. In a periodic box they surround the cycle that the camera has gone to.
 * @returns {Dot[]}
 */
export function dotsInView() {
  const { places, backdrop } = data.points;
  const [project, depth] = [camera.projector(), depthOfField()];
  const moved = new Set(isInOwnPlane() ? shownSides().flatMap(({ shape }) => shape.points) : []);
  const middle = state.follows && data.cell.length ? camera.centre : null;
  const dots = [];
  for (let point = 0; point < backdrop; point++) {
    const place = middle ? plus(places[point], 1, shiftTowards(places[point], middle)) : places[point];
    const pixel = project(place);
    if (camera.sees(pixel) && Math.abs(pixel[2]) <= depth && !moved.has(point)) dots.push({ point, place, pixel });
  }
  return dots;
}

/** @param {Dot[]} dots */
export function drawPoints(dots) {
  /** @param {number} count */
  const widthAmong = (count) => tenths(clamp(0.24 * Math.sqrt((camera.width * camera.height) / count), 1.6, 6));
  const width = widthAmong(dots.filter((dot) => !palePoints.has(dot.point)).length);
  const paleWidth = tenths(0.75 * widthAmong(dots.length));
  const step = state.isMoving ? Math.ceil(dots.length / MOST_MOVING) : 1;
  const fading = Math.min(camera.width, camera.height) / 2;
  const strongest = data.phase ? 10 : state.follows && !data.flat ? 4 : 7;
  /** @type {Map<string, string[]>} */
  const groups = new Map();
  for (const { point, pixel } of dots.filter((dot) => dot.point % step === 0)) {
    const [strength, size] = palePoints.has(point) ? [0.5 * strongest, paleWidth] : [strongest, width];
    const opacity = Math.ceil(strength / (1 + 4 * (pixel[2] / fading) ** 2)) / 10;
    const look = `${opacity} ${colourOf(point) ?? "#78828e"} ${size}`;
    const group = groups.get(look) ?? [];
    groups.set(look, group);
    group.push(`M${pair(pixel)}h.01`);
  }
  return [...groups.keys()].sort().map((look) => {
    const [[opacity, stroke, size], group] = [look.split(" "), groups.get(look) ?? []];
    const paths = Array.from({ length: Math.ceil(group.length / DOTS_IN_A_PATH) }, (_, at) =>
      mark("path", { d: group.slice(at * DOTS_IN_A_PATH, (at + 1) * DOTS_IN_A_PATH).join("") }),
    );
    return mark("g", { stroke, "stroke-opacity": opacity, "stroke-width": size }, paths);
  });
}
