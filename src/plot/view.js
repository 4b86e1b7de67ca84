// The points and the chosen cycle, as the camera sees them.

const byId = (id) => document.getElementById(id);

// Text goes in as text, never as markup.
function shape(parent, tag, attributes, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

const cornersOf = (side) => [...new Set([...side.edges.flatMap(([a, b]) => [a, b]), ...side.faces.flat()])];

// The colour of a face in a light from above, to the left, and in front.
function lit([a, b, c]) {
  const normal = unit(cross(plus(b, -1, a), plus(c, -1, a))) ?? [0, 0, 1];
  const light = Math.max(0, Math.sign(normal[2]) * dot(normal, [-0.36, -0.48, 0.8]));
  return `hsl(202 65% ${(36 + 50 * light * light).toFixed(0)}%)`;
}

class View {
  static MOST_NAMES = 40;

  constructor(data) {
    this.data = data;
    this.element = byId("view");
    this.bar = null;
    this.image = data.image && new Backdrop(data, () => this.draw());
    this.element.classList.toggle("image", Boolean(data.image));
    this.reset();
    this.listen();
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  name(point) {
    return this.data.labels ? this.data.labels[point] : String(this.data.vertices[point]);
  }

  // The colour of a point's element, if it has one.
  colour(point) {
    return this.data.palette[this.data.elements?.[point]]?.[1];
  }

  reset() {
    this.camera = new Camera();
    if (this.image && this.data.flat) this.camera.radius = greatest(this.data.image.whole.corners[0].map(Math.abs));
    else if (this.image) this.camera.tilt();
    this.backdrop = this.data.places.slice(0, this.data.backdrop);
  }

  // Goes to a bar's cycle. In a periodic box, the points then surround it on all sides.
  follow({ result, original, slice }) {
    const { places, backdrop, cell, flat } = this.data;
    const placesOf = (side) => cornersOf(side).map((point) => places[point]);
    // An image keeps its way up, and its originals may be far larger than the part that matters.
    this.camera.face(placesOf(result), this.image ? [] : placesOf(original ?? result), flat || this.image);
    if (this.image) this.camera.radius *= 1.3;
    if (this.image && !flat) this.camera.tilt(slice.corners);
    this.backdrop = around(places.slice(0, backdrop), this.camera.centre, cell);
  }

  pixel(point) {
    return this.camera.project(this.data.places[point]);
  }

  draw() {
    Object.assign(this.camera, { width: this.element.clientWidth, height: this.element.clientHeight });
    this.pixels = this.backdrop.map((place) => this.camera.project(place));
    this.drawPoints();
    byId("cycle").replaceChildren();
    this.corners = [];
    if (!this.bar) return;
    const shown = ["original", "result"].filter((side) => this.bar[side] && byId(`show-${side}`).checked);
    shown.forEach((side) => this.drawSide(side, side === shown.at(-1)));
  }

  // Points fade with their distance from the plane in focus.
  drawPoints() {
    const { width, height, radius, zoom } = this.camera;
    const canvas = byId("points");
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const pen = canvas.getContext("2d");
    const size = Math.max(0.8, Math.min(3, 70 / Math.sqrt(this.pixels.length * Math.min(1, radius) ** 2)));
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.image?.draw(pen, this.camera, this.bar);
    this.pixels.forEach(([x, y, z], point) => {
      if (x < 0 || y < 0 || x > width || y > height) return;
      pen.globalAlpha = 0.04 + 0.66 / (1 + 5 * (z / zoom / radius) ** 2);
      pen.fillStyle = this.colour(point) ?? "#78828e";
      pen.beginPath();
      pen.arc(x, y, size, 0, 2 * Math.PI);
      pen.fill();
    });
  }

  // Each part is drawn over those that are farther away, so that a surface hides its back.
  drawSide(which, onTop) {
    const side = this.bar[which];
    const group = shape(byId("cycle"), "g", { class: which });
    const parts = [];
    const polygon = (kind, corners) => {
      const pixels = corners.map((corner) => this.pixel(corner));
      const style = kind === "face" && which === "result" ? `fill: ${lit(pixels)}` : "";
      parts.push([meanOf(pixels)[2], "polygon", { class: kind, points: pixels.map(([x, y]) => [x, y]).join(" "), style }]);
    };
    if (onTop && byId("show-volume").checked) side.volume.forEach((corners) => polygon("volume", corners));
    side.faces.forEach((corners) => polygon("face", corners));
    for (const [a, b, weight] of side.edges) {
      const width = (which === "result" ? 3 : 1.6) * Math.max(0.3, Math.min(2, weight));
      const [[x1, y1, z1], [x2, y2, z2]] = [this.pixel(a), this.pixel(b)];
      parts.push([Math.min(z1, z2), "line", { x1, y1, x2, y2, "stroke-width": width }]);
    }
    const corners = cornersOf(side);
    const r = which === "result" && corners.length <= View.MOST_NAMES ? 4 : side.faces.length ? 1.5 : 2.5;
    // A corner lies over its own faces.
    const fronts = new Map();
    side.faces.forEach((face, at) => face.forEach((point) => fronts.set(point, Math.max(fronts.get(point) ?? -Infinity, parts.at(at - side.faces.length)[0]))));
    for (const point of this.image && corners.length > View.MOST_NAMES ? [] : corners) {
      const [[cx, cy, z], colour] = [this.pixel(point), onTop && this.colour(point)];
      const look = colour ? { class: "atom", r: 1.8 * r, style: `fill: ${colour}` } : { r };
      parts.push([fronts.get(point) ?? z, "circle", { cx, cy, ...look }]);
    }
    parts.sort((a, b) => a[0] - b[0]).forEach(([, tag, attributes]) => shape(group, tag, attributes));
    this.corners.push(...corners);
    if (onTop && byId("show-names").checked && corners.length <= View.MOST_NAMES) this.drawNames(group, corners);
  }

  // Each name lies outward from its point, unless an earlier one is there.
  drawNames(group, corners) {
    const pixel = (point) => this.pixel(point).slice(0, 2);
    const middle = meanOf(corners.map(pixel));
    const spread = greatest(corners.map((point) => Math.hypot(...plus(pixel(point), -1, middle))));
    // Names would bury a cycle that is small on the screen.
    if (spread < 4 * corners.length) return;
    const taken = [];
    for (const point of corners) {
      const [dx, dy] = unit(plus(pixel(point), -1, middle)) ?? [1, 0];
      const [x, y] = plus(pixel(point), 13, [dx, dy]);
      const anchor = dx > 0.3 ? "start" : dx < -0.3 ? "end" : "middle";
      const text = shape(group, "text", { x, y: y + 4 + 2 * dy, "text-anchor": anchor }, this.name(point));
      const a = text.getBBox();
      const hides = (b) => a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < a.height - 3;
      if (taken.some(hides)) text.remove();
      else taken.push(a);
    }
  }

  // Names the point under the pointer; one of the cycle wins over others near it.
  hover(x, y) {
    const nearest = (points, pixel) => {
      const gap = (point) => Math.hypot(pixel(point)[0] - x, pixel(point)[1] - y);
      return points.filter((point) => gap(point) < 9).sort((a, b) => gap(a) - gap(b))[0];
    };
    const point = nearest(this.corners, (point) => this.pixel(point)) ?? nearest([...this.pixels.keys()], (point) => this.pixels[point]);
    const tip = byId("tip");
    tip.hidden = point === undefined;
    if (tip.hidden) return;
    const number = `point ${this.data.vertices[point]}`;
    tip.textContent = this.data.labels && !this.name(point).endsWith(` (${number})`) ? `${this.name(point)} (${number})` : this.name(point);
    tip.style.left = `${Math.max(0, Math.min(x + 12, this.camera.width - tip.offsetWidth))}px`;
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
      if (this.data.flat || event.shiftKey) this.camera.move(dx, dy);
      else this.camera.turn(dx, dy);
      byId("tip").hidden = true;
      this.draw();
    });
    element.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.camera.scale(Math.exp(event.deltaY / (event.deltaMode ? 15 : 500)), at(event));
      this.draw();
    }, { passive: false });
  }
}
