// The boxes, buttons and tabs about the view. Each shows what is so, however it came to be.

import { resetView, setFollowing, setSlice, showLayer, step, stepThroughPile, zoomBy } from "./actions.js";
import { data, isVolume, items } from "./data.js";
import { byId, find, inputById } from "./dom.js";
import { ZOOM_STEP } from "./keyboard.js";
import { wrapped } from "./slices.js";
import { changed, LAYERS, onChange, state } from "./state.js";

/** @import { Picture } from "./types.d.ts" */

function showBoxes() {
  for (const layer of LAYERS) {
    const box = inputById(`show-${layer}`);
    box.addEventListener("change", () => showLayer(layer, box.checked));
  }
  inputById("follow").addEventListener("change", () => setFollowing(inputById("follow").checked));
  byId("volume-layer").hidden = !items.some((item) => item.result.shape.volume);
  onChange(() => {
    for (const layer of LAYERS) inputById(`show-${layer}`).checked = state.layers[layer];
    inputById("follow").checked = state.follows;
  });
}

/** @param {Picture} image */
function showSlider(image) {
  const { shape } = image;
  const [axes, slider] = [find("slice-axis", HTMLSelectElement), inputById("slice-level")];
  byId("slicing").hidden = false;
  axes.addEventListener("change", () => setSlice(Number(axes.value), Math.floor(shape[Number(axes.value)] / 2)));
  slider.addEventListener("input", () => setSlice(state.slice.axis, slider.valueAsNumber));
  onChange(() => {
    const { axis, level } = state.slice;
    axes.value = String(axis);
    Object.assign(slider, { max: shape[axis] - 1, value: wrapped(image, axis, level) });
  });
}

/** On a small screen, one panel at a time is open beside the view. */
function showTabs() {
  const tabs = [...byId("tabs").querySelectorAll("button")];
  for (const tab of tabs) {
    tab.addEventListener("click", () => {
      document.body.dataset.tab = tab.value;
      for (const other of tabs) other.ariaPressed = String(other === tab);
      changed();
    });
  }
}

export function showTools() {
  const buttons = {
    reset: resetView,
    "zoom-in": () => zoomBy(ZOOM_STEP),
    "zoom-out": () => zoomBy(1 / ZOOM_STEP),
    before: () => step(-1),
    after: () => step(1),
    next: stepThroughPile,
  };
  for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
  showBoxes();
  showTabs();
  if (data.image && isVolume) showSlider(data.image);
}
