// The series of one column, as plain data that can be cut up and handed out.

import { locate } from "../../src/errors.js";
import { presentValues } from "../../src/math/statistics.js";
import { fillRow, type Output } from "./calculator.js";
import { Series } from "./series.js";

/** The positions from `from` up to `to` of the values. `row` is the input row of the first, for errors. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly row: number;
}

export interface SeriesSet {
  readonly column: string;
  /** By id and time, with NaN for every missing value. */
  readonly values: Float64Array;
  readonly times: Float64Array | undefined;
  readonly segments: readonly Stretch[];
}

/** Writes a row of `features` for each series. */
export function fillSeries(
  set: SeriesSet,
  outputs: readonly Output[],
  features: readonly Float64Array[],
  afterEach?: () => void,
): void {
  for (const [position, segment] of set.segments.entries()) {
    try {
      fillRow(seriesOf(set, segment), outputs, features, position);
    } catch (error) {
      throw locate(error, { column: set.column, row: segment.row });
    }
    afterEach?.();
  }
}

/** The series from `start` up to `end`, with a copy of their values alone. */
export function someSeries(
  { column, values, times, segments }: SeriesSet,
  start: number,
  end: number,
): SeriesSet {
  const chosen = segments.slice(start, end);
  const first = chosen.reduce((least, { from }) => Math.min(least, from), values.length);
  const last = chosen.reduce((most, { to }) => Math.max(most, to), 0);
  return {
    column,
    values: values.slice(first, last),
    times: times?.slice(first, last),
    segments: chosen.map(({ from, to, row }) => ({ from: from - first, to: to - first, row })),
  };
}

function seriesOf(set: SeriesSet, { from, to }: Stretch): Series {
  const values = set.values.subarray(from, to);
  const times = set.times?.subarray(from, to);
  if (!values.includes(Number.NaN)) return new Series(values, times);
  const presentTimes = times?.filter((_, at) => !Number.isNaN(values[at]));
  return new Series(presentValues(values), presentTimes);
}
