// The barcode and the diagram, and what follows from choosing a bar in either.

const data = JSON.parse(byId("data").textContent);
const view = new View(data);

// More marks would hide a density, so a shorter bar's shows only while it is chosen.
const MOST_OVER_DENSITY = 500;

// The values that both charts span, with room at the top for bars that never die.
const ends = data.bars.flatMap((bar) => [bar.birth, bar.death ?? bar.birth]);
const [least, most] = ends.length ? [-greatest(ends.map((end) => -end)), greatest(ends)] : [0, 1];
const low = least >= 0 && (least < most / 2 || least === most) ? 0 : least - (most - least || 1) / 20;
const essential = data.bars.some((bar) => bar.death === null);
const high = most + (most - low || 1) * (essential ? 0.15 : 0.05);
const along = (value, axis = { low, high }) => (value === null ? 1 : (value - axis.low) / (axis.high - axis.low));
const describe = (bar) => `Bar ${bar.id}: ${bar.homology} ${bar.interval}`;

function ticks(axis) {
  const rough = (axis.high - axis.low) / (Math.abs(axis.high) < 0.005 ? 3 : 5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const values = Array.from({ length: 7 }, (_, at) => (Math.ceil(axis.low / step) + at) * step);
  return values.filter((value) => along(value, axis) <= (axis.essential ? 0.92 : 1)).map((value) => Number(value.toPrecision(14)));
}

// All bars of one dimension, and a key to the shades where no bar can lie.
function drawDensity(svg, { squares, levels, homology, population }) {
  const group = shape(svg, "g", { class: "density", transform: `translate(52 8) scale(${238 / squares} ${208 / squares})` });
  levels.forEach(({ path, colour, least }, at) => {
    shape(group, "path", { d: path, style: `stroke: ${colour}` });
    shape(svg, "rect", { x: 232, y: 198 - 11 * at, width: 11, height: 11, fill: colour });
    shape(svg, "text", { x: 247, y: 207 - 11 * at }, `≥ ${least}`);
  });
  byId("population").textContent = `${homology}: ${population}`;
}

// Gives the mark of each bar that it shows: all, or those over one density.
function drawDiagram(density) {
  const [svg, axis] = [byId("diagram"), density ?? { low, high, essential }];
  const [x, y] = [(value) => 52 + 238 * along(value, axis), (value) => 216 - 208 * along(value, axis)];
  const text = (x, y, anchor, words) => shape(svg, "text", { x, y, "text-anchor": anchor }, words);
  svg.replaceChildren();
  shape(svg, "path", { d: "M52 216H290V8H52V216L290 8" });
  for (const value of ticks(axis)) {
    text(x(value), 230, "middle", value);
    text(47, y(value) + 4, "end", value);
  }
  if (axis.essential) text(47, y(null) + 4, "end", "∞");
  text(171, 246, "middle", "birth");
  text(-112, 10, "middle", "death").setAttribute("transform", "rotate(-90)");
  if (density) drawDensity(svg, density);
  return data.bars.map((bar, at) => {
    if (density && (bar.homology !== density.homology || along(bar.death, axis) > 1)) return null;
    const mark = shape(svg, "circle", { cx: x(bar.birth), cy: y(bar.death), r: density ? 1.5 : 3 });
    mark.classList.toggle("spare", Boolean(density) && at >= MOST_OVER_DENSITY);
    shape(mark, "title", {}, describe(bar));
    mark.addEventListener("click", () => choose(at));
    return mark;
  });
}

function drawBarcode() {
  byId("barcode").style.setProperty("--name", `${26 + 8 * greatest(data.bars.map((bar) => String(bar.id).length))}px`);
  return data.bars.map((bar, at) => {
    const row = shape(byId("barcode"), "button", { class: "bar", "data-bar": bar.id, title: describe(bar) });
    shape(row, "span", {}, `${bar.homology} ${bar.id}`);
    const line = shape(shape(row, "div", {}), "i", bar.death === null ? { class: "essential" } : {});
    line.style.marginLeft = `${100 * along(bar.birth)}%`;
    line.style.width = `${100 * (along(bar.death) - along(bar.birth))}%`;
    row.addEventListener("click", () => choose(at));
    return row;
  });
}

const rows = drawBarcode();
let density = data.densities[0];
let marks = drawDiagram(density);
let chosen = 0;

function aim() {
  const { bar } = view;
  if (bar && byId("follow").checked) view.follow(bar);
  view.draw();
}

function choose(at) {
  const bar = data.bars[at];
  if (!bar) return;
  [marks[chosen], rows[chosen]].forEach((element) => element?.classList.remove("chosen"));
  if (density && density.homology !== bar.homology) {
    density = data.densities.find((other) => other.homology === bar.homology);
    marks = drawDiagram(density);
  }
  [marks[at], rows[at]].forEach((element) => element?.classList.add("chosen"));
  [chosen, view.bar] = [at, bar];
  if (marks[at]) byId("diagram").append(marks[at]);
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
for (const [symbol, colour] of Object.values(data.palette)) {
  shape(byId("elements"), "i", { style: `background: ${colour}` });
  shape(byId("elements"), "span", {}, symbol);
}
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
byId("follow").checked = !data.flat || data.backdrop > 300 || data.image?.whole.width > 300;
