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

/** Rows and a duration cannot be compared, and then the first counts. */
export function longerDelay(a: LabelDelay, b: LabelDelay): LabelDelay {
  if (a === undefined || b === undefined) return a ?? b;
  if (b === Number.POSITIVE_INFINITY) return b;
  return typeof a === typeof b && sizeOf(b) > sizeOf(a) ? b : a;
}

/** What the options and the data's own mark say of a step's target. */
export function markOfTarget(
  { target, labelDelay, groupBy }: Pick<Settings, "target" | "labelDelay" | "groupBy">,
  marks: LabelMarks,
): LabelMark {
  const mark = target === undefined ? undefined : marks.get(target);
  return {
    delay: longerDelay(labelDelay, mark?.delay),
    groupBy: mark?.groupBy.length ? mark.groupBy : groupBy,
  };
}

export function rowTimes(table: Table, { time, clock }: Timekeeping): Float64Array {
  return time === undefined ? Float64Array.from(indices(table.length)) : table.times(time, false, clock);
}

/** No label is known at its own time. One that lies more rows ahead than its group has is never known. */
export function labelTiming(table: Table, { delay, groupBy }: LabelMark, keeping: Timekeeping): LabelTiming {
  const now = rowTimes(table, keeping);
  if (delay === undefined) return { now, knownAt: now.map(justAfter) };
  const knownAt = new Float64Array(table.length).fill(Number.POSITIVE_INFINITY);
  if (typeof delay === "string") {
    if (keeping.time === undefined) return { now, knownAt };
    const wait = toDuration(delay);
    return { now, knownAt: now.map((time) => keeping.clock.shift(time, wait)) };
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
