// The barcode and the diagram, and what follows from choosing a bar in either.

const data = JSON.parse(byId("data").textContent);
const view = new View(data);

// The values that both charts span, with room at the top for bars that never die.
const ends = data.bars.flatMap((bar) => [bar.birth, bar.death ?? bar.birth]);
const [least, most] = ends.length ? [-greatest(ends.map((end) => -end)), greatest(ends)] : [0, 1];
const low = least >= 0 && (least < most / 2 || least === most) ? 0 : least - (most - least || 1) / 20;
const endless = data.bars.some((bar) => bar.death === null);
const high = most + (most - low || 1) * (endless ? 0.15 : 0.05);
const along = (value) => (value === null ? 1 : (value - low) / (high - low));
const describe = (bar) => `Bar ${bar.id}: ${bar.homology} ${bar.interval}`;

function ticks() {
  const rough = (high - low) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const values = Array.from({ length: 7 }, (_, at) => (Math.ceil(low / step) + at) * step);
  return values.filter((value) => along(value) <= (endless ? 0.92 : 1)).map((value) => Number(value.toPrecision(14)));
}

function drawDiagram() {
  const svg = byId("diagram");
  const [x, y] = [(value) => 52 + 238 * along(value), (value) => 216 - 208 * along(value)];
  const text = (x, y, anchor, words) => shape(svg, "text", { x, y, "text-anchor": anchor }, words);
  shape(svg, "path", { d: "M52 216H290V8H52V216L290 8" });
  for (const value of ticks()) {
    text(x(value), 230, "middle", value);
    text(47, y(value) + 4, "end", value);
  }
  if (endless) text(47, y(null) + 4, "end", "∞");
  text(171, 246, "middle", "birth");
  text(-112, 10, "middle", "death").setAttribute("transform", "rotate(-90)");
  return data.bars.map((bar, at) => {
    const mark = shape(svg, "circle", { cx: x(bar.birth), cy: y(bar.death), r: 3 });
    shape(mark, "title", {}, describe(bar));
    mark.addEventListener("click", () => choose(at));
    return mark;
  });
}

function drawBarcode() {
  return data.bars.map((bar, at) => {
    const row = shape(byId("barcode"), "button", { class: "bar", "data-bar": bar.id, title: describe(bar) });
    shape(row, "span", {}, `${bar.homology} ${bar.id}`);
    const line = shape(shape(row, "div", {}), "i", bar.death === null ? { class: "endless" } : {});
    line.style.marginLeft = `${100 * along(bar.birth)}%`;
    line.style.width = `${100 * (along(bar.death) - along(bar.birth))}%`;
    row.addEventListener("click", () => choose(at));
    return row;
  });
}

const [marks, rows] = [drawDiagram(), drawBarcode()];
let chosen = 0;

function aim() {
  const { bar } = view;
  if (bar && byId("follow").checked) view.face(cornersOf(bar.result), cornersOf(bar.original ?? bar.result));
  view.draw();
}

function choose(at) {
  const bar = data.bars[at];
  if (!bar) return;
  [marks[chosen], rows[chosen]].forEach((element) => element.classList.remove("chosen"));
  [marks[at], rows[at]].forEach((element) => element.classList.add("chosen"));
  [chosen, view.bar] = [at, bar];
  byId("diagram").append(marks[at]);
  rows[at].scrollIntoView({ block: "nearest" });
  byId("title").textContent = `Bar ${bar.id}`;
  byId("interval").textContent = `${bar.homology} ${bar.interval}`;
  for (const which of ["result", "original"]) {
    const [label, side] = [byId(`show-${which}`).parentNode, bar[which]];
    label.hidden = !side;
    label.lastChild.textContent = side ? `${side.name}: ${side.sizes.join("; ")}` : "";
  }
  byId("show-volume").parentNode.hidden = !bar.result.volume.length;
  byId("walks").replaceChildren();
  const between = bar.result.edges.length ? " → " : ", ";
  bar.walks.forEach((walk) => shape(byId("walks"), "p", {}, walk.map((point) => view.name(point)).join(between)));
  aim();
}

function resetView() {
  byId("follow").checked = false;
  view.reset();
  view.draw();
}

byId("count").textContent = `${data.bars.length} ${data.bars.length === 1 ? "bar" : "bars"}, longest first`;
byId("layers").hidden = !data.bars.length;
byId("remarks").textContent = [
  "Click a bar, or use ↑ and ↓.",
  data.flat ? "Drag to move, scroll to zoom." : "Drag to turn, shift-drag to move, scroll to zoom.",
  ...data.remarks,
].join(" ");
byId("reset").addEventListener("click", resetView);
byId("follow").addEventListener("change", (event) => (event.target.checked ? aim() : resetView()));
document.querySelectorAll("[id^=show-]").forEach((box) => box.addEventListener("change", () => view.draw()));
document.addEventListener("keydown", (event) => {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  choose(chosen + step);
  rows[chosen]?.focus();
});

// The page opens on all the points. From then on, in a crowd or in depth, the camera goes to each
// cycle, as a small one would be lost.
choose(0);
view.draw();
byId("follow").checked = !data.flat || data.places.length > 300;
