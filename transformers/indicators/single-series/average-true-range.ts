import { defineFeature, option } from "../../../src/authoring.js";
import { warnOnBars } from "./bar-warning.js";
import {
  averageRange,
  averageRangeWarmUp,
  checkRange,
  createRangeWindows,
  RANGE_OPTIONS,
  trueRange,
  trueRangeWarmUp,
} from "./true-range.js";

/**
 * The true range is the maximum minus the minimum of a window of **one** column, and the output is its mean
 * over a second window. This is NitroFE's definition: it reads no highs and lows.
 *
 * Warm-up: the two windows' `minPeriods`, added up; 4 rows by default.
 *
 * Missing values: a missing row has no true range, and the mean covers those that exist.
 *
 * @example
 * const atr = new AverageTrueRange({ trueRangeLookback: 2, averageTrueRangeSpan: 2 });
 * atr.fit([1, 3, 7, 6]).column("value__atr_2"); // => [NaN, 2, 3, 2.5]
 */
export class AverageTrueRange extends defineFeature({
  type: "AverageTrueRange",
  summary: "The mean range of a window of one column (ATR).",
  options: {
    ...RANGE_OPTIONS,
    returnTrueRange: option.flag("Writes the true range itself.", { default: false }),
  },
  check: checkRange,
  name: (options) =>
    options.returnTrueRange ? `tr_${options.trueRangeLookback}` : `atr_${options.averageTrueRangeSpan}`,
  warmUp: (options) => (options.returnTrueRange ? trueRangeWarmUp(options) : averageRangeWarmUp(options)),
  concern: warnOnBars("ta.AverageTrueRange"),
  infallible: true,
  fixedState: true,
  state: ({ options }) => createRangeWindows(options),
  run(block, windows, { options }) {
    if (options.returnTrueRange) trueRange(block, windows, block.outputs[0]);
    else averageRange(block, windows, block.outputs[0]);
  },
}) {}
