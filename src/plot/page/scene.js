// The view: the data and the cycles as the camera sees them, in one SVG.

import { data } from "./data.js";
import { byId, find } from "./dom.js";
import { drawRings, drawSide, seenSides } from "./draw-cycle.js";
import { drawImage } from "./draw-image.js";
import { drawKeys } from "./draw-keys.js";
import { drawNames } from "./draw-names.js";
import { drawOthers, othersInView } from "./draw-others.js";
import { dotsInView, drawPoints } from "./draw-points.js";
import { FONT, mark, paint } from "./marks.js";
import { gapBetween, surrounds } from "./polygons.js";
import { camera, state } from "./state.js";

/** @import { SeenSide } from "./draw-cycle.js" */
/** @import { Other } from "./draw-others.js" */
/** @import { Dot } from "./draw-points.js" */

export const viewElement = byId("view");
export const sceneElement = find("scene", SVGSVGElement);

/** @type {{ dots: Dot[], others: Other[], sides: SeenSide[] }} What is drawn, and so can be pointed at. */
export const drawn = { dots: [], others: [], sides: [] };

export function drawScene() {
  const { width, height } = camera;
  Object.assign(drawn, { dots: dotsInView(), others: othersInView(), sides: seenSides() });
  const top = drawn.sides.at(-1);
  const sides = drawn.sides.map((side) => drawSide(side, side === top));
  const names = top && state.layers.names ? drawNames(top) : [];
  const style = { "font-family": FONT, "stroke-linecap": "round", "stroke-linejoin": "round" };
  sceneElement.setAttribute("viewBox", `0 0 ${width} ${height}`);
  // The inner frame cuts the picture off where the screen does, on paper of any shape.
  paint(sceneElement, [
    mark("svg", { width, height, overflow: "hidden", ...style }, [
      mark("rect", { width, height, fill: "#ffffff" }),
      mark("g", { id: "points" }, data.image ? drawImage(data.image) : drawPoints(drawn.dots)),
      mark("g", { id: "others" }, drawOthers(drawn.others)),
      mark("g", { id: "cycle" }, [...sides, mark("g", { class: "names" }, names)]),
      mark("g", { id: "rings" }, top ? drawRings(top) : []),
      mark("g", { id: "keys" }, drawKeys()),
    ]),
  ]);
}

/**
 * The drawn point that is nearest to a pixel, if any is within reach. One of the chosen cycle wins over the others,
 * and its surface hides them.
 * @type {(pixel: number[], reach: number) => Dot | undefined}
 */
export function dotAt(pixel, reach) {
  /** @param {Dot[]} dots */
  const nearest = (dots) =>
    dots
      .filter((dot) => gapBetween(dot.pixel, pixel) <= reach)
      .sort((a, b) => gapBetween(a.pixel, pixel) - gapBetween(b.pixel, pixel))
      .at(0);
  const corners = drawn.sides.flatMap(({ shape, places, pixels, front }) =>
    front.map((corner) => ({ point: shape.points[corner], place: places[corner], pixel: pixels[corner] })).reverse(),
  );
  const top = drawn.sides.at(-1);
  const isCovered = top?.role === "result" && top.shape.faces.some((face) => surrounds(face, top.pixels, pixel));
  return nearest(corners) ?? (isCovered ? undefined : nearest(drawn.dots));
}
