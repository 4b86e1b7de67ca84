// The look of each dimension in the diagram and the barcode. Shape tells them apart as well as colour does.

import { pair } from "./marks.js";

const DIMENSION_COLOURS = ["#5b6b82", "#009e73", "#b8568f", "#b07d00"];

/** @param {number} dim */
export const colourOfDimension = (dim) => DIMENSION_COLOURS[(dim - 1) % DIMENSION_COLOURS.length];

/**
 * The same over the greys of a density, in which that of loops would be lost.
 * @param {number} dim
 */
export const colourOverDensity = (dim) => (dim === 1 ? "#b07d00" : colourOfDimension(dim));

/**
 * The path of a disc, a triangle, a square or a diamond about a pixel.
 * @type {(dim: number, pixel: number[], r: number) => string}
 */
export function symbolPath(dim, [x, y], r) {
  const paths = [
    () => `M${pair([x - r, y])}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
    () => `M${pair([x, y - 1.3 * r])}l${pair([1.2 * r, 2.1 * r])}h${-2.4 * r}z`,
    () => `M${pair([x - r, y - r])}h${2 * r}v${2 * r}h${-2 * r}z`,
    () =>
      `M${pair([x, y - 1.3 * r])}l${pair([1.3 * r, 1.3 * r])} ${pair([-1.3 * r, 1.3 * r])} ${pair([-1.3 * r, -1.3 * r])}z`,
  ];
  return paths[(dim - 1) % paths.length]();
}
