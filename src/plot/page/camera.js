// An orthographic camera that turns, moves and zooms.

import { boxOf, clamp, cross, direction, dot, meanOf, minus, ORIGIN, plus, times, widest } from "./vectors.js";

/** @import { Vector } from "./types.d.ts" */

const PIXELS_PER_RADIAN = 150;

/** @type {[number, number]} How far the reader can zoom in and out. */
const RADII = [1e-7, 10];

export class Camera {
  /** @type {Vector} */
  right = [1, 0, 0];
  /** @type {Vector} */
  up = [0, 1, 0];
  centre = ORIGIN;
  /** The distance from the centre to the nearer sides of the view. */
  radius = 1;
  width = 1;
  height = 1;
  #framedPose = "";

  /** Pixels for one unit. */
  get zoom() {
    return Math.min(this.width, this.height) / 2 / this.radius;
  }

  get eye() {
    return cross(this.right, this.up);
  }

  /** @returns {[number, number]} */
  get middle() {
    return [this.width / 2, this.height / 2];
  }

  /** The numbers that say where it is. */
  get pose() {
    return [...this.right, ...this.up, ...this.centre, this.radius];
  }

  /** Whether it has stayed where it last framed something. */
  get isFramed() {
    return String(this.pose) === this.#framedPose;
  }

  /**
   * Takes a pose, if the numbers are one.
   * @param {number[]} numbers
   */
  assume(numbers) {
    /** @type {(at: number) => Vector} */
    const vector = (at) => [numbers[at], numbers[at + 1], numbers[at + 2]];
    const right = direction(vector(0));
    const up = right && direction(plus(vector(3), -dot(vector(3), right), right));
    if (!right || !up || !(numbers[9] > 0)) return;
    Object.assign(this, { right, up, centre: vector(6), radius: clamp(numbers[9], ...RADII) });
  }

  /**
   * Gives each place in pixels: across, down, and towards the eye.
   * @returns {(place: Vector) => Vector}
   */
  projector() {
    const { right, up, eye, centre, zoom, middle } = this;
    return (place) => {
      const offset = minus(place, centre);
      return [middle[0] + zoom * dot(offset, right), middle[1] - zoom * dot(offset, up), zoom * dot(offset, eye)];
    };
  }

  /**
   * The place at a pixel, as far from the eye as the centre.
   * @param {number[]} pixel
   */
  placeAt([x, y]) {
    const across = plus(this.centre, (x - this.width / 2) / this.zoom, this.right);
    return plus(across, (this.height / 2 - y) / this.zoom, this.up);
  }

  /** @type {(pixel: number[], margin?: number) => boolean} */
  sees([x, y], margin = 0) {
    return x >= -margin && y >= -margin && x <= this.width + margin && y <= this.height + margin;
  }

  /**
   * Turns to face the plane that fits some places best, with their widest spread along the view's longer side.
   * @param {Vector[]} places
   */
  face(places) {
    const centre = meanOf(places);
    const spokes = places.map((place) => minus(place, centre));
    const first = widest(spokes, ORIGIN);
    const second = first && widest(spokes, first);
    if (!first || !second) return;
    [this.right, this.up] = this.width >= this.height ? [first, second] : [second, first];
  }

  /**
   * Moves and zooms until some places fill the view, but for a margin in pixels. It does not turn.
   * @type {(places: Vector[], margin: number[]) => void}
   */
  frame(places, margin) {
    const { right, up, eye, width, height } = this;
    const { middle, half } = boxOf(places.map((place) => [dot(place, right), dot(place, up), dot(place, eye)]));
    this.centre = plus(plus(times(middle[0], right), middle[1], up), middle[2], eye);
    const zooms = [width, height].map((side, axis) => Math.max(side / 2 - margin[axis], side / 4) / half[axis]);
    this.radius = Math.min(width, height) / 2 / Math.min(...zooms) || 1;
    this.#framedPose = String(this.pose);
  }

  /** @type {(dx: number, dy: number) => void} */
  move(dx, dy) {
    this.centre = this.placeAt([this.width / 2 - dx, this.height / 2 - dy]);
  }

  /** @type {(dx: number, dy: number) => void} */
  turn(dx, dy) {
    /** @type {(axis: Vector, angle: number) => Vector} */
    const tipped = (axis, angle) => direction(plus(times(Math.cos(angle), axis), Math.sin(angle), this.eye)) ?? axis;
    this.right = tipped(this.right, dx / PIXELS_PER_RADIAN);
    this.up = tipped(this.up, -dy / PIXELS_PER_RADIAN);
  }

  /**
   * Zooms in by a factor, about a pixel.
   * @type {(factor: number, pixel?: number[]) => void}
   */
  magnify(factor, [x, y] = this.middle) {
    const [dx, dy] = [x - this.width / 2, y - this.height / 2];
    this.move(-dx, -dy);
    this.radius = clamp(this.radius / factor, ...RADII);
    this.move(dx, dy);
  }
}
