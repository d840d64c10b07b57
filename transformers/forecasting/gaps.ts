// Finds the times that a batch's groups lack.
import type { Group, RowBatch } from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import type { Clock } from "../../src/time/clock.js";
import { partsOf } from "../../src/time/dates.js";
import { showInstant } from "../../src/time/instant.js";
import { localDate, MONTH_END, type Spacing, stepAlong, stepsBetween } from "../../src/time/spacing.js";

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
}

/** In the order of their rows. Throws if they lack more than `maxRows` rows in all. */
export function findGaps(
  { schedule: { groups, bounds, order }, times, stateOf }: RowBatch<{ lastTime: number }, unknown>,
  spacing: Spacing,
  clock: Clock,
  maxRows: number,
): Gap[] {
  const gaps: Gap[] = [];
  for (const [code, group] of groups.entries()) {
    let from = stateOf(group).lastTime;
    let previousRow = -1;
    for (let at = bounds[code]; at < bounds[code + 1]; at++) {
      const row = order ? order[at] : at;
      const to = times[row];
      const count = Number.isNaN(from) ? 0 : countAbsent(spacing, from, to, clock);
      if (count > 0) gaps.push({ group, row, to, previousRow, from, count });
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

export function absentTimes({ from, to, count }: Gap, spacing: Spacing, clock: Clock): number[] {
  const own = spacing.unit === "months" ? { ...spacing, day: dayOfMonth(from, to, clock) } : spacing;
  return Array.from({ length: count }, (_, step) => stepAlong(own, from, step + 1, clock));
}

/** The end of a short month may stand for any later day, which only the other side of the gap can tell. */
function dayOfMonth(from: number, to: number, clock: Clock): number {
  const [first, second] = [localDate(from, clock), localDate(to, clock)];
  const endsMonth = (date: number): boolean => partsOf(date + 1).day === 1;
  if (!endsMonth(first)) return partsOf(first).day;
  return endsMonth(second) ? MONTH_END : Math.max(partsOf(first).day, partsOf(second).day);
}
