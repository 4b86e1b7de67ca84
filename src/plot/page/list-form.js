// The form that searches, filters and sorts the list.

import { choose, setFilter } from "./actions.js";
import { data, hasBars, items, pointNoun } from "./data.js";
import { append, byId, find, inputById } from "./dom.js";
import { OPEN_FILTER } from "./filter.js";
import { onChange, state } from "./state.js";

const formElement = find("filter", HTMLFormElement);

/** The orders that the items have the values for. */
function offerOrders() {
  const measure = items.some((item) => item.dim > 1) ? "length or area" : "length";
  /** @type {[string, string, boolean][]} */
  const keys = [
    ["persistence", "persistence", hasBars],
    ["size", "size", true],
    ["measure", measure, items.some((item) => item.measure !== undefined)],
    ["dim", "dimension", Object.keys(data.homologies).length > 1],
    ["birth", "birth", hasBars],
    ["death", "death", hasBars],
    ["number", "number", true],
  ];
  append(byId("sort"), "option", { value: "" }, data.noun === "bar" ? "longest first" : "as found");
  for (const [key, name] of keys.filter(([, , isKnown]) => isKnown)) {
    append(byId("sort"), "option", { value: key }, `${name}, rising`);
    append(byId("sort"), "option", { value: `-${key}` }, `${name}, falling`);
  }
}

function fillForm() {
  for (const [name, value] of Object.entries(state.filter)) {
    const field = formElement.elements.namedItem(name);
    const isField = field instanceof HTMLInputElement || field instanceof HTMLSelectElement;
    if (isField && field.value !== value) field.value = value;
  }
}

function readForm() {
  const fields = new FormData(formElement);
  const entries = Object.keys(OPEN_FILTER).map((name) => [name, fields.get(name) ?? ""]);
  setFilter(Object.fromEntries(entries));
}

/** A click on the heading of a column sorts by it, and another turns the order round. */
function listenToColumns() {
  for (const heading of document.querySelectorAll("[data-sort]")) {
    const first = heading.getAttribute("data-sort") ?? "";
    const second = first.startsWith("-") ? first.slice(1) : `-${first}`;
    heading.addEventListener("click", () => {
      setFilter({ ...state.filter, sort: (state.filter.sort || "-persistence") === first ? second : first });
    });
  }
}

export function showListForm() {
  offerOrders();
  listenToColumns();
  find("more", HTMLDetailsElement).open = matchMedia("(min-width: 1001px) and (min-height: 850px)").matches;
  for (const [dim, name] of Object.entries(data.homologies)) append(byId("dim"), "option", { value: dim }, name);
  byId("persistence-range").hidden = !hasBars;
  const point = data.image ? `position (${["12", "40", "7"].slice(0, data.image.shape.length).join(", ")})` : pointNoun;
  inputById("search").placeholder = `Find ${data.noun} or ${point}`;
  onChange(fillForm, () => [state.filter]);
  formElement.addEventListener("input", readForm);
  formElement.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target instanceof HTMLInputElement) choose(state.listed.at(0));
  });
  byId("clear").addEventListener("click", () => setFilter({ ...OPEN_FILTER }));
}
