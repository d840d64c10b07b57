// tsfx's time windows.

import { invalidOption } from "../../src/authoring.js";
import { Clock } from "../../src/time/clock.js";
import { DAY, dateOf, partsOf } from "../../src/time/dates.js";
import type { Duration } from "../../src/time/duration.js";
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
export function cutWindows(times: Float64Array, windowing: Windowing, clock: Clock): TimeWindow[] {
  checkOnCalendar(times[0]);
  checkOnCalendar(times[times.length - 1]);
  const { startOf, endOf } = boundsFrom(times[0], windowing, clock);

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

type Bound = (number: number) => number;

/** The bounds of each window, counted from the one that starts at `first` rounded down. */
function boundsFrom(
  first: number,
  { every, period, offset }: Windowing,
  clock: Clock,
): { startOf: Bound; endOf: Bound } {
  const { zone } = clock;
  if (!isCalendar(every)) {
    const origin = clock.shift(roundDown(first, every), offset);
    const startOf: Bound = (number) => origin + number * every.amount;
    return { startOf, endOf: (number) => clock.shift(startOf(number), period) };
  }
  // These are local times, so that an offset of "9h" is nine o'clock on every day.
  const local = Clock.UTC;
  const anchor = roundDown(zone.toLocal(first), every);
  // Each bound is counted from the anchor, and months before the offset, so that no short month leaves a gap.
  const isMonthly = every.unit === "months";
  const localStart: Bound = (number) =>
    isMonthly
      ? local.shift(local.shift(anchor, every, number), offset)
      : local.shift(local.shift(anchor, offset), every, number);
  const localEnd: Bound = (number) =>
    isMonthly && period.unit === "months"
      ? local.shift(local.shift(local.shift(anchor, every, number), period), offset)
      : local.shift(localStart(number), period);
  const toInstant = (time: number): number => (clock.timeZone === undefined ? time : zone.toInstant(time));
  const startOf: Bound = (number) => toInstant(localStart(number));
  return {
    startOf,
    endOf: (number) => (isCalendar(period) ? toInstant(localEnd(number)) : startOf(number) + period.amount),
  };
}

function isCalendar({ unit, countsDays }: Duration): boolean {
  return unit === "months" || countsDays === true;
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
