// When the labels of a table become known.
import type { LabelDelay, LabelMark, LabelMarks } from "../frame/marks.js";
import type { Table } from "../frame/table.js";
import { indices } from "../math/random.js";
import type { Settings } from "../options/settings.js";
import { MEAN_MONTH } from "../time/dates.js";
import { toDuration } from "../time/duration.js";
import { arrange } from "./arrangement.js";

export type Timekeeping = Pick<Settings, "time" | "clock">;

/** By row: when it comes, and from when its label is known. Without `time`, both count rows. */
export interface LabelTiming {
  readonly now: Float64Array;
  readonly knownAt: Float64Array;
}

/** Rows, or about the milliseconds: good enough to order two delays of one kind. */
export function sizeOf(delay: number | string): number {
  if (typeof delay === "number") return delay;
  const { unit, amount } = toDuration(delay);
  return unit === "months" ? amount * MEAN_MONTH : amount;
}

/** The longer of two delays of one kind. */
export function longerDelay(a: LabelDelay, b: LabelDelay): LabelDelay {
  if (a === undefined || b === undefined) return a ?? b;
  return typeof a === typeof b && sizeOf(b) > sizeOf(a) ? b : a;
}

export function delaysOf({ delay, alsoAfter }: LabelMark): (number | string)[] {
  return [delay ?? [], alsoAfter ?? []].flat();
}

/** Known once all the labels are. Rows and a duration cannot be compared, so both are kept. */
export function latestMark(marks: readonly LabelMark[]): LabelMark {
  const delays = marks.flatMap(delaysOf);
  const rows = delays.filter((delay) => typeof delay === "number").reduce(longerDelay, undefined);
  const wait = delays.filter((delay) => typeof delay === "string").reduce(longerDelay, undefined);
  const groupBy = marks.find((mark) => mark.groupBy.length > 0)?.groupBy ?? [];
  if (rows === undefined || typeof wait !== "string") return { delay: rows ?? wait, groupBy };
  return { delay: rows, alsoAfter: wait, groupBy };
}

/** What the options and the data's own mark say of a step's target. */
export function markOfTarget(
  { target, labelDelay, groupBy }: Pick<Settings, "target" | "labelDelay" | "groupBy">,
  marks: LabelMarks,
): LabelMark {
  const mark = target === undefined ? undefined : marks.get(target);
  const stated = { delay: labelDelay, groupBy };
  return mark ? latestMark([mark, stated]) : stated;
}

export function rowTimes(table: Table, { time, clock }: Timekeeping): Float64Array {
  return time === undefined ? Float64Array.from(indices(table.length)) : table.times(time, false, clock);
}

/** No label is known at its own time. One that lies more rows ahead than its group has is never known. */
export function labelTiming(table: Table, mark: LabelMark, keeping: Timekeeping): LabelTiming {
  const { now, knownAt } = timingAfterDelay(table, mark, keeping);
  if (mark.alsoAfter === undefined || keeping.time === undefined) return { now, knownAt };
  const waited = keeping.clock.shiftAll(now, toDuration(mark.alsoAfter));
  return { now, knownAt: knownAt.map((time, row) => Math.max(time, waited[row])) };
}

/** Of a mark's two delays, the one that decides for most rows. */
export function decidingDelay(table: Table, mark: LabelMark, keeping: Timekeeping): LabelDelay {
  if (mark.alsoAfter === undefined) return mark.delay;
  const byRows = timingAfterDelay(table, mark, keeping).knownAt;
  const later = labelTiming(table, mark, keeping).knownAt.filter((time, row) => time > byRows[row]);
  return later.length > table.length / 2 ? mark.alsoAfter : mark.delay;
}

function timingAfterDelay(table: Table, { delay, groupBy }: LabelMark, keeping: Timekeeping): LabelTiming {
  const now = rowTimes(table, keeping);
  if (delay === undefined) return { now, knownAt: now.map(justAfter) };
  const knownAt = new Float64Array(table.length).fill(Number.POSITIVE_INFINITY);
  if (typeof delay === "string") {
    if (keeping.time === undefined) return { now, knownAt };
    return { now, knownAt: keeping.clock.shiftAll(now, toDuration(delay)) };
  }
  const ordering = { ...keeping, groupBy: groupBy.filter((name) => table.has(name)) };
  const { bounds, order = indices(table.length) } = arrange(table, ordering);
  for (let code = 0; code + 1 < bounds.length; code++) {
    for (let at = bounds[code]; at + delay < bounds[code + 1]; at++)
      knownAt[order[at]] = Math.max(now[order[at + delay]], justAfter(now[order[at]]));
  }
  return { now, knownAt };
}

function justAfter(time: number): number {
  return time + Math.max(Math.abs(time) * Number.EPSILON, Number.MIN_VALUE);
}
