// The range of values that the diagram and the barcode span.

import { rounded } from "./dom.js";
import { clamp } from "./vectors.js";

/** @import { Item } from "./types.d.ts" */

/** @typedef {{ low: number, high: number, essential: boolean }} Axis Bars that never die end at `high`. */

/**
 * Spans the bars of some items. It starts at 0 unless that would leave half of it empty.
 * @param {Item[]} among
 * @returns {Axis}
 */
export function axisSpanning(among) {
  const ends = among.flatMap(({ birth, death }) => (birth === undefined ? [] : [birth, death ?? birth]));
  const least = ends.reduce((a, b) => Math.min(a, b), ends[0] ?? 0);
  const most = ends.reduce((a, b) => Math.max(a, b), ends[0] ?? 1);
  const low = least >= 0 && (least < most / 2 || least === most) ? 0 : least - (most - least || 1) / 20;
  const essential = among.some((item) => item.death === null);
  return { low, high: most + (most - low || 1) * (essential ? 0.15 : 0.05), essential };
}

/**
 * How far along an axis a value lies, from 0 to 1.
 * @type {(axis: Axis, value: number | null) => number}
 */
export const along = ({ low, high }, value) => (value === null ? 1 : clamp((value - low) / (high - low), 0, 1));

/**
 * The greatest of 1, 2 and 5 times a power of ten that is no more than a value.
 * @param {number} value
 */
export function roundBelow(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((factor) => factor * power <= value) ?? 1);
}

/**
 * Round values on an axis, with their texts, of which so many characters have room.
 * @type {(axis: Axis, characters: number) => { share: number, text: string }[]}
 */
export function ticksOf(axis, characters) {
  const span = axis.high - axis.low;
  const last = axis.low + span * (axis.essential ? 0.88 : 1);
  for (let step = roundBelow(span / 4); ; step = roundBelow(2.6 * step)) {
    const values = Array.from({ length: 11 }, (_, at) => (Math.ceil(axis.low / step) + at) * step);
    const shown = values.filter((value) => value <= last);
    const ticks = shown.map((value) => ({ share: along(axis, value), text: rounded(value, 12) }));
    const widest = Math.max(0, ...ticks.map(({ text }) => text.length));
    if (ticks.length < 2 || ((widest + 2) * span) / step <= characters || !(step < span)) {
      return axis.essential ? [...ticks, { share: 1, text: "∞" }] : ticks;
    }
  }
}
