// The members of a cycle on the clipboard, as plain text or as CSV.

import { data, elementOf, nameOf, pointNoun, positionOf, vertexOf } from "./data.js";
import { byId, counted } from "./dom.js";
import { membersOf, residueOf } from "./members.js";
import { onChange, shownSides, state } from "./state.js";

/** @import { Member } from "./members.js" */

/**
 * A field of text, with an apostrophe before what a spreadsheet would run as a formula. One that splits at semicolons or
 * tabs does not see the quotes round the field, so to it each piece is a cell.
 * @param {string} text
 */
function csvField(text) {
  const inert = text.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@])|^(?=[\t\r])/g, "$1'");
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** @param {Member[]} members */
function asCsv(members) {
  const { labels, residues, elements } = data.points;
  /** @type {[string, (member: Member) => string | number | null | undefined][]} */
  const columns = [[data.noun, () => state.chosen?.id]];
  if (members[0].loop) columns.push(["loop", ({ loop }) => loop]);
  columns.push(["vertex", ({ point }) => vertexOf(point)]);
  if (labels) columns.push(["label", ({ point }) => csvField(labels[point])]);
  if (residues) columns.push(["residue", ({ point }) => csvField(residueOf(point))]);
  if (elements) columns.push(["element", ({ point }) => elementOf(point)?.[0]]);
  for (const axis of data.image?.shape.keys() ?? [])
    columns.push([`axis_${axis}`, ({ point }) => positionOf(point)[axis]]);
  const rows = members.map((member) => columns.map(([, field]) => field(member)));
  return [columns.map(([heading]) => heading), ...rows].map((row) => `${row.join(",")}\n`).join("");
}

/**
 * A name on each line, and an empty line between loops.
 * @param {Member[]} members
 */
function asText(members) {
  /** @param {number} at */
  const gap = (at) => (at > 0 && members[at].loop !== members[at - 1].loop ? "\n" : "");
  return members.map(({ point }, at) => `${gap(at)}${nameOf(point)}\n`).join("");
}

/** @param {(members: Member[]) => string} spell */
async function copyMembers(spell) {
  const top = shownSides().at(-1);
  if (!top) return;
  const members = membersOf(top.shape);
  try {
    await navigator.clipboard.writeText(spell(members));
    byId("copied").textContent = `Copied ${counted(members.length, pointNoun)}.`;
  } catch {
    byId("copied").textContent =
      "The browser keeps this page from the clipboard. Open the page as a file, or by HTTPS.";
  }
}

export function listenToCopying() {
  byId("copy-text").addEventListener("click", () => copyMembers(asText));
  byId("copy-csv").addEventListener("click", () => copyMembers(asCsv));
  onChange(
    () => byId("copied").replaceChildren(),
    () => [state.chosen, state.layers.result, state.layers.original],
  );
}
