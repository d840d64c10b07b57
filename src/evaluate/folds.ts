// Where walk-forward folds begin and end, and which labels are known by then.
import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { countBelow, countUpTo } from "../math/sorted.js";
import { custom, fixedDuration } from "../options/declare.js";
import { count } from "../options/option.js";
import type { ParsedOptions } from "../options/parse.js";
import { fixedMilliseconds } from "../time/duration.js";

const SPAN = 'a number of times, or a duration such as "30d"';

export const FOLD_OPTIONS = {
  /** The number of test periods. They follow each other up to the last label. Default 5. */
  folds: count("The number of test periods.", { default: 5 }),
  /** The length of a test period, in distinct times or as a duration. By default, one part in `folds + 1`. */
  testSize: custom("The length of a test period.", SPAN, v.union([count(""), fixedDuration]), {
    optional: true,
  }),
  /** The length of a training period that slides. Without it, training expands from the first row. */
  trainSize: custom("The length of a sliding training period.", SPAN, v.union([count(""), fixedDuration]), {
    optional: true,
  }),
  /** The label's horizon, which is left out before each test period. By default a step's `labelDelay`, or 0. */
  gap: custom("The label's horizon.", SPAN, v.union([count("", { min: 0 }), fixedDuration]), {
    optional: true,
  }),
};

/** A number of distinct times, or a duration. */
export type Span = number | string;

/** Positions among rows in time order. Each period runs up to its end, but without it. */
export interface Fold {
  readonly trainStart: number;
  readonly trainEnd: number;
  readonly testStart: number;
  readonly testEnd: number;
}

/** `moments` are the distinct times up to the last label, and `clock` the time of every row. Both rise. */
export function planFolds(
  moments: Float64Array,
  clock: Float64Array,
  { folds, testSize, trainSize, gap = 0 }: ParsedOptions<typeof FOLD_OPTIONS>,
): Fold[] {
  const last = moments[moments.length - 1];
  const back = (position: number, span: Span): number => {
    if (typeof span === "number") return position - span;
    if (position < moments.length) return countBelow(moments, moments[position] - fixedMilliseconds(span));
    return countUpTo(moments, last - fixedMilliseconds(span));
  };
  const rowAt = (position: number): number =>
    position < moments.length ? countBelow(clock, moments[position]) : countUpTo(clock, last);

  const planned: Fold[] = [];
  for (let testEnd = moments.length; planned.length < folds; ) {
    const testStart = Math.min(
      testEnd - 1,
      back(testEnd, testSize ?? Math.floor(moments.length / (folds + 1))),
    );
    const trainEnd = back(testStart, gap);
    if (testStart < 1 || trainEnd < 1) {
      const reason = `${moments.length} times up to the last label leave no training rows for the first of ${folds} folds. Lower "folds", "testSize" or "gap".`;
      throw new NopeekError("INVALID_DATA", reason);
    }
    const trainStart = trainSize === undefined ? 0 : Math.max(0, back(trainEnd, trainSize));
    planned.unshift({
      trainStart: rowAt(trainStart),
      trainEnd: rowAt(trainEnd),
      testStart: rowAt(testStart),
      testEnd: rowAt(testEnd),
    });
    testEnd = testStart;
  }
  return planned;
}

/** Rows in time order. */
export interface Labelled {
  readonly clock: Float64Array;
  readonly groups: Int32Array;
  readonly labels: Float64Array;
  /** The time from which each label is known. */
  readonly knownAt: Float64Array;
}

/** For each row, the latest label of its group from an earlier time that was known by then; NaN if none. */
export function lastKnownLabels({ clock, groups, labels, knownAt }: Labelled): Float64Array {
  const queues: { rows: number[]; next: number; latest: number }[] = [];
  return clock.map((now, row) => {
    queues[groups[row]] ??= { rows: [], next: 0, latest: Number.NaN };
    const queue = queues[groups[row]];
    queue.rows.push(row);
    for (let first = queue.rows[queue.next]; clock[first] < now && knownAt[first] <= now; ) {
      if (!Number.isNaN(labels[first])) queue.latest = labels[first];
      first = queue.rows[++queue.next];
    }
    return queue.latest;
  });
}
