// Starts each part of the page.

import { keepAddress, readAddress } from "./address.js";
import { listenToCopying } from "./copy.js";
import { isVolume, items } from "./data.js";
import { showDiagram } from "./diagram.js";
import { printing } from "./dom.js";
import { frameAgain } from "./framing.js";
import { listenToGestures } from "./gestures.js";
import { showHeading } from "./heading.js";
import { listenToKeys } from "./keyboard.js";
import { showList } from "./list.js";
import { showListForm } from "./list-form.js";
import { showMembers } from "./members.js";
import { listenToSaving } from "./save.js";
import { drawScene, viewElement } from "./scene.js";
import { shapeOf } from "./shapes.js";
import { decodeStack } from "./slices.js";
import { camera, changed, onChange } from "./state.js";
import { showTools } from "./tools.js";
import { showTooltip } from "./tooltip.js";

/** Gives the camera the size of the view. What was framed is framed again, unless the reader has moved it since. */
function fitCamera() {
  const { clientWidth: width, clientHeight: height } = viewElement;
  if (printing.matches || !width || !height || (width === camera.width && height === camera.height)) return;
  Object.assign(camera, { width, height });
  if (camera.isFramed) frameAgain();
}

// The words come first, since they decide how much room the view has.
showHeading();
showTools();
showListForm();
showList();
showDiagram();
showMembers();
onChange(fitCamera);
onChange(drawScene);
onChange(showTooltip);
listenToGestures();
listenToKeys();
listenToCopying();
listenToSaving();

// Every shape is unpacked now, so that no click waits for that.
for (const item of items) shapeOf(item);
fitCamera();
readAddress();
changed();
keepAddress();
new ResizeObserver(changed).observe(viewElement);
if (isVolume) decodeStack().then(changed);
