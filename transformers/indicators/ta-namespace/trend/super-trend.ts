import { writeBands } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  createAverage,
  defineIndicator,
  midpoint,
  multiplierOption,
  periodOption,
  TrueRanges,
} from "../../common/index.js";

/**
 * `basicUpperBand` and `basicLowerBand` lie `multiplier` times the `ta.AverageTrueRange` either side of
 * `(H + L) / 2`. `currentTrailingUpperBand` takes the basic band's value when that is lower, or when the last close
 * was above it; `currentTrailingLowerBand` mirrors this. Both start from 0.
 *
 * The main output starts on the upper trailing band. It moves to the lower one on a close above the upper, and
 * back on a close below the lower. On a flat series all outputs are the price.
 *
 * Warm-up: that of the average; n rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 11, 16], low: [9, 9, 14], close: [10, 10, 16] }; // the ATR is 2, then 4
 * new ta.SuperTrend({ period: 2, multiplier: 1 }).fit(bars).column("supertrend_2"); // => [NaN, 12, 11]
 */
export class SuperTrend extends defineIndicator({
  type: "ta.SuperTrend",
  summary: "A stop that trails the price at a multiple of the average true range.",
  reads: ["high", "low", "close"],
  options: {
    period: periodOption(10, "The period of the average true range."),
    multiplier: multiplierOption(3, "The distance of each band, in average true ranges."),
    movingAverageType: averageOption("wilders"),
  },
  name: ({ period }) => `supertrend_${period}`,
  warmUp: ({ period, movingAverageType }) => averageWarmUp(movingAverageType, period),
  outputs: () => [
    "",
    "basicUpperBand",
    "basicLowerBand",
    "currentTrailingUpperBand",
    "currentTrailingLowerBand",
  ],
  state: ({ options }) => ({
    ranges: new TrueRanges("range"),
    average: createAverage(options.movingAverageType, options.period),
    upper: 0,
    lower: 0,
    lastClose: Number.NaN,
    isRising: false as boolean,
  }),
  run(block, state, { options }) {
    const [high, low, close] = block.inputs;
    const [out, basicUpper, basicLower, trailingUpper, trailingLower] = block.outputs;
    const range = state.ranges.averaged(block, state.average);
    writeBands(block, midpoint(block, high, low), options.multiplier, range, basicUpper, basicLower);

    let { upper, lower, lastClose, isRising } = state;
    if (Number.isNaN(lastClose)) lastClose = close[0];
    for (let row = 0; row < block.length; row++) {
      if (!Number.isNaN(range[row])) {
        if (basicUpper[row] < upper || lastClose > upper) upper = basicUpper[row];
        if (basicLower[row] > lower || lastClose < lower) lower = basicLower[row];
        isRising = isRising ? close[row] >= lower : close[row] > upper;
      }
      out[row] = isRising ? lower : upper;
      trailingUpper[row] = upper;
      trailingLower[row] = lower;
      lastClose = close[row];
    }
    state.upper = upper;
    state.lower = lower;
    state.lastClose = lastClose;
    state.isRising = isRising;
  },
}) {}
