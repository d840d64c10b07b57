// Finds the times that a batch's groups lack.
import type { Group, RowBatch } from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import type { Clock } from "../../src/time/clock.js";
import { partsOf } from "../../src/time/dates.js";
import { showInstant } from "../../src/time/instant.js";
import {
  endsMonth,
  localDate,
  MONTH_END,
  type Spacing,
  stepAlong,
  stepsBetween,
} from "../../src/time/spacing.js";

/** The absent times between a row and the one before it in its group. */
export interface Gap {
  readonly group: Group;
  /** The row after the gap, and its time. */
  readonly row: number;
  readonly to: number;
  /** The row before it, or -1 if that came in an earlier call, and its time. */
  readonly previousRow: number;
  readonly from: number;
  readonly count: number;
  /** For steps of months: the day of the month that the series had kept up to the gap. */
  readonly day: number;
}

/** What is known of a group's rows so far. */
export type Progress = { lastTime: number; day: number };

/** In the order of their rows. It advances each group's `day`. Throws if they lack more than `maxRows` rows in all. */
export function findGaps(
  { schedule: { groups, bounds, order }, times, stateOf }: RowBatch<Progress, unknown>,
  spacing: Spacing,
  clock: Clock,
  maxRows: number,
): Gap[] {
  const gaps: Gap[] = [];
  for (const [code, group] of groups.entries()) {
    const state = stateOf(group);
    let from = state.lastTime;
    let previousRow = -1;
    for (let at = bounds[code]; at < bounds[code + 1]; at++) {
      const row = order ? order[at] : at;
      const to = times[row];
      const count = Number.isNaN(from) ? 0 : countAbsent(spacing, from, to, clock);
      if (count > 0) gaps.push({ group, row, to, previousRow, from, count, day: state.day });
      if (spacing.unit === "months") state.day = dayKept(state.day, localDate(to, clock));
      from = to;
      previousRow = row;
    }
  }
  const total = gaps.reduce((sum, { count }) => sum + count, 0);
  if (total <= maxRows) return gaps.sort((a, b) => a.row - b.row);
  const { from, to, row } = gaps.reduce((a, b) => (b.count > a.count ? b : a));
  const reason = `it would insert ${total} rows, and the longest gap is from ${showInstant(from)} to ${showInstant(to)}. Check the times and "every", or raise "maxRows".`;
  throw new NopeekError("INVALID_DATA", reason, { row });
}

/** A row stands for the nearest step, so one that is a little late leaves no gap. */
function countAbsent(spacing: Spacing, from: number, to: number, clock: Clock): number {
  const steps = stepsBetween(spacing, from, to, clock);
  if (spacing.unit !== "weekdays" || steps === 0) return steps - 1;
  // A row on a weekend does not stand for the Friday before it.
  const isShort = localDate(stepAlong(spacing, from, steps, clock), clock) < localDate(to, clock);
  return isShort ? steps : steps - 1;
}

export function absentTimes(gap: Gap, spacing: Spacing, clock: Clock): number[] {
  const { from, count } = gap;
  const own = spacing.unit === "months" ? { ...spacing, day: dayOfMonth(gap, clock) } : spacing;
  return Array.from({ length: count }, (_, step) => stepAlong(own, from, step + 1, clock));
}

/** The end of a short month may stand for any later day, which the earlier rows or the other side of the gap must tell. */
function dayOfMonth({ from, to, day }: Gap, clock: Clock): number {
  const [first, second] = [localDate(from, clock), localDate(to, clock)];
  if (!endsMonth(first)) return partsOf(first).day;
  return endsMonth(second) ? dayKept(day, second) : Math.max(partsOf(first).day, partsOf(second).day);
}

/** A series on the 30th stays on it through 29 February and 30 April. */
function dayKept(before: number, date: number): number {
  const { day } = partsOf(date);
  if (!endsMonth(date)) return day;
  return day > before ? MONTH_END : before;
}
