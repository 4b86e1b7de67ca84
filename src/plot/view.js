"use strict";

// The points and the chosen cycle, under a camera that turns, moves and zooms.

const byId = (id) => document.getElementById(id);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const plus = (a, factor, b) => a.map((x, i) => x + factor * b[i]);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (a) => (Math.hypot(...a) > 1e-9 ? a.map((x) => x / Math.hypot(...a)) : null);
const greatest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);

// Text goes in as text, never as markup.
function shape(parent, tag, attributes, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

const cornersOf = (side) => [...new Set([...side.edges.flatMap(([a, b]) => [a, b]), ...side.faces.flat()])];

// The direction in which vectors spread most, apart from the unit vector `known`.
function widest(vectors, known) {
  const rest = vectors.map((v) => plus(v, -dot(v, known), known));
  let axis = unit(rest.reduce((a, b) => (dot(a, a) >= dot(b, b) ? a : b)));
  for (let step = 0; axis && step < 20; step++) {
    axis = unit(rest.reduce((sum, v) => plus(sum, dot(v, axis), v), [0, 0, 0]));
  }
  return axis;
}

class View {
  static MOST_NAMES = 40;

  constructor(data) {
    this.data = data;
    this.element = byId("view");
    this.bar = null;
    this.reset();
    this.listen();
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  name(point) {
    return this.data.labels ? this.data.labels[point] : String(this.data.vertices[point]);
  }

  reset() {
    this.camera = { right: [1, 0, 0], up: [0, 1, 0], centre: [0, 0, 0], radius: 1 };
  }

  // Centres on some points and turns to face their plane, from far enough to see `others` too.
  face(points, others) {
    const places = points.map((point) => this.data.places[point]);
    const centre = places.reduce((sum, place) => plus(sum, 1 / places.length, place), [0, 0, 0]);
    const reach = (point) => Math.hypot(...plus(this.data.places[point], -1, centre));
    const radius = greatest([...points, ...others].map(reach)) || 1;
    const size = greatest(points.map(reach)) || 1;
    const spokes = places.map((place) => plus(place, -1, centre).map((x) => x / size));
    const right = this.data.flat ? null : widest(spokes, [0, 0, 0]);
    const up = right && widest(spokes, right);
    this.camera = { ...this.camera, ...(up && { right, up }), centre, radius: 1.2 * radius };
  }

  get zoom() {
    return (0.47 * Math.min(this.width, this.height)) / this.camera.radius;
  }

  project(place) {
    const { right, up, centre } = this.camera;
    const offset = [place[0] - centre[0], place[1] - centre[1], place[2] - centre[2]];
    return [this.width / 2 + this.zoom * dot(offset, right), this.height / 2 - this.zoom * dot(offset, up)];
  }

  // Where point `to` is when reached the short way from `from`, which may be outside a periodic box.
  reach(from, to) {
    const { places, cell } = this.data;
    const plus = (a, times, b) => a.map((x, i) => x + times * b[i]);
    const sums = cell.reduce((all, side) => all.flatMap((sum) => [-1, 0, 1].map((n) => plus(sum, n, side))), [[0, 0, 0]]);
    const walls = sums.filter((wall) => dot(wall, wall) > 0);
    const nearer = (place, wall) => plus(place, -Math.round(dot(plus(place, -1, places[from]), wall) / dot(wall, wall)), wall);
    return [...walls, ...walls, ...walls].reduce(nearer, places[to]);
  }

  draw() {
    [this.width, this.height] = [this.element.clientWidth, this.element.clientHeight];
    this.pixels = this.data.places.map((place) => this.project(place));
    this.drawPoints();
    byId("cycle").replaceChildren();
    this.corners = [];
    if (!this.bar) return;
    const shown = ["original", "result"].filter((side) => this.bar[side] && byId(`show-${side}`).checked);
    shown.forEach((side) => this.drawSide(side, side === shown.at(-1)));
  }

  // Points fade with their distance from the plane in focus.
  drawPoints() {
    const canvas = byId("points");
    [canvas.width, canvas.height] = [this.width * devicePixelRatio, this.height * devicePixelRatio];
    const pen = canvas.getContext("2d");
    const { right, up, centre, radius } = this.camera;
    const toward = cross(right, up);
    const size = Math.max(0.8, Math.min(3, 70 / Math.sqrt(this.pixels.length * Math.min(1, radius))));
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.fillStyle = "#78828e";
    this.pixels.forEach(([x, y], point) => {
      if (x < 0 || y < 0 || x > this.width || y > this.height) return;
      const depth = (dot(this.data.places[point], toward) - dot(centre, toward)) / radius;
      pen.globalAlpha = 0.1 + 0.65 / (1 + 3 * depth * depth);
      pen.beginPath();
      pen.arc(x, y, size, 0, 2 * Math.PI);
      pen.fill();
    });
  }

  drawSide(which, onTop) {
    const side = this.bar[which];
    const group = shape(byId("cycle"), "g", { class: which });
    const polygon = (corners, kind) => {
      const points = corners.map((corner) => this.project(this.reach(corners[0], corner))).join(" ");
      shape(group, "polygon", { class: kind, points });
    };
    if (onTop && byId("show-volume").checked) side.volume.forEach((corners) => polygon(corners, "volume"));
    side.faces.forEach((corners) => polygon(corners, "face"));
    for (const [a, b, weight] of side.edges) {
      const width = (which === "result" ? 3 : 1.6) * Math.max(0.3, Math.min(2, weight));
      const wraps = this.reach(a, b).some((x, i) => x !== this.data.places[b][i]);
      for (const [from, to] of wraps ? [[a, b], [b, a]] : [[a, b]]) {
        const [[x1, y1], [x2, y2]] = [this.pixels[from], this.project(this.reach(from, to))];
        shape(group, "line", { x1, y1, x2, y2, "stroke-width": width });
      }
    }
    const corners = cornersOf(side);
    const r = which === "result" && corners.length <= View.MOST_NAMES ? 4 : 2.5;
    corners.forEach((point) => shape(group, "circle", { cx: this.pixels[point][0], cy: this.pixels[point][1], r }));
    this.corners.push(...corners);
    if (onTop && byId("show-names").checked && corners.length <= View.MOST_NAMES) this.drawNames(group, corners);
  }

  // Each name lies outward from its point, unless an earlier one is there.
  drawNames(group, corners) {
    const middle = corners.reduce((sum, point) => plus(sum, 1 / corners.length, this.pixels[point]), [0, 0]);
    const spread = greatest(corners.map((point) => Math.hypot(...plus(this.pixels[point], -1, middle))));
    // Names would bury a cycle that is small on the screen.
    if (spread < 4 * corners.length) return;
    const taken = [];
    for (const point of corners) {
      const [dx, dy] = unit(plus(this.pixels[point], -1, middle)) ?? [1, 0];
      const [x, y] = plus(this.pixels[point], 11, [dx, dy]);
      const anchor = dx > 0.3 ? "start" : dx < -0.3 ? "end" : "middle";
      const text = shape(group, "text", { x, y: y + 4 + 2 * dy, "text-anchor": anchor }, this.name(point));
      const a = text.getBBox();
      const hides = (b) => a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < a.height - 3;
      if (taken.some(hides)) text.remove();
      else taken.push(a);
    }
  }

  move(dx, dy) {
    const { right, up, centre } = this.camera;
    this.camera.centre = plus(plus(centre, -dx / this.zoom, right), dy / this.zoom, up);
  }

  turn(dx, dy) {
    const camera = this.camera;
    const rotated = (axis, angle) =>
      unit(plus(axis.map((x) => x * Math.cos(angle)), Math.sin(angle), cross(camera.right, camera.up)));
    camera.right = rotated(camera.right, dx / 150);
    camera.up = rotated(camera.up, -dy / 150);
  }

  // Names the point under the pointer; one of the cycle wins over others near it.
  hover(x, y) {
    const gap = (point) => Math.hypot(this.pixels[point][0] - x, this.pixels[point][1] - y);
    const nearest = (points) => points.filter((point) => gap(point) < 9).sort((a, b) => gap(a) - gap(b))[0];
    const point = nearest(this.corners) ?? nearest([...this.pixels.keys()]);
    const tip = byId("tip");
    tip.hidden = point === undefined;
    if (tip.hidden) return;
    const number = `point ${this.data.vertices[point]}`;
    tip.textContent = this.data.labels && !this.name(point).endsWith(` (${number})`) ? `${this.name(point)} (${number})` : this.name(point);
    tip.style.left = `${Math.max(0, Math.min(x + 12, this.width - tip.offsetWidth))}px`;
    tip.style.top = `${Math.max(0, y - 28)}px`;
  }

  listen() {
    const element = this.element;
    const at = (event) => {
      const box = element.getBoundingClientRect();
      return [event.clientX - box.left, event.clientY - box.top - element.clientTop];
    };
    let held = null;
    element.addEventListener("pointerdown", (event) => {
      if (event.target.closest("#tools")) return;
      held = at(event);
      element.setPointerCapture(event.pointerId);
    });
    element.addEventListener("lostpointercapture", () => (held = null));
    element.addEventListener("pointerleave", () => (byId("tip").hidden = true));
    element.addEventListener("pointermove", (event) => {
      if (!held) return this.hover(...at(event));
      const [dx, dy] = plus(at(event), -1, held);
      held = at(event);
      if (this.data.flat || event.shiftKey) this.move(dx, dy);
      else this.turn(dx, dy);
      byId("tip").hidden = true;
      this.draw();
    });
    element.addEventListener("wheel", (event) => {
      event.preventDefault();
      const [dx, dy] = plus(at(event), -0.5, [this.width, this.height]);
      const factor = Math.exp(event.deltaY / (event.deltaMode ? 15 : 500));
      this.move(-dx, -dy);
      this.camera.radius = Math.max(1e-6, Math.min(10, this.camera.radius * factor));
      this.move(dx, dy);
      this.draw();
    }, { passive: false });
  }
}
