// The names of the points of a cycle. The points in front are served first, and a name is left out if it has no free
// place beside its point, so zooming in brings more.

import { data, nameOf } from "./data.js";
import { plate, widthOf } from "./marks.js";
import { gapBetween } from "./polygons.js";
import { camera } from "./state.js";
import { meanOf } from "./vectors.js";

/** @import { SeenSide } from "./draw-cycle.js" */

/** @typedef {{ left: number, top: number, right: number, bottom: number }} Patch */

const NAME_SIZE = 12;
const MOST_NAMES = 80;

/** Names would bury a cycle whose edges are shorter than this, in pixels. Positions in an image say less. */
const LEAST_NAMED_SPACING = data.image ? 60 : 14;

/** Turns from the outward direction, in the order in which they are tried. */
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) => (eighths * Math.PI) / 4);

/** @type {(a: Patch, b: Patch) => boolean} */
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** @type {(centre: number[], width: number, height: number) => Patch} */
const patchAbout = ([x, y], width, height) => ({
  left: x - width / 2,
  top: y - height / 2,
  right: x + width / 2,
  bottom: y + height / 2,
});

/**
 * A patch that lies in a direction from a pixel, and just clears a disc about it.
 * @type {(pixel: number[], angle: number, radius: number, width: number) => Patch}
 */
function patchBeside([x, y], angle, radius, width) {
  const [dx, dy, height] = [Math.cos(angle), Math.sin(angle), NAME_SIZE + 3];
  const longer = Math.max(Math.abs(dx), Math.abs(dy));
  return patchAbout(
    [x + (dx / longer) * (radius + width / 2), y + (dy / longer) * (radius + height / 2)],
    width,
    height,
  );
}

/** @param {SeenSide} side */
export function drawNames({ shape, pixels, front, spacing, dotRadius }) {
  if (spacing < LEAST_NAMED_SPACING || front.length > 8 * MOST_NAMES) return [];
  const middle = meanOf(shape.corners.map((corner) => pixels[corner]));
  // The top and the foot of the view have the caption and the keys.
  const clear = { left: 0, top: 22, right: camera.width, bottom: camera.height - 24 };
  const taken = front.map((corner) => patchAbout(pixels[corner], 2 * dotRadius, 2 * dotRadius));
  /** @param {Patch} patch */
  const isFree = (patch) =>
    patch.left >= clear.left &&
    patch.top >= clear.top &&
    patch.right <= clear.right &&
    patch.bottom <= clear.bottom &&
    !taken.some((other) => overlap(patch, other));
  const names = [];
  for (let at = front.length - 1; at >= 0 && names.length < MOST_NAMES; at--) {
    const pixel = pixels[front[at]];
    if (front.slice(at + 1).some((nearer) => gapBetween(pixels[nearer], pixel) < 1.2 * dotRadius)) continue;
    const name = nameOf(shape.points[front[at]]);
    const [outward, width] = [Math.atan2(pixel[1] - middle[1], pixel[0] - middle[0]), widthOf(name, NAME_SIZE) + 4];
    /** Beside another point as well, a name could be that one's. @param {Patch} patch */
    const isOwn = ({ left, top, right, bottom }) => {
      const wider = { left: left - 6, top: top - 6, right: right + 6, bottom: bottom + 6 };
      return front.every((_, other) => other === at || !overlap(wider, taken[other]));
    };
    const patches = TURNS.map((turn) => patchBeside(pixel, outward + turn, dotRadius + 2, width));
    const patch = patches.find((patch) => isFree(patch) && isOwn(patch));
    if (!patch) continue;
    taken.push(patch);
    names.push(plate(name, [patch.left, patch.top], NAME_SIZE));
  }
  return names.flat();
}
