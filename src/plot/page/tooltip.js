// The name of what is pointed at, or of the member that is marked in the list.

import { data, fullNameOf } from "./data.js";
import { byId } from "./dom.js";
import { spotAt } from "./pick.js";
import { dotAt, drawn } from "./scene.js";
import { camera, state } from "./state.js";
import { clamp } from "./vectors.js";

/** How far from a point the mouse may be, in pixels. */
export const MOUSE_REACH = 8;

/** @param {number} point */
function nameWithPhase(point) {
  const phase = data.points.phases?.[point];
  return typeof phase === "number" ? `${fullNameOf(point)}, phase ${phase.toFixed(3)}` : fullNameOf(point);
}

/** @returns {{ pixel: number[], text: string } | undefined} */
function pointedAt() {
  const { pointer, marked, isMoving } = state;
  if (isMoving) return;
  if (pointer) {
    const hit = dotAt(pointer, MOUSE_REACH);
    const text = hit ? nameWithPhase(hit.point) : data.image && spotAt(pointer)?.name;
    if (text) return { pixel: pointer, text };
  }
  const top = drawn.sides.at(-1);
  if (!top || marked === null || !camera.sees(top.pixels[marked])) return;
  return { pixel: top.pixels[marked], text: nameWithPhase(top.shape.points[marked]) };
}

export function showTooltip() {
  const [tip, found] = [byId("tip"), pointedAt()];
  tip.hidden = !found;
  tip.textContent = found?.text ?? "";
  if (!found) return;
  tip.style.left = `${clamp(found.pixel[0] + 12, 0, camera.width - tip.offsetWidth)}px`;
  tip.style.top = `${Math.max(0, found.pixel[1] - 34)}px`;
}

/** @param {number[] | null} pixel */
export function pointAt(pixel) {
  state.pointer = pixel;
  showTooltip();
}
