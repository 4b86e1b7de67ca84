// What a saved or printed view needs to explain itself: a caption, the colours of the elements or phases, and a scale bar.

import { roundBelow } from "./axis.js";
import { data, dataName, describe, isVolume } from "./data.js";
import { rounded } from "./dom.js";
import { INK, MUTED, mark, plate, widthOf } from "./marks.js";
import { wrapped } from "./slices.js";
import { camera, isInOwnPlane, state } from "./state.js";

const KEY_SIZE = 11;

function captionLine() {
  const parts = [state.chosen ? describe(state.chosen) : dataName()];
  const { axis, level } = state.slice;
  if (data.image && isVolume) parts.push(`slice ${wrapped(data.image, axis, level)} of axis ${axis}`);
  if (isInOwnPlane()) parts.push("in its own plane");
  return plate(parts.join(" · "), [6, 5], KEY_SIZE, MUTED);
}

function elementKey() {
  let [left, top] = [8, camera.height - 20];
  return Object.values(data.points.palette).flatMap(([symbol, fill]) => {
    if (left > camera.width - 170) [left, top] = [8, top - 16];
    const ball = mark("circle", { cx: left + 5, cy: top + 7, r: 4.5, fill, stroke: INK, "stroke-width": 0.8 });
    const name = plate(symbol, [left + 11, top], KEY_SIZE);
    left += Math.ceil(widthOf(symbol, KEY_SIZE)) + 22;
    return [ball, ...name];
  });
}

/** @param {{ bar: number, colours: string[] }} phase */
function phaseKey({ bar, colours }) {
  const [left, top, pitch] = [22, camera.height - 20, 6];
  const strip = colours.map((fill, at) =>
    mark("rect", { x: left + at * pitch, y: top + 2, width: pitch, height: 10, fill, "shape-rendering": "crispEdges" }),
  );
  return [
    ...plate(`phase along bar ${bar}`, [left - 2, top - 15], KEY_SIZE),
    ...plate("0", [left - 14, top], KEY_SIZE),
    ...strip,
    ...plate("1", [left + colours.length * pitch + 3, top], KEY_SIZE),
  ];
}

/** In the unit of the coordinates, or of an image's spacing. */
function scaleBar() {
  if (data.unit === null) return [];
  const length = roundBelow((90 / camera.zoom) * data.unit);
  const [width, text] = [Math.round((length / data.unit) * camera.zoom), rounded(length)];
  if (!(width > 0)) return [];
  const [left, top] = [camera.width - 10 - width, camera.height - 20];
  return [
    mark("rect", { x: left - 2, y: top, width: width + 5, height: 14, fill: "#ffffff", "fill-opacity": 0.8 }),
    mark("rect", { x: left, y: top + 6, width, height: 2, fill: INK }),
    ...plate(text, [left - widthOf(text, KEY_SIZE) - 6, top], KEY_SIZE),
  ];
}

export const drawKeys = () => [
  mark("g", { id: "caption" }, captionLine()),
  data.phase ? mark("g", { id: "phases" }, phaseKey(data.phase)) : mark("g", { id: "elements" }, elementKey()),
  mark("g", { id: "scale" }, scaleBar()),
];
