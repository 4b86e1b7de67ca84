// The shapes of cycles, unpacked when they are first needed.

import { data, placeOf } from "./data.js";
import { translation } from "./lattice.js";
import { boxOf, norm, plus } from "./vectors.js";

/** @import { Item, StoredShape, Vector } from "./types.d.ts" */

/** @typedef {"result" | "original"} Role */

/** @param {number[]} differences */
function summed(differences = []) {
  let sum = 0;
  return differences.map((difference) => {
    sum += difference;
    return sum;
  });
}

/** @type {(differences: number[] | undefined, size: number) => number[][]} */
function cellsOf(differences, size) {
  const corners = summed(differences);
  return Array.from({ length: corners.length / size }, (_, at) => corners.slice(at * size, (at + 1) * size));
}

/** Cells and walks name a corner by its position in `points` and `places`. */
export class Shape {
  /** @param {StoredShape} stored */
  constructor(stored) {
    const { images } = stored;
    this.points = summed(stored.points);
    this.places = this.points.map(placeOf);
    if (images) this.places = this.places.map((place, at) => plus(place, 1, translation(images[at])));
    /** The places in the loop's own plane, if the layout distorts distances. */
    this.own = stored.own;
    this.edges = cellsOf(stored.edges, 2);
    this.weights = stored.weights;
    this.faces = cellsOf(stored.faces, data.image ? 4 : 3);
    this.volume = cellsOf(stored.volume, data.image ? 4 : 3);
    this.walks = (stored.walks ?? []).map(summed);
    this.isPartial = stored.partial ?? false;
    /** Whether it has no inside as it is drawn, because it winds round the box or is a sample. */
    this.isOpen = this.isPartial || (stored.cut ?? false);
    /** The corners of the cycle, without those that only its volume has. */
    this.corners = [...this.points.keys()];
    if (this.volume.length) this.corners = [...new Set(this.edges.flat())].sort((a, b) => a - b);
    const { middle, half } = boxOf(this.places);
    /** A ball that holds it. */
    this.centre = middle;
    this.radius = norm(half);
  }

  get cellCount() {
    return this.edges.length + this.faces.length;
  }

  /** @param {Vector} shift */
  movedBy(shift) {
    return this.places.map((place) => plus(place, 1, shift));
  }
}

/** @type {Map<StoredShape, Shape>} */
const unpacked = new Map();

/** @type {(item: Item, role?: Role) => Shape} */
export function shapeOf(item, role = "result") {
  const stored = item[role]?.shape ?? item.result.shape;
  const shape = unpacked.get(stored) ?? new Shape(stored);
  unpacked.set(stored, shape);
  return shape;
}
