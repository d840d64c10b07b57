// What the options of Rolling say about where its window lies.
import type { Lag } from "../../src/authoring.js";
import { shiftLabel, shiftRows } from "../common/shift.js";
import { rowsNeeded, type WindowFunction } from "./window-functions.js";

export interface RollingOptions {
  readonly window: number | string;
  readonly minPeriods?: number;
  readonly shift?: number | string;
  readonly every?: number | string;
  readonly includeCurrent?: boolean;
  readonly functions: readonly WindowFunction[];
  readonly quantile: number;
}

export function minPeriodsOf({ window, minPeriods }: RollingOptions): number {
  return minPeriods ?? (typeof window === "number" ? window : 1);
}

export function isTimed({ window, every }: RollingOptions): boolean {
  return typeof window === "string" || typeof every === "string";
}

export function leastLagOf({ shift, includeCurrent }: RollingOptions): Lag {
  return shift || (includeCurrent === false ? 1 : 0);
}

export function checkPlacement(options: RollingOptions): string | undefined {
  const { window, shift, every, includeCurrent, functions } = options;
  if (every !== undefined && typeof window === "string")
    return 'with "every", "window" is the number of rows to take, and no duration.';
  if (shift && isTimed(options) !== (typeof shift === "string"))
    return '"shift" must be a duration where "window" or "every" is one, and otherwise a number of rows.';
  if (every !== undefined && includeCurrent === false && !shift)
    return `with "every", leave this row out by "shift": ${JSON.stringify(every)}.`;
  if (typeof window === "string" && leastLagOf(options) !== 0 && functions.includes("rank"))
    return '"rank" needs this row in its window of time.';
  return undefined;
}

export function nameOf(options: RollingOptions): string {
  const { window, shift, every, includeCurrent } = options;
  const end = includeCurrent === false && !shift ? "_before" : shiftLabel(options);
  return `rolling_${window}${every === undefined ? "" : `_every_${every}`}${end}`;
}

export function warmUpOf(options: RollingOptions): number {
  const { every, functions } = options;
  const minPeriods = minPeriodsOf(options);
  const shift = shiftRows({ shift: leastLagOf(options) });
  if (shift === 0 && every === undefined) return rowsNeeded(functions, minPeriods);
  const isZeroAtFirst = (what: WindowFunction): boolean =>
    what === "count" || what === "distinct" || (what === "sum" && minPeriods === 0);
  if (functions.every(isZeroAtFirst)) return 1;
  return shift + (rowsNeeded(functions, minPeriods) - 1) * shiftRows({ shift: every ?? 1 }) + 1;
}
