// The keys. Most work wherever the focus is, unless it is in a field that needs them.

import { drag, pick, resetView, setFollowing, setSlice, step, stepThroughPile, zoomBy } from "./actions.js";
import { byId } from "./dom.js";
import { viewElement } from "./scene.js";
import { camera, changed, state } from "./state.js";
import { MOUSE_REACH, pointAt } from "./tooltip.js";

/** How far an arrow drags the view, in pixels; and with Alt held, for aiming at a point. */
const ARROW_STEP = 24;
const FINE_STEP = 3;

export const ZOOM_STEP = 1.4;

/** @type {Record<string, number[] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {Record<string, number | undefined>} How many rows of a list each key goes down. */
export const ROW_STEPS = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity };

/** @type {Record<string, (() => void) | undefined>} */
const COMMANDS = {
  "+": () => zoomBy(ZOOM_STEP),
  "=": () => zoomBy(ZOOM_STEP),
  "-": () => zoomBy(1 / ZOOM_STEP),
  0: resetView,
  z: () => setFollowing(!state.follows),
  n: stepThroughPile,
  "[": () => setSlice(state.slice.axis, state.slice.level - 1),
  "]": () => setSlice(state.slice.axis, state.slice.level + 1),
  "/": () => {
    byId("tab-list").click();
    byId("search").focus();
  },
  "?": () => byId("help").togglePopover(),
};

/**
 * What a key does, if anything.
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function commandOf({ key, target, shiftKey, altKey }) {
  const [arrow, rows, isInView] = [ARROWS[key], ROW_STEPS[key], target === viewElement];
  if (isInView && (key === "Enter" || key === " ")) return () => pick(camera.middle, MOUSE_REACH);
  if (arrow && (isInView || (!altKey && (shiftKey || !rows)))) {
    const pixels = altKey ? FINE_STEP : ARROW_STEP;
    return () => {
      drag(arrow[0] * pixels, arrow[1] * pixels, shiftKey || altKey);
      changed();
    };
  }
  if (altKey) return undefined;
  return rows ? () => step(rows) : COMMANDS[key];
}

/** @param {KeyboardEvent} event */
function isForField({ key, target }) {
  if (target instanceof HTMLSelectElement) return true;
  if (!(target instanceof HTMLInputElement) || target.type === "checkbox") return false;
  return !(target.type === "search" && (key === "ArrowUp" || key === "ArrowDown"));
}

export function listenToKeys() {
  document.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || isForField(event)) return;
    const command = commandOf(event);
    if (!command) return;
    event.preventDefault();
    command();
    // The mouse has not moved, so it points at nothing in particular once the picture has.
    pointAt(event.target === viewElement ? camera.middle : null);
  });
  // While the view has the focus, a cross in its middle stands in for the mouse.
  viewElement.addEventListener("focus", () => pointAt(camera.middle));
  viewElement.addEventListener("blur", () => pointAt(null));
}
