// From the data to the bar: the listed cycles that pass through or round what is pointed at, the smallest first.

import { data, fullNameOf, isVolume } from "./data.js";
import { depthOfField } from "./draw-points.js";
import { itemsThrough } from "./filter.js";
import { shiftTowards } from "./lattice.js";
import { depthOn, gapBetween, gapToEdges, surrounds } from "./polygons.js";
import { dotAt, drawn } from "./scene.js";
import { shapeOf } from "./shapes.js";
import { positionAlong } from "./slices.js";
import { camera, state } from "./state.js";
import { dot, minus, norm, plus } from "./vectors.js";

/** @import { Item, Vector } from "./types.d.ts" */
/** @import { Shape } from "./shapes.js" */

/**
 * The radius of a circle or a sphere as large as a cycle, by which loops and voids compare.
 * @param {Item} item
 */
function girth({ dim, measure, size }) {
  return dim === 1 ? (measure ?? size) / (2 * Math.PI) : ((measure ?? size) / (4 * Math.PI)) ** (1 / dim);
}

/** @param {Item[]} found */
const smallestFirst = (found) => found.sort((a, b) => girth(a) - girth(b));

/**
 * Whether a loop goes round a pixel, or a surface covers it. With a depth, the surface must enclose it.
 * @type {(shape: Shape, pixels: Vector[], pixel: number[], depth: number | null) => boolean}
 */
function goesRound({ walks, faces }, pixels, pixel, depth) {
  if (!faces.length) return walks.filter((walk) => surrounds(walk, pixels, pixel)).length % 2 === 1;
  const depths = faces.map((face) => depthOn(face, pixels, pixel)).filter((found) => found !== null);
  return depth === null ? depths.length > 0 : depths.filter((found) => found > depth).length % 2 === 1;
}

/**
 * The listed cycles round a place, or within `slack` of it. If its depth is not known, they may lie at any that is shown.
 * @type {(place: Vector, hasDepth: boolean, slack: number) => Item[]}
 */
function itemsRound(place, hasDepth, slack) {
  const [project, { zoom, eye }, field] = [camera.projector(), camera, depthOfField()];
  const pixel = project(place);
  return state.listed.filter((item) => {
    const shape = shapeOf(item);
    const shift = shiftTowards(shape.centre, place);
    const way = minus(plus(shape.centre, 1, shift), place);
    const depth = dot(way, eye);
    if (norm(hasDepth ? way : plus(way, -depth, eye)) > shape.radius + slack) return false;
    if (!hasDepth && Math.abs(depth) * zoom > field) return false;
    const pixels = shape.movedBy(shift).map(project);
    if (slack > 0 && gapToEdges(shape.edges, pixels, pixel) <= slack * zoom) return true;
    return !shape.isOpen && goesRound(shape, pixels, pixel, hasDepth ? pixel[2] : null);
  });
}

/**
 * The drawn cycles whose lines are within reach of a pixel, the nearest first.
 * @type {(pixel: number[], reach: number) => Item[]}
 */
function itemsDrawnAt(pixel, reach) {
  const { chosen } = state;
  const own = chosen ? drawn.sides.map(({ shape, pixels }) => ({ item: chosen, shape, pixels })) : [];
  const all = [...own, ...drawn.others.map((other) => ({ ...other, shape: shapeOf(other.item) }))];
  const near = all
    .map(({ item, shape, pixels }) => ({ item, gap: Math.round(gapToEdges(shape.edges, pixels, pixel)) }))
    .filter(({ gap }) => gap <= reach)
    .sort((a, b) => a.gap - b.gap || girth(a.item) - girth(b.item));
  return near.map(({ item }) => item);
}

/**
 * The drawn surfaces that cover a pixel.
 * @param {number[]} pixel
 */
function surfacesDrawnAt(pixel) {
  const { chosen } = state;
  const top = drawn.sides.at(-1);
  const own = chosen && top?.shape.faces.length && goesRound(top.shape, top.pixels, pixel, null) ? [chosen] : [];
  const others = drawn.others.filter(
    ({ item, pixels }) => item.dim > 1 && goesRound(shapeOf(item), pixels, pixel, null),
  );
  return [...own, ...others.map(({ item }) => item)];
}

/**
 * The place of an image that is seen at a pixel, and its position. In a volume it lies on the slice.
 * @param {number[]} pixel
 */
export function spotAt(pixel) {
  const { image } = data;
  if (!image) return null;
  let place = camera.placeAt(pixel);
  if (isVolume) {
    const { axis, level } = state.slice;
    const here = positionAlong(image, axis, place);
    place = plus(place, (level - here) / (positionAlong(image, axis, plus(place, 1, camera.eye)) - here), camera.eye);
  }
  const home = plus(place, 1, shiftTowards(place, [0, 0, 0]));
  const position = image.shape.map((_, axis) => Math.round(positionAlong(image, axis, home)) + 0);
  if (!position.every((along, axis) => along >= 0 && along < image.shape[axis])) return null;
  return { place, name: `${isVolume ? "voxel" : "pixel"} (${position.join(", ")})` };
}

/**
 * What a click finds: some items, the place that was meant, and the words for how they lie there.
 * @type {(pixel: number[], reach: number) => { found: Item[], place: Vector, words: string }}
 */
export function pickAt(pixel, reach) {
  const hit = data.image ? undefined : dotAt(pixel, reach);
  const lines = itemsDrawnAt(pixel, reach / 2);
  if (hit && (!lines.length || gapBetween(hit.pixel, pixel) <= reach / 2)) {
    const through = smallestFirst(itemsThrough(state.listed, new Set([hit.point])));
    const found = [...new Set([...through, ...smallestFirst(itemsRound(hit.place, true, 0))])];
    return { found, place: hit.place, words: `through or round ${fullNameOf(hit.point)}` };
  }
  const spot = spotAt(pixel);
  const place = spot?.place ?? camera.placeAt(pixel);
  // A cycle passes through a pixel if it comes within half of its side.
  const slack =
    data.image && spot ? 0.499 * Math.min(...data.image.steps.slice(0, data.image.shape.length).map(norm)) : 0;
  const round = smallestFirst([...itemsRound(place, spot !== null, slack), ...surfacesDrawnAt(pixel)]);
  const found = [...new Set([...lines, ...round])];
  return { found, place, words: `through or round ${spot?.name ?? "this place"}` };
}
