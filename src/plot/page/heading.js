// The words about the view: the title, the captions of the chosen item, and what the last click found.

import { data, dataName, items, lifespanOf, titleOf } from "./data.js";
import { byId, grouped } from "./dom.js";
import { onChange, state } from "./state.js";

function nameChosen() {
  const { chosen } = state;
  document.title = chosen ? `${dataName()}: ${data.noun} ${chosen.id}` : dataName();
  byId("title").textContent = chosen ? titleOf(chosen) : "No cycles to show";
  byId("interval").textContent = chosen ? lifespanOf(chosen) : "";
  byId("result-layer").hidden = !chosen;
  byId("original-layer").hidden = !chosen?.original;
  byId("result-caption").textContent = chosen?.result.caption ?? "";
  const isUnchanged = chosen?.original && !chosen.original.shape;
  byId("original-caption").textContent = isUnchanged ? "original: the same" : (chosen?.original?.caption ?? "");
}

function findings() {
  const { pile, chosen, listed, missing } = state;
  if (!pile && missing) return `This page has no ${data.noun} ${missing}.`;
  if (!pile) return items.length ? "Click or tap the data for the smallest cycle there." : "";
  const { items: found, words } = pile;
  if (!found.length || !chosen) {
    const which =
      listed.length < items.length ? "listed cycle" : items.length < data.total ? "cycle on this page" : "cycle";
    return `No ${which} passes ${words}.`;
  }
  return found.length > 1
    ? `${found.indexOf(chosen) + 1} of ${grouped(found.length)} ${words}.`
    : `The only one ${words}.`;
}

export function showHeading() {
  byId("data-name").textContent = dataName();
  byId("remarks").textContent = data.remarks.join(" ");
  onChange(nameChosen, () => [state.chosen]);
  onChange(
    () => {
      byId("found").textContent = findings();
      byId("next").hidden = (state.pile?.items.length ?? 0) < 2;
    },
    () => [state.pile, state.chosen, state.missing],
  );
}
