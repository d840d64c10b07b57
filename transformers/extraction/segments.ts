// Sorts a table's rows by id and time, and cuts them into the series of a result's rows.

import { bucketRows, factorize, type Table } from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { gather } from "../../src/math/arrays.js";
import { Clock } from "../../src/time/clock.js";
import type { LongTable } from "./long-table.js";
import { cutWindows, type TimeWindow, type Windowing } from "./time-windows.js";

/** The positions from `from` up to `to` of the order. */
interface Segment {
  readonly from: number;
  readonly to: number;
  readonly window?: TimeWindow;
}

export interface Segmentation {
  /** The table's rows by id, in order of first appearance, and then by time. Ties keep their order. */
  readonly order: Int32Array;
  /** In that order. */
  readonly times: Float64Array | undefined;
  readonly segments: readonly Segment[];
}

export function segmentRows(
  { table, owners }: LongTable,
  ids: readonly string[],
  time: string | undefined,
  windowing: Windowing | undefined,
  clock = Clock.UTC,
): Segmentation {
  const { codes, count } = owners
    ? { codes: owners, count: owners[owners.length - 1] + 1 }
    : numberSeries(table, ids);
  const { order, bounds } = bucketRows(codes, count);
  const whole = Array.from({ length: count }, (_, code) => ({ from: bounds[code], to: bounds[code + 1] }));
  if (time === undefined) return { order, times: undefined, segments: whole };

  const instants = table.times(time, false, clock);
  for (const { from, to } of whole) sortByTime(order.subarray(from, to), instants);
  const times = inOrder(instants, order);
  if (!windowing) return { order, times, segments: whole };
  const segments = whole.flatMap(({ from, to }) =>
    cutWindows(times.subarray(from, to), windowing, clock).map((window) => ({
      from: from + window.from,
      to: from + window.to,
      window,
    })),
  );
  return { order, times, segments };
}

export function inOrder(column: Float64Array, order: Int32Array): Float64Array {
  const values = new Float64Array(order.length);
  gather(column, order, 0, order.length, values);
  return values;
}

/** A code for each row's combination of ids, in order of first appearance. */
function numberSeries(table: Table, ids: readonly string[]): { codes: Int32Array; count: number } {
  let series: { codes: Int32Array; count: number } = {
    codes: new Int32Array(table.length),
    count: Math.min(1, table.length),
  };
  for (const column of ids) {
    const own = factorize(table.raw(column));
    if (own.labels.includes(undefined)) {
      const row = own.codes.indexOf(own.labels.indexOf(undefined));
      throw new NopeekError("MISSING_GROUP", "the id is missing. Give the row one, or leave it out.", {
        column,
        row,
      });
    }
    const { codes, count } = series;
    const joint =
      count > 1 ? factorize(Float64Array.from(codes, (code, row) => own.codes[row] * count + code)) : own;
    series = { codes: joint.codes, count: joint.labels.length };
  }
  return series;
}

function sortByTime(rows: Int32Array, instants: Float64Array): void {
  let at = 1;
  while (at < rows.length && instants[rows[at - 1]] <= instants[rows[at]]) at++;
  if (at < rows.length) rows.sort((a, b) => instants[a] - instants[b] || a - b);
}
