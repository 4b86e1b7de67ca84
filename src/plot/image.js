// An image beneath the cycles: all of it or the box of a volume, and the part about the chosen cycle.

class Backdrop {
  // `redraw` is called when a picture has been decoded.
  constructor(data, redraw) {
    Object.assign(this, { data, redraw, pictures: new Map() });
  }

  picture(slice) {
    if (!this.pictures.has(slice)) this.pictures.set(slice, Object.assign(new Image(), { onload: this.redraw, src: slice.source }));
    return this.pictures.get(slice);
  }

  // Draws a slice, moved by `way`.
  paste(pen, camera, slice, way = [0, 0, 0]) {
    const [[x, y], right, below] = slice.corners.map((corner) => camera.project(plus(corner, 1, way)));
    const [picture, { width, height }] = [this.picture(slice), slice];
    pen.save();
    pen.transform((right[0] - x) / width, (right[1] - y) / width, (below[0] - x) / height, (below[1] - y) / height, x, y);
    pen.imageSmoothingEnabled = Math.hypot(right[0] - x, right[1] - y) < width;
    if (picture.complete) pen.drawImage(picture, 0, 0);
    pen.restore();
  }

  stroke(pen, camera, lines, colour) {
    pen.beginPath();
    for (const [[x1, y1], [x2, y2]] of lines.map((ends) => ends.map((end) => camera.project(end)))) {
      pen.moveTo(x1, y1);
      pen.lineTo(x2, y2);
    }
    pen.strokeStyle = colour;
    pen.stroke();
  }

  draw(pen, camera, bar) {
    const { image, cell, flat, bars, places } = this.data;
    if (flat) {
      // A periodic image is surrounded by paler copies.
      const ways = cell.reduce((all, side) => all.flatMap((way) => [0, -1, 1].map((count) => plus(way, count, side))), [[0, 0, 0]]);
      ways.forEach((way, at) => {
        pen.globalAlpha = at ? 0.45 : 1;
        this.paste(pen, camera, image.whole, way);
      });
      pen.globalAlpha = 1;
    }
    const slice = bar?.slice ?? (flat ? null : image.whole);
    if (slice) this.paste(pen, camera, slice);
    this.stroke(pen, camera, image.outline, "#9ca4ae");
    const others = bars.filter((other) => other !== bar).flatMap(({ result }) => result.edges.map(([a, b]) => [places[a], places[b]]));
    if (flat) this.stroke(pen, camera, others, "#f0c419");
  }
}
