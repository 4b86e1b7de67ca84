// The address holds the chosen item and the view after its #, so that a link or a reload brings both back.

import { goToChosen } from "./actions.js";
import { data, isVolume, items } from "./data.js";
import { listedBy, OPEN_FILTER } from "./filter.js";
import { frameAgain, frameAll, turnToStart } from "./framing.js";
import { camera, changed, LAYERS, onChange, state, USUAL_LAYERS } from "./state.js";
import { ORIGIN } from "./vectors.js";

/** @param {number[]} numbers */
const spelt = (numbers) => numbers.map((number) => Number(number.toPrecision(7))).join(",");

function addressOfView() {
  const fields = new URLSearchParams();
  if (state.chosen) fields.set(data.noun, String(state.chosen.id));
  fields.set("zoom", String(Number(state.follows)));
  for (const layer of LAYERS) {
    if (state.layers[layer] !== USUAL_LAYERS[layer]) fields.set(layer, String(Number(state.layers[layer])));
  }
  for (const [name, value] of Object.entries(state.filter)) {
    if (value) fields.set(name, value);
  }
  if (isVolume) fields.set("slice", spelt([state.slice.axis, state.slice.level]));
  if (data.cell.length && state.anchor !== ORIGIN) fields.set("near", spelt(state.anchor));
  if (camera.isFramed) fields.set("fit", "1");
  fields.set("view", spelt(camera.pose));
  return `#${String(fields).replaceAll("%2C", ",")}`;
}

/** In a periodic box, the bars that never die only go round the box, and say little of the data. */
function firstToShow() {
  const dying = data.cell.length ? state.listed.find((item) => item.death !== null) : undefined;
  return dying ?? state.listed.at(0) ?? items.at(0);
}

/** Takes from the address what makes sense in it. With no view in it, the camera goes to the item that it names. */
export function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  /** @type {(name: string, count: number) => number[] | undefined} */
  const numbers = (name, count) => {
    const found = fields.get(name)?.split(",").map(Number);
    return found?.length === count && found.every((number) => Math.abs(number) < 1e9) ? found : undefined;
  };
  /** @type {(name: string, usual: boolean) => boolean} */
  const flag = (name, usual) => (fields.has(name) ? fields.get(name) === "1" : usual);
  const wanted = fields.get(data.noun);
  const named = items.find((item) => String(item.id) === wanted);
  const filter = Object.fromEntries(Object.keys(OPEN_FILTER).map((name) => [name, fields.get(name) ?? ""]));
  state.filter = { ...OPEN_FILTER, ...filter };
  state.listed = listedBy(state.filter);
  state.chosen = named ?? firstToShow();
  state.missing = named ? null : wanted;
  Object.assign(state, { pile: null, marked: null, anchor: numbers("near", 3) ?? ORIGIN });
  for (const layer of LAYERS) state.layers[layer] = flag(layer, USUAL_LAYERS[layer]);
  // A layout that distorts would show the first loop badly, so there the page opens on it.
  state.follows = flag("zoom", named !== undefined || state.chosen?.result.shape.own !== undefined);
  turnToStart();
  frameAll();
  goToChosen();
  const [axis, level] = numbers("slice", 2) ?? [];
  if (isVolume && [0, 1, 2].includes(axis)) state.slice = { axis, level: Math.round(level) };
  const pose = numbers("view", 10);
  if (pose) camera.assume(pose);
  // What filled one screen fills another, whatever its shape.
  if (flag("fit", false)) frameAgain();
}

export function keepAddress() {
  const opening = addressOfView();
  onChange(() => {
    const address = addressOfView();
    if (state.isMoving || address === (location.hash || opening)) return;
    try {
      history.replaceState(null, "", address);
    } catch {
      // A page that is set into another, as in a notebook, may have no address of its own.
    }
  });
  addEventListener("hashchange", () => {
    readAddress();
    changed();
  });
}
