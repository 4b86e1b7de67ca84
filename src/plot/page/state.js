// All that the reader can change, and the parts of the page that follow it.

import { Camera } from "./camera.js";
import { data, items } from "./data.js";
import { OPEN_FILTER } from "./filter.js";
import { shiftTowards } from "./lattice.js";
import { shapeOf } from "./shapes.js";
import { ORIGIN } from "./vectors.js";

/** @import { Item, Vector } from "./types.d.ts" */
/** @import { Role, Shape } from "./shapes.js" */

export const USUAL_LAYERS = { result: true, original: true, volume: true, names: true, others: data.flat };

/** @typedef {keyof typeof USUAL_LAYERS} Layer */

export const LAYERS = /** @type {Layer[]} */ (Object.keys(USUAL_LAYERS));

export const camera = new Camera();

export const state = {
  /** @type {Item | undefined} */
  chosen: items.at(0),
  filter: { ...OPEN_FILTER },
  /** The items that pass the filter, in its order. */
  listed: items,
  layers: { ...USUAL_LAYERS },
  /** Whether the camera goes to each cycle. */
  follows: false,
  /** Whether the reader has said so. Until then it starts to when a cycle would be hard to see. */
  isFollowingSettled: false,
  /** In a periodic box, the chosen cycle is drawn at its image nearest to this place. */
  anchor: ORIGIN,
  /** The slice of a volume. */
  slice: { axis: 0, level: Math.floor((data.image?.shape[0] ?? 0) / 2) },
  /**
   * All that the last click found, in the view or in the diagram. One of them is chosen.
   * @type {{ items: Item[], words: string, isInView: boolean } | null}
   */
  pile: null,
  /** @type {string | null} The number that the address asked for, if the page has no such item. */
  missing: null,
  /** @type {number | null} The corner of the cycle that is marked in the list of members. */
  marked: null,
  /** @type {number[] | null} The pixel of the view that is pointed at. */
  pointer: null,
  /** Whether the camera is being dragged, so that a rough picture will do. */
  isMoving: false,
};

/**
 * The sides of the chosen item that are shown, with the uppermost last.
 * @returns {{ role: Role, shape: Shape, places: Vector[] }[]}
 */
export function shownSides() {
  const { chosen, layers, follows, anchor } = state;
  if (!chosen) return [];
  const shift = shiftTowards(shapeOf(chosen).centre, anchor);
  /** @type {Role[]} */
  const roles = ["original", "result"];
  return roles
    .filter((role) => chosen[role] && layers[role])
    .map((role) => {
      const shape = shapeOf(chosen, role);
      return { role, shape, places: follows && shape.own ? shape.own : shape.movedBy(shift) };
    });
}

/** Whether the chosen loop has left the layout for a plane of its own. */
export const isInOwnPlane = () => state.follows && state.chosen?.result.shape.own !== undefined;

/** @type {(() => void)[]} */
const followers = [];

/**
 * Has `update` called after each change; or, if there are `inputs`, after each that changes one of those.
 * @type {(update: () => void, inputs?: () => unknown[]) => void}
 */
export function onChange(update, inputs) {
  /** @type {unknown[] | undefined} */
  let last;
  followers.push(() => {
    const next = inputs?.();
    if (next && last && next.every((input, at) => input === last?.[at])) return;
    last = next;
    update();
  });
}

let pendingFrame = 0;

/** Brings the whole page up to date. */
export function changed() {
  cancelAnimationFrame(pendingFrame);
  pendingFrame = 0;
  for (const follow of followers) follow();
}

/** The same before the next frame, for events that come faster than frames. */
export function changing() {
  pendingFrame ||= requestAnimationFrame(changed);
}
