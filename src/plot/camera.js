"use strict";

// A camera that turns, moves and zooms, and the vectors that it needs.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const plus = (a, factor, b) => a.map((x, i) => x + factor * b[i]);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (a) => (Math.hypot(...a) > 1e-9 ? a.map((x) => x / Math.hypot(...a)) : null);
const greatest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const meanOf = (places) => places.reduce((sum, place) => plus(sum, 1 / places.length, place), places[0].map(() => 0));

// The direction in which vectors spread most, apart from the unit vector `known`.
function widest(vectors, known) {
  const rest = vectors.map((v) => plus(v, -dot(v, known), known));
  let axis = unit(rest.reduce((a, b) => (dot(a, a) >= dot(b, b) ? a : b)));
  for (let step = 0; axis && step < 20; step++) {
    axis = unit(rest.reduce((sum, v) => plus(sum, dot(v, axis), v), [0, 0, 0]));
  }
  return axis;
}

// The images of some places in the cell whose middle is `centre`.
function around(places, centre, cell) {
  if (!cell.length) return places;
  const [a] = cell;
  const b = cell[1] ?? unit(cross(a, [0, 0, 1])) ?? [1, 0, 0];
  const c = cell[2] ?? unit(cross(a, b));
  const volume = dot(a, cross(b, c));
  const duals = [cross(b, c), cross(c, a), cross(a, b)].map((normal) => normal.map((x) => x / volume));
  const count = (place, side) => Math.round(dot(place, duals[side]) - dot(centre, duals[side]));
  return places.map((place) => cell.reduce((image, way, side) => plus(image, -count(place, side), way), place));
}

class Camera {
  right = [1, 0, 0];
  up = [0, 1, 0];
  centre = [0, 0, 0];
  radius = 1;

  // Centres on some places, from far enough to see `others` too. Unless all is flat, it turns to face their plane.
  face(places, others, flat) {
    const centre = meanOf(places);
    const reach = (place) => Math.hypot(...plus(place, -1, centre));
    const size = greatest(places.map(reach)) || 1;
    const spokes = places.map((place) => plus(place, -1, centre).map((x) => x / size));
    const right = flat ? null : widest(spokes, [0, 0, 0]);
    const up = right && widest(spokes, right);
    Object.assign(this, up && { right, up }, { centre, radius: 1.2 * (greatest([...places, ...others].map(reach)) || 1) });
  }

  // Looks at a slice, which is given by three corners, a little from the side.
  tilt([origin, right, below] = [[0, 0, 0], [1, 0, 0], [0, -1, 0]]) {
    const direction = (from, to) => plus(to, -1, from).map((x, _, way) => x / Math.hypot(...way));
    Object.assign(this, { right: direction(origin, right), up: direction(below, origin) });
    this.turn(52, 52);
  }

  get zoom() {
    return (0.47 * Math.min(this.width, this.height)) / this.radius;
  }

  // A place in pixels: across, down, and toward the eye.
  project(place) {
    const { right, up, centre, zoom } = this;
    const offset = [place[0] - centre[0], place[1] - centre[1], place[2] - centre[2]];
    return [this.width / 2 + zoom * dot(offset, right), this.height / 2 - zoom * dot(offset, up), zoom * dot(offset, cross(right, up))];
  }

  move(dx, dy) {
    this.centre = plus(plus(this.centre, -dx / this.zoom, this.right), dy / this.zoom, this.up);
  }

  turn(dx, dy) {
    const rotated = (axis, angle) => unit(plus(axis.map((x) => x * Math.cos(angle)), Math.sin(angle), cross(this.right, this.up)));
    this.right = rotated(this.right, dx / 150);
    this.up = rotated(this.up, -dy / 150);
  }

  // Zooms about a pixel.
  scale(factor, [x, y]) {
    const [dx, dy] = [x - this.width / 2, y - this.height / 2];
    this.move(-dx, -dy);
    this.radius = Math.max(1e-6, Math.min(10, this.radius * factor));
    this.move(dx, dy);
  }
}
