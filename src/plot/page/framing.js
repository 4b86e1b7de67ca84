// Where the camera goes: to all the data, or to the chosen cycle.

import { data, isVolume } from "./data.js";
import { shiftTowards } from "./lattice.js";
import { shapeOf } from "./shapes.js";
import { planeAcross, positionAlong } from "./slices.js";
import { camera, shownSides, state } from "./state.js";
import { boxOf, direction, dot, minus, norm, plus, times } from "./vectors.js";

/** @import { Vector } from "./types.d.ts" */

/** An original that is wider than so many results would leave its result a speck, and is not framed with it. */
const MOST_WIDER = 3;

/** A cycle that spans fewer pixels is hard to find. */
export const LEAST_SPAN = 28;

/** Looks at the slice of a volume a little from the side, and at other data along its thinnest axis. */
export function turnToStart() {
  camera.right = [1, 0, 0];
  camera.up = [0, 1, 0];
  if (!data.image || !isVolume) return;
  const [down, across] = planeAcross(state.slice.axis);
  camera.right = direction(data.image.steps[across]) ?? camera.right;
  camera.up = direction(times(-1, data.image.steps[down])) ?? camera.up;
  camera.turn(52, 52);
}

/** Makes the data fill the view, with the chosen cycle, which may reach out of a periodic box. */
export function frameAll() {
  const { image, points } = data;
  const cycle = shownSides().at(-1)?.places ?? [];
  if (!image) return camera.frame([...points.places, ...cycle], [36, 36]);
  camera.frame([...(isVolume ? image.outline.flat() : image.stack[0].corners), ...cycle], [12, 26]);
}

/** The places of the sides that are shown, but for an original that would dwarf its result. */
function placesToFrame() {
  const sides = shownSides().map(({ shape, places }) => shape.corners.map((corner) => places[corner]));
  /** @param {Vector[]} places */
  const span = (places) => norm(boxOf(places).half);
  return sides.length === 2 && span(sides[0]) > MOST_WIDER * span(sides[1]) ? sides[1] : sides.flat();
}

/** Makes what is shown of the chosen cycle fill the view. */
export function frameChosen() {
  const places = placesToFrame();
  if (!places.length) return;
  const { width, height } = camera;
  // An image needs its surroundings, and labels need room at the sides.
  const share = data.image ? 0.17 : 0.1;
  camera.frame(places, [
    Math.max(share * width, data.points.labels ? Math.min(0.16 * width, 90) : 0),
    Math.max(share * height, 40),
  ]);
}

export const frameAgain = () => (state.follows ? frameChosen() : frameAll());

/** Turns to face the chosen cycle. Data in the plane keeps its way up. */
export function faceChosen() {
  const top = shownSides().at(-1);
  if (isVolume) turnToStart();
  else if (top && !data.flat) {
    camera.face(top.shape.corners.map((corner) => top.places[corner]));
    // A solid is seen a little from the side, so that symmetric corners do not hide each other.
    if (top.shape.faces.length) camera.turn(30, 30);
  }
}

/** In a close view of points in space, brings the plane in focus to the chosen cycle, which does not move. */
export function focusOnChosen() {
  const top = shownSides().at(-1);
  if (!top || data.flat || data.image || camera.isFramed) return;
  camera.centre = plus(camera.centre, dot(minus(boxOf(top.places).middle, camera.centre), camera.eye), camera.eye);
}

/** Puts the slice of a volume through the chosen cycle. */
export function sliceChosen() {
  const { chosen, anchor, slice, follows } = state;
  if (!data.image || !chosen?.cut) return;
  const { centre } = shapeOf(chosen);
  const axis = follows ? chosen.cut[0] : slice.axis;
  const drawnAt = plus(centre, 1, shiftTowards(centre, anchor));
  const moved = positionAlong(data.image, axis, drawnAt) - positionAlong(data.image, axis, centre);
  const level = axis === chosen.cut[0] ? chosen.cut[1] + moved : positionAlong(data.image, axis, drawnAt);
  state.slice = { axis, level: Math.round(level) };
}

/** Whether the chosen cycle can be made out from where the camera is. */
export function isChosenPlain() {
  const top = shownSides().at(-1);
  if (!top) return true;
  const { middle, half } = boxOf(top.places.map(camera.projector()));
  const isWithin = camera.sees(minus(middle, half)) && camera.sees(plus(middle, 1, half));
  return data.flat && isWithin && 2 * Math.max(half[0], half[1]) >= LEAST_SPAN;
}
