// The view as a file: the SVG that is on the screen, or a PNG of it.

import { data, dataName } from "./data.js";
import { byId } from "./dom.js";
import { sceneElement } from "./scene.js";
import { camera, state } from "./state.js";

/** The pixels of a PNG for one of the screen. A view of 700 is then 18 cm wide at 300 dots an inch. */
const PNG_SCALE = 3;

const XLINK = "http://www.w3.org/1999/xlink";

function svgOfView() {
  const svg = /** @type {SVGSVGElement} */ (sceneElement.firstElementChild?.cloneNode(true));
  svg.setAttribute("viewBox", `0 0 ${camera.width} ${camera.height}`);
  // Drawing programs know only the older way to name a picture.
  for (const image of svg.querySelectorAll("image")) {
    const source = image.getAttribute("href") ?? "";
    image.removeAttribute("href");
    image.setAttributeNS(XLINK, "xlink:href", source);
  }
  const description = document.createElementNS(svg.namespaceURI, "desc");
  const captions = [dataName(), state.chosen?.result.caption, state.chosen?.original?.caption, ...data.remarks];
  description.textContent = captions
    .filter(Boolean)
    .join(" | ")
    .replace(/\p{Cc}/gu, " ");
  svg.prepend(description);
  return new XMLSerializer().serializeToString(svg);
}

/** @type {(content: Blob, ending: string) => void} */
function download(content, ending) {
  const name = [data.title?.replace(/\.cycles$/, ""), data.noun, state.chosen?.id].filter((part) => part !== undefined);
  const link = document.createElement("a");
  Object.assign(link, { href: URL.createObjectURL(content), download: `${name.join("-")}.${ending}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function savePng() {
  const picture = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svgOfView())}` });
  const canvas = new OffscreenCanvas(PNG_SCALE * camera.width, PNG_SCALE * camera.height);
  await picture.decode();
  canvas.getContext("2d")?.drawImage(picture, 0, 0, canvas.width, canvas.height);
  download(await canvas.convertToBlob(), "png");
}

export function listenToSaving() {
  byId("save-svg").addEventListener("click", () => download(new Blob([svgOfView()], { type: "image/svg+xml" }), "svg"));
  byId("save-png").addEventListener("click", savePng);
}
