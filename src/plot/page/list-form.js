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

export function showListForm() {
  offerOrders();
  for (const [dim, name] of Object.entries(data.homologies)) append(byId("dim"), "option", { value: dim }, name);
  byId("persistence-range").hidden = !hasBars;
  const point = data.image ? "a position, as 12, 40" : `${pointNoun === "atom" ? "an" : "a"} ${pointNoun}'s name`;
  inputById("search").placeholder = `A ${data.noun}'s number, or ${point}`;
  onChange(fillForm, () => [state.filter]);
  formElement.addEventListener("input", readForm);
  formElement.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target instanceof HTMLInputElement) choose(state.listed.at(0));
  });
  byId("clear").addEventListener("click", () => setFilter({ ...OPEN_FILTER }));
}
