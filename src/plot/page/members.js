// The points of the cycle that is shown, as a list: by residue if they are atoms of residues, and otherwise loop by loop
// in walking order.

import { data, nameOf, pointNoun } from "./data.js";
import { append, byId, counted, grouped } from "./dom.js";
import { ROW_STEPS } from "./keyboard.js";
import { changed, onChange, shownSides, state } from "./state.js";
import { clamp } from "./vectors.js";

/** @import { Shape } from "./shapes.js" */

/** @typedef {{ corner: number, point: number, loop: number | null }} Member */

/** More would slow each click. A copy has them all. */
const MOST_MEMBERS_LISTED = 400;

const membersElement = byId("members");

/**
 * Each walk of a loop in order, or each point of a surface once. A sample of a cycle has none to speak of.
 * @param {Shape} shape
 * @returns {Member[]}
 */
export function membersOf({ walks, corners, points, isPartial }) {
  if (isPartial) return [];
  if (walks.length) {
    return walks.flatMap((walk, at) => walk.map((corner) => ({ corner, point: points[corner], loop: at + 1 })));
  }
  const distinct = corners.filter((corner) => points[corner] !== points[corner - 1]);
  return distinct.map((corner) => ({ corner, point: points[corner], loop: null }));
}

/** @param {number} point */
export const residueOf = (point) => data.points.residues?.[point] ?? "";

/**
 * The members under their headings.
 * @type {(members: Member[], loops: number) => Map<string, Member[]>}
 */
function underHeadings(members, loops) {
  /** @type {Map<string, Member[]>} */
  const groups = new Map();
  for (const member of members) {
    const heading = data.points.residues ? residueOf(member.point) : loops > 1 ? `Loop ${member.loop}` : "";
    const group = groups.get(heading) ?? [];
    groups.set(heading, group);
    if (!data.points.residues || group.every(({ point }) => point !== member.point)) group.push(member);
  }
  return groups;
}

/** @type {(members: Member[], loops: number) => string} */
function memberCount(members, loops) {
  const points = new Set(members.map(({ point }) => point));
  const count = counted(points.size, pointNoun);
  if (data.points.residues) return `${count} in ${counted(new Set([...points].map(residueOf)).size, "residue")}`;
  if (loops > 1) return `${count} in ${counted(loops, "loop")}`;
  return loops ? `${count}, in walking order` : count;
}

function listMembers() {
  const top = shownSides().at(-1);
  const [members, loops] = top ? [membersOf(top.shape), top.shape.walks.length] : [[], 0];
  const why = top ? "too large to list" : "no cycle is shown";
  byId("members-name").textContent = top?.role === "original" ? "Members of the original" : "Members";
  byId("member-count").textContent = members.length ? memberCount(members, loops) : why;
  byId("copying").hidden = !members.length;
  membersElement.replaceChildren();
  for (const [heading, group] of underHeadings(members.slice(0, MOST_MEMBERS_LISTED), loops)) {
    const list = append(membersElement, "ul", { role: "group", "aria-label": heading });
    if (heading) append(list, "li", { role: "presentation", class: "heading" }, heading);
    for (const { corner, point } of group) {
      const name = residueOf(point) ? nameOf(point).slice(residueOf(point).length + 1) : nameOf(point);
      append(list, "li", { role: "option", "data-corner": corner }, name);
    }
  }
  const rest = members.length - MOST_MEMBERS_LISTED;
  if (rest > 0) append(membersElement, "p", {}, `and ${grouped(rest)} more, which a copy has too`);
  membersElement.scrollTop = 0;
}

const memberOptions = () => [...membersElement.querySelectorAll("li[role=option]")];

/** @param {Element | null | undefined} option */
function markMember(option) {
  const last = membersElement.querySelector("#marked");
  last?.removeAttribute("id");
  last?.removeAttribute("aria-selected");
  option?.setAttribute("id", "marked");
  option?.setAttribute("aria-selected", "true");
  option?.scrollIntoView({ block: "nearest" });
  Object.assign(state, { marked: option ? Number(option.getAttribute("data-corner")) : null, pointer: null });
  changed();
}

/** @param {KeyboardEvent} event */
function stepThroughMembers(event) {
  const rows = { ...ROW_STEPS, ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (event.key === "Escape") markMember(null);
  if (!rows) return;
  event.preventDefault();
  const options = memberOptions();
  markMember(options[clamp(options.findIndex(({ id }) => id === "marked") + rows, 0, options.length - 1)]);
}

export function showMembers() {
  onChange(listMembers, () => [state.chosen, state.layers.result, state.layers.original]);
  membersElement.addEventListener("keydown", stepThroughMembers);
  membersElement.addEventListener("click", ({ target }) => {
    markMember(target instanceof Element && target.id !== "marked" ? target.closest("li[role=option]") : null);
  });
}
