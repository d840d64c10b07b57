// Where each indicator's columns lie among all of them, and which indicators the chosen outputs need.

import { keepsAny, type StepOptions } from "../../../src/authoring.js";
import type { Indicator } from "./indicator.js";
import { MOMENTUM } from "./momentum.js";
import { RETURNS } from "./returns.js";
import { TREND } from "./trend.js";
import { VOLATILITY } from "./volatility.js";
import { VOLUME } from "./volume.js";

const INDICATORS = Object.entries({ ...VOLUME, ...VOLATILITY, ...TREND, ...MOMENTUM, ...RETURNS });

export const COLUMNS: readonly string[] = INDICATORS.flatMap(([, { columns }]) => Object.keys(columns));

/** For each of `COLUMNS`, the bar of its first value. */
export const FIRST_BARS: readonly number[] = INDICATORS.flatMap(([, { columns }]) => Object.values(columns));

export interface WantedIndicator {
  readonly name: string;
  readonly indicator: Indicator;
  /** Its columns are those from `start` up to `end`. */
  readonly start: number;
  readonly end: number;
}

export function wantedIndicators(options: StepOptions): WantedIndicator[] {
  return INDICATORS.flatMap(([name, indicator]) => {
    const columns = Object.keys(indicator.columns);
    const start = COLUMNS.indexOf(columns[0]);
    const isNeeded = keepsAny(options, columns);
    return isNeeded ? [{ name, indicator, start, end: start + columns.length }] : [];
  });
}

export function warmUpBars(options: StepOptions): number {
  return 1 + Math.max(0, ...FIRST_BARS.filter((_, at) => keepsAny(options, [COLUMNS[at]])));
}
