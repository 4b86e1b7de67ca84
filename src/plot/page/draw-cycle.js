// One side of the chosen item: a loop as lines, or a void as a lit surface, with dots at its corners.

import { colourOf, data } from "./data.js";
import { LEAST_SPAN } from "./framing.js";
import { INK, mark, ORIGINAL, pair, pathAlong, RESULT, tenths } from "./marks.js";
import { gapBetween, hiddenBy } from "./polygons.js";
import { camera, shownSides, state } from "./state.js";
import { boxOf, clamp, cross, direction, dot, minus } from "./vectors.js";

/** @import { Vector } from "./types.d.ts" */
/** @import { Mark } from "./marks.js" */
/** @import { Role, Shape } from "./shapes.js" */

/**
 * A side as the camera sees it.
 * @typedef {object} SeenSide
 * @property {Role} role
 * @property {Shape} shape
 * @property {Vector[]} places
 * @property {Vector[]} pixels
 * @property {number} spacing The usual length of an edge, in pixels.
 * @property {number} dotRadius
 * @property {number[]} front The corners that have a dot, the nearest last. None is behind the side's own surface.
 */

/** A longer loop is one path, and not a line for each edge. */
const MOST_LINES = 400;

/** Corners that are nearer together than this, in pixels, get no dots. */
const LEAST_SPACING = data.image ? 22 : 7;

/** @type {Vector} The light comes from above, to the left, and in front. */
const LIGHT = [-0.36, -0.48, 0.8];

/** @returns {SeenSide[]} */
export function seenSides() {
  return shownSides().map(({ role, shape, places }) => {
    const pixels = places.map(camera.projector());
    const cells = shape.edges.length ? shape.edges : shape.faces;
    const spacing = cells.reduce((sum, [a, b]) => sum + gapBetween(pixels[a], pixels[b]), 0) / cells.length;
    let front = spacing < LEAST_SPACING ? [] : shape.corners.filter((corner) => camera.sees(pixels[corner]));
    if (front.length && shape.faces.length) {
      const { half } = boxOf(pixels);
      const isHidden = hiddenBy(shape.faces, pixels, 2 * Math.max(half[0], half[1]));
      front = front.filter((corner) => !isHidden(corner));
    }
    front.sort((a, b) => pixels[a][2] - pixels[b][2]);
    const dotRadius = tenths(clamp(spacing / 9, 2, 4) * (data.points.elements ? 1.8 : 1));
    return { role, shape, places, pixels, spacing, dotRadius, front };
  });
}

/**
 * The colour of a face in the light: that of a result, paler as it faces the light.
 * @param {Vector[]} corners
 */
function lit([a, b, c]) {
  const normal = direction(cross(minus(b, a), minus(c, a))) ?? LIGHT;
  const white = 0.12 + 0.7 * Math.max(0, Math.sign(normal[2]) * dot(normal, LIGHT)) ** 2;
  return `rgb(${[0x00, 0x72, 0xb2].map((channel) => Math.round(channel + white * (255 - channel)))})`;
}

/**
 * The faces of a surface, the farthest first.
 * @param {SeenSide} side
 */
function surface({ role, shape, pixels, spacing }) {
  const faces = shape.faces.map((face) => face.map((corner) => pixels[corner]));
  const depths = faces.map((corners) => corners.reduce((sum, corner) => sum + corner[2], 0));
  const polygons = [...faces.keys()]
    .sort((a, b) => depths[a] - depths[b])
    .map((at) => {
      const points = faces[at].map(pair).join(" ");
      return mark("polygon", role === "result" ? { class: "face", points, fill: lit(faces[at]) } : { points });
    });
  const outline = { "stroke-width": 0.7, "stroke-opacity": tenths(clamp(spacing / 25, 0.1, 0.9)) };
  const look = role === "result" ? { "fill-opacity": 0.9 } : { "fill-opacity": 0.04, "stroke-dasharray": "3 3" };
  return mark("g", { ...outline, ...look }, polygons);
}

/**
 * The faces that fill a loop. Lines between squares would hide an image.
 * @param {SeenSide} side
 */
function filling({ shape, pixels }) {
  const look = data.image
    ? { "fill-opacity": 0.25, stroke: "none", "shape-rendering": "crispEdges" }
    : { "fill-opacity": 0.13, "stroke-opacity": 0.3, "stroke-width": 0.7 };
  const outlines = shape.volume.map((face) => face.map((corner) => pair(pixels[corner])).join(" "));
  const polygons = outlines.map((points) => mark("polygon", { class: "volume", points }));
  return mark("g", look, polygons);
}

/**
 * The edges of a loop, each as thick as its coefficient is large.
 * @param {SeenSide} side
 */
function lines({ role, shape: { edges, weights }, pixels, spacing }) {
  const width = (role === "result" ? 3 : 1.6) * (spacing < 3 ? 0.75 : 1);
  /** @type {Mark[]} */
  const marks = [];
  // A white rim sets a loop off from any grey.
  if (data.image) {
    const rim = { stroke: "#ffffff", "stroke-opacity": 0.8, "stroke-width": width + 1.6, "stroke-dasharray": "none" };
    marks.push(mark("path", { d: pathAlong(edges, pixels), ...rim }));
  }
  if (edges.length > MOST_LINES && !weights) marks.push(mark("path", { d: pathAlong(edges, pixels) }));
  else {
    edges.forEach((ends, at) => {
      const [[x1, y1], [x2, y2]] = ends.map((corner) => pixels[corner].map(tenths));
      const thickness = weights ? { "stroke-width": tenths(width * clamp(weights[at], 0.3, 2)) } : {};
      marks.push(mark("line", { x1, y1, x2, y2, ...thickness }));
    });
  }
  const dashes = role === "original" ? { "stroke-dasharray": "5 5" } : {};
  return mark("g", { fill: "none", "stroke-width": width, ...dashes }, marks);
}

/** @type {(side: SeenSide, isOnTop: boolean) => Mark} */
function studs({ shape, pixels, front, dotRadius }, isOnTop) {
  const circles = front.map((corner) => {
    const [[cx, cy], fill] = [pixels[corner].map(tenths), colourOf(shape.points[corner])];
    if (isOnTop && fill) return mark("circle", { class: "atom", cx, cy, r: dotRadius, fill, stroke: INK });
    return mark("circle", { cx, cy, r: isOnTop ? Math.min(dotRadius, 4) : 2 });
  });
  return mark("g", { stroke: "none", "stroke-width": 0.8 }, circles);
}

/** @type {(side: SeenSide, isOnTop: boolean) => Mark} */
export function drawSide(side, isOnTop) {
  const colour = side.role === "result" ? RESULT : ORIGINAL;
  const parts = [side.shape.faces.length ? surface(side) : lines(side), studs(side, isOnTop)];
  if (isOnTop && state.layers.volume && side.shape.volume.length) parts.unshift(filling(side));
  return mark("g", { class: side.role, fill: colour, stroke: colour }, parts);
}

/** @type {(pixel: number[], radius: number, colour: string) => Mark[]} */
function circled([x, y], radius, colour) {
  const circle = { cx: tenths(x), cy: tenths(y), r: radius, fill: "none" };
  return [
    mark("circle", { ...circle, stroke: "#ffffff", "stroke-width": 4 }),
    mark("circle", { ...circle, stroke: colour, "stroke-width": 2 }),
  ];
}

/**
 * Rings round a cycle that is too small to find, and round the member that is marked in the list.
 * @param {SeenSide} side
 */
export function drawRings({ pixels, dotRadius }) {
  const { middle, half } = boxOf(pixels);
  const rings = 2 * Math.max(half[0], half[1]) < LEAST_SPAN ? circled(middle, LEAST_SPAN, RESULT) : [];
  return state.marked === null ? rings : [...rings, ...circled(pixels[state.marked], dotRadius + 4, INK)];
}
