// The other listed cycles, faintly. All of them would bury the data, so only the first of those in view are drawn, and
// zooming in brings more.

import { data, isVolume } from "./data.js";
import { depthOfField } from "./draw-points.js";
import { shiftTowards } from "./lattice.js";
import { mark, pair, pathAlong } from "./marks.js";
import { turning } from "./polygons.js";
import { shapeOf } from "./shapes.js";
import { positionAlong } from "./slices.js";
import { camera, isInOwnPlane, state } from "./state.js";
import { norm, plus } from "./vectors.js";

/** @import { Item, Vector } from "./types.d.ts" */

/** @typedef {{ item: Item, pixels: Vector[] }} Other */

const MOST_OTHERS = data.flat ? 120 : 30;
const MOST_OTHER_CELLS = 12000;

/** @type {(centre: Vector, radius: number) => boolean} */
function meetsSlice(centre, radius) {
  if (!data.image || !isVolume) return true;
  const { axis, level } = state.slice;
  return Math.abs(positionAlong(data.image, axis, centre) - level) <= radius / norm(data.image.steps[axis]) + 0.5;
}

/** @returns {Other[]} */
export function othersInView() {
  if (!state.layers.others || isInOwnPlane()) return [];
  const [project, depth, { zoom }] = [camera.projector(), depthOfField(), camera];
  const others = [];
  let cells = 0;
  for (const item of state.listed) {
    if (others.length === MOST_OTHERS) break;
    const shape = shapeOf(item);
    if (item === state.chosen || cells + shape.cellCount > MOST_OTHER_CELLS || shape.radius * zoom < 2) continue;
    const shift = shiftTowards(shape.centre, camera.centre);
    const centre = plus(shape.centre, 1, shift);
    const pixel = project(centre);
    if (!camera.sees(pixel, shape.radius * zoom) || !meetsSlice(centre, shape.radius)) continue;
    if (!isVolume && Math.abs(pixel[2]) > depth) continue;
    others.push({ item, pixels: shape.movedBy(shift).map(project) });
    cells += shape.cellCount;
  }
  return others;
}

/** @param {Other[]} others */
export function drawOthers(others) {
  const colour = data.image ? "#f0c419" : "#c9a227";
  return others.map(({ item, pixels }) => {
    const { edges, faces } = shapeOf(item);
    const id = { "data-bar": item.id };
    if (edges.length) return mark("path", { ...id, d: pathAlong(edges, pixels), fill: "none", stroke: colour });
    // Faces that all turn one way are filled as their silhouette.
    const outlines = faces.map((face) => {
      const corners = face.map((corner) => pixels[corner]);
      if (turning(corners[0], corners[1], corners[2]) < 0) corners.reverse();
      return `M${corners.map(pair).join("L")}Z`;
    });
    return mark("path", { ...id, d: outlines.join(""), fill: colour, "fill-opacity": 0.25 });
  });
}
