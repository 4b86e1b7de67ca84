// The list of items, which is also the barcode. Only the rows in view exist, so it may have any number.

import { choose } from "./actions.js";
import { along, axisSpanning, ticksOf } from "./axis.js";
import { data, describe, hasBars, items, persistenceOf } from "./data.js";
import { append, byId, counted, grouped, printing, rounded } from "./dom.js";
import { onChange, state } from "./state.js";
import { colourOfDimension } from "./symbols.js";

/** @import { Item } from "./types.d.ts" */

const listElement = byId("barcode");
const rowsElement = byId("rows");

/** An upright sheet has room for fewer rows than a screen, and the chosen one must be among them. */
const ROWS_PRINTED_ABOVE = 10;

const rowHeight = () => Number.parseFloat(getComputedStyle(listElement).getPropertyValue("--row"));

/** What the bars are drawn against. Items without bars are drawn as long as they are large. */
let listAxis = axisSpanning([]);

/** @type {Map<number, HTMLElement>} The rows that exist, by their position in the list. */
const liveRows = new Map();

/** @type {(item: Item, at: number) => HTMLElement} */
function makeRow(item, at) {
  const place = { "aria-posinset": at + 1, "aria-setsize": state.listed.length, title: describe(item) };
  const row = append(rowsElement, "div", { class: "bar", id: `row-${item.id}`, role: "option", ...place });
  row.dataset.bar = String(item.id);
  append(row, "span", {}, hasBars ? `${data.homologies[item.dim]} ${item.id}` : String(item.id));
  const track = append(row, "div");
  const persistence = persistenceOf(item);
  if (!hasBars || persistence !== undefined) {
    const [start, end] = hasBars ? [item.birth ?? 0, item.death ?? null] : [0, item.size];
    const line = append(track, "i", item.death === null ? { class: "essential" } : {});
    line.style.marginLeft = `${100 * along(listAxis, start)}%`;
    line.style.width = `${100 * (along(listAxis, end) - along(listAxis, start))}%`;
    line.style.setProperty("--dimension", colourOfDimension(item.dim));
  }
  append(row, "span", {}, persistence === undefined ? "" : rounded(persistence));
  append(row, "span", {}, String(item.size));
  row.addEventListener("click", () => choose(item));
  return row;
}

function drawRows() {
  if (printing.matches) return;
  const [height, { listed, chosen }] = [rowHeight(), state];
  const first = Math.min(Math.floor(listElement.scrollTop / height), listed.length);
  // A list that is put away behind a tab has no height, but is still printed.
  const end = Math.min(first + Math.ceil((listElement.clientHeight || 300) / height) + 1, listed.length);
  const chosenAt = chosen ? listed.indexOf(chosen) : -1;
  for (const [at, row] of liveRows) {
    if (at >= first && at < end) continue;
    row.remove();
    liveRows.delete(at);
  }
  for (let at = end - 1; at >= first; at--) {
    const row = liveRows.get(at) ?? rowsElement.insertBefore(makeRow(listed[at], at), liveRows.get(at + 1) ?? null);
    liveRows.set(at, row);
    row.classList.toggle("chosen", listed[at] === chosen);
    row.classList.toggle("far-above", chosenAt < end && at < chosenAt - ROWS_PRINTED_ABOVE);
    row.ariaSelected = String(listed[at] === chosen);
  }
  rowsElement.style.paddingTop = `${first * height}px`;
  rowsElement.style.height = `${listed.length * height}px`;
}

function revealChosen() {
  const at = state.chosen ? state.listed.indexOf(state.chosen) : -1;
  if (at >= 0 && !printing.matches) {
    const [top, room] = [at * rowHeight(), listElement.clientHeight - rowHeight()];
    const nearest = Math.min(top, Math.max(listElement.scrollTop, top - room));
    // After a jump it is in the middle, among its neighbours.
    listElement.scrollTop = Math.abs(nearest - listElement.scrollTop) > 2 * rowHeight() ? top - room / 2 : nearest;
  }
  listElement.setAttribute("aria-activedescendant", at < 0 ? "" : `row-${state.chosen?.id}`);
  drawRows();
}

/** How many items are listed, of how many on the page, of how many in the input. */
function countLine() {
  const held = items.length < data.total ? `${grouped(items.length)} of ` : "";
  const all = held + counted(data.total, data.noun);
  if (state.listed.length < items.length) return `${grouped(state.listed.length)} listed, from ${all}`;
  if (held) return `${all} on this page`;
  return items.length > 1 ? `all ${all}` : all;
}

function startOver() {
  const { listed } = state;
  const largest = listed.reduce((most, item) => Math.max(most, item.size), 1);
  listAxis = hasBars ? axisSpanning(listed) : { low: 0, high: largest, essential: false };
  byId("ticks").replaceChildren();
  for (const { share, text } of listed.length ? ticksOf(listAxis, 26) : []) {
    append(byId("ticks"), "span", {}, text).style.left = `${100 * share}%`;
  }
  byId("count").textContent = countLine();
  byId("no-rows").hidden = listed.length > 0 || !items.length;
  liveRows.clear();
  rowsElement.replaceChildren();
  listElement.scrollTop = 0;
  drawRows();
}

export function showList() {
  const digits = String(items.reduce((most, item) => Math.max(most, item.id), 0)).length;
  byId("list-panel").style.setProperty("--name", `${22 + 7 * digits}px`);
  byId("list-name").textContent = data.noun === "bar" ? "Barcode" : "List";
  byId("axis-name").textContent = hasBars ? "filtration value" : "size";
  byId("noun").textContent = data.noun;
  byId("persistence-name").textContent = hasBars ? "persistence" : "";
  onChange(startOver, () => [state.listed]);
  onChange(revealChosen, () => [state.chosen]);
  listElement.addEventListener("scroll", drawRows);
  new ResizeObserver(revealChosen).observe(listElement);
  let scrolled = 0;
  addEventListener("beforeprint", () => {
    scrolled = listElement.scrollTop;
  });
  addEventListener("afterprint", () => listElement.scrollTo(0, scrolled));
}
