// What the reader can do, by mouse, touch or key alike.

import { data, isVolume } from "./data.js";
import { listedBy } from "./filter.js";
import {
  faceChosen,
  focusOnChosen,
  frameAll,
  frameChosen,
  isChosenPlain,
  sliceChosen,
  turnToStart,
} from "./framing.js";
import { pickAt } from "./pick.js";
import { gapBetween } from "./polygons.js";
import { camera, changed, state } from "./state.js";
import { clamp, ORIGIN } from "./vectors.js";

/** @import { Item } from "./types.d.ts" */
/** @import { Filter } from "./filter.js" */
/** @import { Layer } from "./state.js" */

/** Takes the slice to the chosen cycle, and the camera too if it follows. */
export function goToChosen() {
  sliceChosen();
  if (!state.follows) return;
  faceChosen();
  frameChosen();
}

/**
 * Chooses an item from the list or the diagram, where the reader has not seen its cycle.
 * @type {(item: Item | undefined, pile?: typeof state.pile) => void}
 */
export function choose(item, pile = null) {
  if (!item) return;
  Object.assign(state, { chosen: item, pile, missing: null, marked: null, pointer: null, anchor: ORIGIN });
  if (!state.isFollowingSettled && !isChosenPlain()) state.follows = true;
  goToChosen();
  changed();
}

/**
 * Chooses the item so many rows down the list.
 * @param {number} rows
 */
export function step(rows) {
  const at = state.chosen ? state.listed.indexOf(state.chosen) : -1;
  const next = state.listed[clamp(at < 0 && Math.abs(rows) === 1 ? 0 : at + rows, 0, state.listed.length - 1)];
  if (next !== state.chosen) choose(next);
}

/**
 * Chooses a cycle that the reader has pointed at, and so has in view.
 * @param {Item} item
 */
function chooseInView(item) {
  Object.assign(state, { chosen: item, missing: null, marked: null });
  if (state.follows) goToChosen();
  else focusOnChosen();
}

/** @type {{ pixel: number[], pose: string, pile: typeof state.pile } | undefined} */
let lastPick;

/**
 * Chooses the smallest cycle at a pixel of the view, or the next if that was the last pixel too.
 * @type {(pixel: number[], reach: number) => void}
 */
export function pick(pixel, reach) {
  const pose = String(camera.pose);
  if (lastPick?.pile === state.pile && lastPick.pose === pose && gapBetween(lastPick.pixel, pixel) <= reach / 3) {
    stepThroughPile();
  } else {
    const { found, place, words } = pickAt(pixel, reach);
    state.pile = { items: found, words, isInView: true };
    if (found.length) {
      state.anchor = place;
      chooseInView(found[0]);
    }
    changed();
  }
  // A camera that follows has left the place. One that does not has at most made room for a longer caption.
  lastPick = { pixel, pose: state.follows ? pose : String(camera.pose), pile: state.pile };
}

/** Chooses the next of the items that the last click found. */
export function stepThroughPile() {
  const { pile, chosen } = state;
  if (!pile?.items.length || !chosen) return;
  const next = pile.items[(pile.items.indexOf(chosen) + 1) % pile.items.length];
  if (!pile.isInView) return choose(next, pile);
  chooseInView(next);
  changed();
}

/**
 * Goes to the chosen cycle, or back to all the data without turning.
 * @param {boolean} follows
 */
export function setFollowing(follows) {
  Object.assign(state, { follows, isFollowingSettled: true });
  if (follows) goToChosen();
  else frameAll();
  changed();
}

export function resetView() {
  state.follows = false;
  turnToStart();
  frameAll();
  changed();
}

/** @type {(layer: Layer, isShown: boolean) => void} */
export function showLayer(layer, isShown) {
  state.layers[layer] = isShown;
  if (layer === "result" || layer === "original") {
    state.marked = null;
    if (state.follows) frameChosen();
  }
  changed();
}

/** @param {Filter} filter */
export function setFilter(filter) {
  Object.assign(state, { filter, listed: listedBy(filter), pile: null });
  changed();
}

/** @type {(axis: number, level: number) => void} */
export function setSlice(axis, level) {
  if (!data.image || !isVolume) return;
  const isTurned = axis !== state.slice.axis;
  state.slice = { axis, level: clamp(level, 0, data.image.shape[axis] - 1) };
  if (isTurned) turnToStart();
  if (isTurned && !state.follows) frameAll();
  changed();
}

/**
 * Turns data in space, and moves data in the plane.
 * @type {(dx: number, dy: number, onlyMoves: boolean) => void}
 */
export function drag(dx, dy, onlyMoves) {
  if (data.flat || onlyMoves) camera.move(dx, dy);
  else camera.turn(dx, dy);
}

/** @param {number} factor */
export function zoomBy(factor) {
  camera.magnify(factor);
  changed();
}
