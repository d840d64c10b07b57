// The three ways in which rows close bars.

import { arrivesInOrder, type RowBatch, type Schedule, timeOrder } from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { showInstant } from "../../src/time/instant.js";
import { type BarCloser, extend, type OpenBar, type Prices } from "./bar-builder.js";
import type { BarClock } from "./bar-clock.js";

/** How far inside its own span a bar that is stamped with its end is taken to lie: half a microsecond. */
const JUST_BEFORE = 2 ** -11;

/** The end of the bar that all groups have open, where they close together. */
export type CommonBar = { end: number; closedUntil: number };

export interface Work {
  readonly batch: RowBatch<OpenBar, CommonBar>;
  readonly prices: Prices;
  readonly closer: BarCloser;
}

/** The input's order if every group's rows are in time order there, so that no cut can reorder the bars. */
function workingOrder(schedule: Schedule, length: number): Int32Array | undefined {
  return arrivesInOrder(schedule) ? undefined : timeOrder(schedule, length);
}

export function consolidateBySize(
  { batch, prices, closer }: Work,
  part: "rows" | "volume",
  size: number,
): void {
  const { schedule, table, times } = batch;
  const bars = schedule.groups.map(batch.stateOf);
  const order = workingOrder(schedule, table.length);
  for (let at = 0; at < table.length; at++) {
    const row = order ? order[at] : at;
    const code = schedule.codes ? schedule.codes[row] : 0;
    const bar = bars[code];
    extend(bar, prices, row);
    bar.end = times[row];
    if (bar[part] >= size) closer.close(bar, schedule.groups[code], row);
  }
}

export function consolidateByTime(
  work: Work,
  clock: BarClock,
  isStampedAtEnd: boolean,
  closesTogether: boolean,
): void {
  const { batch, prices, closer } = work;
  const { schedule, table, times } = batch;
  const { groups, codes } = schedule;
  const bars = groups.map(batch.stateOf);
  const order = closesTogether ? timeOrder(schedule, table.length) : workingOrder(schedule, table.length);
  for (let at = 0; at < table.length; at++) {
    const row = order ? order[at] : at;
    const code = codes ? codes[row] : 0;
    const bar = bars[code];
    let time = isStampedAtEnd
      ? times[row] - Math.max(JUST_BEFORE, Math.abs(times[row]) * Number.EPSILON)
      : times[row];
    // A flushed row whose span has closed for all groups goes into the one that is open.
    if (batch.isFlush) time = Math.max(time, batch.shared.closedUntil);
    if (closesTogether) closeAllBy(time, row, work, clock);
    else if (bar.end <= time) closer.closeBy(time, bar, groups[code], row);
    if (!clock.covers(time)) continue;
    if (bar.rows === 0) bar.end = clock.endAfter(time);
    extend(bar, prices, row);
    if (isStampedAtEnd && !closesTogether && bar.end <= times[row]) closer.close(bar, groups[code], row);
  }
}

/** One span at a time, so that the bars come out in time order. */
function closeAllBy(time: number, row: number, { batch, closer }: Work, clock: BarClock): void {
  const { shared: common, partition } = batch;
  if (time < common.closedUntil) {
    const reason = `${showInstant(time)} is late: the bars up to ${showInstant(common.closedUntil)} have closed for all groups. Send all groups' rows in time order.`;
    throw new NopeekError("TIME_ORDER", reason, { column: partition.settings.time, row });
  }
  // A state in which each group closed its own bars has open ones, but no common end.
  if (common.end === Number.POSITIVE_INFINITY)
    for (const group of partition.list())
      if (batch.stateOf(group).end < common.end) common.end = batch.stateOf(group).end;
  while (common.end <= time) {
    let nextEnd = Number.POSITIVE_INFINITY;
    for (const group of partition.list()) {
      const bar = batch.stateOf(group);
      closer.closeBy(common.end, bar, group, row);
      if (bar.end < nextEnd) nextEnd = bar.end;
    }
    common.closedUntil = common.end;
    common.end = nextEnd;
  }
  if (common.end === Number.POSITIVE_INFINITY) common.end = clock.endAfter(time);
}
