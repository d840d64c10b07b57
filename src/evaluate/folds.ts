// Where walk-forward folds begin and end.
import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { countBelow, countUpTo } from "../math/sorted.js";
import { custom, duration } from "../options/declare.js";
import { count } from "../options/option.js";
import type { ParsedOptions } from "../options/parse.js";
import type { Clock } from "../time/clock.js";
import { toDuration } from "../time/duration.js";

const SPAN = 'a number of times, or a duration such as "30d"';

export const FOLD_OPTIONS = {
  /** The number of test periods. They follow each other up to the last label. Default 5. */
  folds: count("The number of test periods.", { default: 5 }),
  /** The length of a test period, in distinct times or as a duration. By default, one part in `folds + 1`. */
  testSize: custom("The length of a test period.", SPAN, v.union([count(""), duration]), {
    optional: true,
  }),
  /** The length of a training period that slides. Without it, training expands from the first row. */
  trainSize: custom("The length of a sliding training period.", SPAN, v.union([count(""), duration]), {
    optional: true,
  }),
  /** What is left out between training and test. It is at least the label's delay. */
  gap: custom(
    "What is left out between training and test.",
    SPAN,
    v.union([count("", { min: 0 }), duration]),
    {
      optional: true,
    },
  ),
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

/** `moments` are the distinct times up to the last label, and `times` the time of every row. Both rise. */
export function planFolds(
  moments: Float64Array,
  times: Float64Array,
  { folds, testSize, trainSize, gap = 0 }: ParsedOptions<typeof FOLD_OPTIONS>,
  delays: readonly Span[],
  clock: Clock,
): Fold[] {
  const last = moments[moments.length - 1];
  const back = (position: number, span: Span): number => {
    if (typeof span === "number") return position - span;
    if (position < moments.length)
      return countBelow(moments, clock.shift(moments[position], toDuration(span), -1));
    return countUpTo(moments, clock.shift(last, toDuration(span), -1));
  };
  const rowAt = (position: number): number =>
    position < moments.length ? countBelow(times, moments[position]) : countUpTo(times, last);

  const planned: Fold[] = [];
  for (let testEnd = moments.length; planned.length < folds; ) {
    const testStart = Math.min(
      testEnd - 1,
      back(testEnd, testSize ?? Math.floor(moments.length / (folds + 1))),
    );
    const trainEnd = Math.min(...[gap, ...delays].map((span) => back(testStart, span)));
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
