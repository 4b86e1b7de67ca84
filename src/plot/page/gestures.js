// The mouse, fingers and pens in the view.

import { drag, pick } from "./actions.js";
import { pixelOf } from "./dom.js";
import { gapBetween } from "./polygons.js";
import { viewElement } from "./scene.js";
import { camera, changed, changing, state } from "./state.js";
import { MOUSE_REACH, pointAt } from "./tooltip.js";

const FINGER_REACH = 16;

/** A finger that rests for so many milliseconds asks for a name, as the mouse does by hovering. */
const LONG_PRESS = 500;

/** @param {MouseEvent} event */
export const reachOf = (event) =>
  "pointerType" in event && event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH;

/** @type {Map<number, number[]>} Where each pointer that is down was last. */
const held = new Map();

/** @type {{ pixel: number[], time: number } | null} A press that has not yet become a drag. */
let press = null;

/** @param {PointerEvent} event */
function pressDown(event) {
  const pixel = pixelOf(viewElement, event);
  press = held.size === 0 && event.button === 0 ? { pixel, time: event.timeStamp } : null;
  held.set(event.pointerId, pixel);
  viewElement.setPointerCapture(event.pointerId);
  pointAt(pixel);
}

/**
 * Moves and zooms the view with two fingers, of which one has moved.
 * @type {(from: number[], to: number[], other: number[]) => void}
 */
function pinch(from, to, other) {
  camera.move((to[0] - from[0]) / 2, (to[1] - from[1]) / 2);
  const factor = Math.max(gapBetween(to, other), 1) / Math.max(gapBetween(from, other), 1);
  camera.magnify(factor, [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
}

/** @param {PointerEvent} event */
function movePointer(event) {
  const [from, to] = [held.get(event.pointerId), pixelOf(viewElement, event)];
  if (!from) return pointAt(to);
  if (press && gapBetween(press.pixel, to) <= reachOf(event) / 2) return;
  const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
  if (other) pinch(from, to, other);
  else drag(to[0] - from[0], to[1] - from[1], event.shiftKey || event.buttons > 1);
  held.set(event.pointerId, to);
  press = null;
  Object.assign(state, { isMoving: true, pointer: null });
  changing();
}

/** @param {PointerEvent} event */
function release(event) {
  if (!held.delete(event.pointerId)) return;
  const isLong = event.pointerType === "touch" && press && event.timeStamp - press.time > LONG_PRESS;
  if (press && event.type === "pointerup" && !isLong) {
    // A finger leaves nothing behind to go on pointing, and the line beneath the view names what it touched.
    if (event.pointerType === "touch") pointAt(null);
    pick(press.pixel, reachOf(event));
  }
  press = null;
  if (held.size === 0 && state.isMoving) comeToRest();
}

function comeToRest() {
  state.isMoving = false;
  changed();
}

let wheelTimer = 0;

/** @param {WheelEvent} event */
function scroll(event) {
  event.preventDefault();
  // A pinch on a touchpad arrives as short scrolls with Ctrl held.
  const pixelsPerStep = event.deltaMode ? 15 : event.ctrlKey ? 150 : 500;
  camera.magnify(Math.exp(-event.deltaY / pixelsPerStep), pixelOf(viewElement, event));
  state.isMoving = true;
  changing();
  clearTimeout(wheelTimer);
  wheelTimer = setTimeout(comeToRest, 120);
}

export function listenToGestures() {
  viewElement.addEventListener("pointerdown", pressDown);
  viewElement.addEventListener("pointermove", movePointer);
  viewElement.addEventListener("pointerup", release);
  viewElement.addEventListener("pointercancel", release);
  viewElement.addEventListener("pointerleave", (event) => event.pointerType !== "touch" && pointAt(null));
  viewElement.addEventListener("wheel", scroll, { passive: false });
  viewElement.addEventListener("contextmenu", (event) => event.preventDefault());
  // Only Tab gives the view the focus, so after a click ↑ and ↓ still go through the list.
  viewElement.addEventListener("mousedown", (event) => {
    event.preventDefault();
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  });
}
