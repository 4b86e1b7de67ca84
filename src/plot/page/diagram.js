// The persistence diagram: a mark for each listed bar, or the density of one dimension with the first few over it.

import { choose, stepThroughPile } from "./actions.js";
import { along, axisSpanning, ticksOf } from "./axis.js";
import { data, describe, hasBars } from "./data.js";
import { byId, find } from "./dom.js";
import { reachOf } from "./gestures.js";
import { MUTED, mark, paint, RESULT, RULE } from "./marks.js";
import { gapBetween } from "./polygons.js";
import { onChange, state } from "./state.js";
import { colourOfDimension, colourOverDensity, symbolPath } from "./symbols.js";

/** @import { Axis } from "./axis.js" */
/** @import { Density, Item } from "./types.d.ts" */
/** @import { Attributes } from "./marks.js" */

const PLOT = { left: 52, top: 10, width: 238, height: 206 };

/** More marks would hide a density. */
const MOST_OVER_DENSITY = 300;

/** Marks that are nearer together than this cannot be told apart. */
const COINCIDING = 2.5;

const diagramElement = find("diagram", SVGSVGElement);

/** The density of the dimension that is listed, or else of the chosen bar's. */
function densityShown() {
  const dim = Number(state.filter.dim) || state.chosen?.dim;
  return data.densities.find((density) => density.dim === dim) ?? data.densities.at(0);
}

/** @type {(axis: Axis, item: Item) => number[]} */
const spotOf = (axis, { birth = 0, death = 0 }) => [
  PLOT.left + PLOT.width * along(axis, birth),
  PLOT.top + PLOT.height * (1 - along(axis, death)),
];

/** @type {(x: number, y: number, text: string, attributes?: Attributes) => import("./marks.js").Mark} */
const note = (x, y, text, attributes = {}) => mark("text", { x, y, "text-anchor": "middle", ...attributes }, text);

/** @param {Axis} axis */
function drawAxes(axis) {
  const { left, top, width, height } = PLOT;
  const ticks = ticksOf(axis, 38).flatMap(({ share, text }) => [
    note(left + width * share, top + height + 14, text === "∞" ? "" : text),
    note(left - 5, top + height * (1 - share) + 4, text, { "text-anchor": "end" }),
  ]);
  const frame = `M${left} ${top + height}h${width}V${top}H${left}v${height}L${left + width} ${top}`;
  return [
    mark("path", { d: frame, fill: "none", stroke: RULE }),
    ...ticks,
    note(left + width / 2, 246, "birth"),
    note(-top - height / 2, 10, "death", { transform: "rotate(-90)" }),
  ];
}

/**
 * The shades of a density, and their key where no bar can lie.
 * @param {Density} density
 */
function drawDensity({ squares, levels }) {
  const transform = `translate(${PLOT.left} ${PLOT.top}) scale(${PLOT.width / squares} ${PLOT.height / squares})`;
  const shades = levels.map(({ path, colour }) => mark("path", { d: path, stroke: colour }));
  const key = levels.flatMap(({ colour, least }, at) => [
    mark("rect", { x: 232, y: 198 - 11 * at, width: 11, height: 11, fill: colour }),
    note(247, 207 - 11 * at, `≥ ${least}`, { "text-anchor": "start" }),
  ]);
  const meaning = note(228, 207, "bars in a square", { "text-anchor": "end" });
  return [mark("g", { class: "density", transform, "shape-rendering": "crispEdges" }, shades), ...key, meaning];
}

/** @param {number[]} dims */
function drawDimensionKey(dims) {
  return dims.flatMap((dim, at) => {
    const y = 203 - 15 * (dims.length - 1 - at);
    const symbol = mark("path", { d: symbolPath(dim, [254, y], 3.5), fill: colourOfDimension(dim) });
    return [symbol, note(263, y + 4, data.homologies[dim], { "text-anchor": "start" })];
  });
}

/** @type {{ axis: Axis, bars: Item[], marks: import("./marks.js").Mark }} All of the diagram but the chosen mark. */
let plotted;

function plot() {
  const density = densityShown();
  let bars = state.listed.filter((item) => item.birth !== undefined);
  // The axes of a density leave out a few bars that lie far beyond the rest.
  if (density)
    bars = bars.filter(({ dim, birth = 0, death }) => dim === density.dim && (death ?? birth) <= density.high);
  const axis = density ?? axisSpanning(bars);
  const marked = density ? bars.slice(0, MOST_OVER_DENSITY) : bars;
  const dims = [...new Set(marked.map((item) => item.dim))].sort((a, b) => a - b);
  const radius = marked.length > 250 ? 1.6 : 3;
  const symbols = dims.map((dim) => {
    const paths = marked.filter((item) => item.dim === dim).map((item) => symbolPath(dim, spotOf(axis, item), radius));
    const fill = density ? colourOverDensity(dim) : colourOfDimension(dim);
    return mark("path", { class: "marks", "data-dim": dim, d: paths.join(""), fill, "fill-opacity": 0.8 });
  });
  const key = density ? drawDensity(density) : drawDimensionKey(dims);
  if (density && marked.length) {
    const which = marked.length < bars.length ? `first ${marked.length} listed` : "listed";
    key.push(note(228, 193, which, { "text-anchor": "end", fill: colourOverDensity(density.dim) }));
  }
  plotted = { axis, bars, marks: mark("g", { fill: MUTED, "font-size": 11 }, [...drawAxes(axis), ...key, ...symbols]) };
  byId("population").textContent = density ? `${data.homologies[density.dim] ?? ""}: ${density.population}` : "";
}

function drawDiagram() {
  const marks = [plotted.marks];
  const { chosen } = state;
  if (chosen && plotted.bars.includes(chosen)) {
    const d = symbolPath(chosen.dim, spotOf(plotted.axis, chosen), 5);
    marks.push(mark("path", { class: "chosen", d, fill: RESULT, stroke: "#ffffff", "stroke-width": 1.5 }));
  }
  paint(diagramElement, marks);
}

/**
 * The bar that is nearest to the pointer, and then those that coincide with it.
 * @param {MouseEvent} event
 */
function barsAt(event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(diagramElement.getScreenCTM()?.inverse());
  const near = plotted.bars
    .map((item) => ({ item, gap: gapBetween(spotOf(plotted.axis, item), [x, y]) }))
    .filter(({ gap }) => gap <= reachOf(event))
    .sort((a, b) => a.gap - b.gap)
    .map(({ item }) => item);
  return near.filter((item) => gapBetween(spotOf(plotted.axis, item), spotOf(plotted.axis, near[0])) <= COINCIDING);
}

/** @param {MouseEvent} event */
function chooseFromDiagram(event) {
  const found = barsAt(event);
  const last = state.pile?.isInView ? undefined : state.pile?.items;
  if (found.length && last?.[0] === found[0]) stepThroughPile();
  else choose(found.at(0), { items: found, words: "at this place in the diagram", isInView: false });
}

export function showDiagram() {
  byId("diagram-panel").hidden = byId("tab-diagram").hidden = !hasBars;
  onChange(plot, () => [state.listed, densityShown()]);
  onChange(drawDiagram, () => [plotted, state.chosen]);
  diagramElement.addEventListener("click", chooseFromDiagram);
  diagramElement.addEventListener("pointermove", (event) => {
    const [first, ...others] = barsAt(event);
    const more = others.length ? `, and ${others.length} more` : "";
    byId("diagram-panel").title = first ? describe(first) + more : "";
    diagramElement.style.cursor = first ? "pointer" : "";
  });
}
