// Where each part's columns lie among all of them, and which parts a options of outputs needs.

import { keepsAny } from "../../../src/authoring.js";
import type { StepOptions } from "../../../src/step/definition.js";
import { MOMENTUM } from "./momentum.js";
import type { Part } from "./part.js";
import { RETURNS } from "./returns.js";
import { TREND } from "./trend.js";
import { VOLATILITY } from "./volatility.js";
import { VOLUME } from "./volume.js";

const PARTS = Object.entries({ ...VOLUME, ...VOLATILITY, ...TREND, ...MOMENTUM, ...RETURNS });

export const COLUMNS: readonly string[] = PARTS.flatMap(([, { columns }]) => Object.keys(columns));

/** For each of `COLUMNS`, the bar of its first value. */
export const FIRST_BARS: readonly number[] = PARTS.flatMap(([, { columns }]) => Object.values(columns));

export interface PlacedPart {
  readonly name: string;
  readonly part: Part;
  /** Its columns are those from `start` up to `end`. */
  readonly start: number;
  readonly end: number;
}

export function wantedParts(options: StepOptions): PlacedPart[] {
  return PARTS.flatMap(([name, part]) => {
    const columns = Object.keys(part.columns);
    const start = COLUMNS.indexOf(columns[0]);
    const isNeeded = keepsAny(options, columns);
    return isNeeded ? [{ name, part, start, end: start + columns.length }] : [];
  });
}

export function warmUpBars(options: StepOptions): number {
  return 1 + Math.max(0, ...FIRST_BARS.filter((_, at) => keepsAny(options, [COLUMNS[at]])));
}
