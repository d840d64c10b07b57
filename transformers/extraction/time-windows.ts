// tsfx's time windows, in UTC.

import { invalidOption } from "../../src/authoring.js";
import { DAY, dateOf, partsOf } from "../../src/time/dates.js";
import { addDuration, type Duration } from "../../src/time/duration.js";
import { checkOnCalendar } from "../../src/time/zone.js";
import { firstWhere } from "./numerics/arrays.js";

export interface Windowing {
  readonly every: Duration;
  readonly period: Duration;
  readonly offset: Duration;
}

/** The span `[start, end)`, and the positions from `from` up to `to` whose times lie in it. */
export interface TimeWindow {
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: number;
}

/** The windows that hold any of the rising times, in order. Empty ones are jumped over, however many. */
export function cutWindows(times: Float64Array, { every, period, offset }: Windowing): TimeWindow[] {
  checkOnCalendar(times[0]);
  checkOnCalendar(times[times.length - 1]);
  const anchor = roundDown(times[0], every);
  const isCalendar = every.unit === "months";
  // Each bound is counted from the anchor, and months before the offset, so that no short month leaves a gap.
  const startOf = (number: number): number =>
    isCalendar
      ? addDuration(addDuration(anchor, every, number), offset)
      : addDuration(addDuration(anchor, offset), every, number);
  const endOf = (number: number): number =>
    isCalendar && period.unit === "months"
      ? addDuration(addDuration(addDuration(anchor, every, number), period), offset)
      : addDuration(startOf(number), period);

  const windows: TimeWindow[] = [];
  let number = -firstNumber(0, (back) => startOf(-back) <= times[0]);
  for (let from = 0; from < times.length; ) {
    const start = startOf(number);
    const end = endOf(number);
    from = firstWhere(from, times.length, (at) => times[at] >= start);
    const to = firstWhere(from, times.length, (at) => times[at] >= end);
    if (to > from) windows.push({ start, end, from, to });
    if (from < times.length) number = firstNumber(number + 1, (later) => endOf(later) > times[from]);
  }
  return windows;
}

/** Fixed lengths count from 1970, and months from the year 0, as in tsfx: `3y` starts in 2001, 2004, …. */
function roundDown(instant: number, { unit, amount }: Duration): number {
  if (unit === "milliseconds") return Math.floor(instant / amount) * amount;
  const { year, month } = partsOf(Math.floor(instant / DAY));
  return dateOf(0, Math.floor((12 * year + month - 1) / amount) * amount + 1, 1) * DAY;
}

/** The first number from `least` on for which a test holds that stays true from there on. */
function firstNumber(least: number, holds: (number: number) => boolean): number {
  let reach = 0;
  for (; !holds(least + reach); reach = 2 * reach + 1) {
    if (!Number.isSafeInteger(least + 2 * reach + 1)) {
      throw invalidOption('there are too many windows to count. Make "every" longer or "offset" shorter.');
    }
  }
  return firstWhere(least, least + reach, holds);
}
