// Oscillators that smooth rates of change.
import {
  AverageChain,
  defineIndicator,
  exponentialAverage,
  Lag,
  LinearAverage,
  periodOption,
} from "../../common/index.js";

/**
 * The linearly weighted average of the sum of two `ta.RateOfChangePercent`. A flat series gives 0.
 *
 * Warm-up: the longer rate's period plus `lwmaPeriod`; 24 rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const curve = new ta.CoppockCurve({ shortRocPeriod: 1, longRocPeriod: 2, lwmaPeriod: 2 });
 * curve.fit({ close: [4, 5, 5, 10] }).column("close__coppock"); // => [NaN, NaN, NaN, (25 + 2 * 200) / 3]
 */
export class CoppockCurve extends defineIndicator({
  type: "ta.CoppockCurve",
  summary: "The weighted average of a short and a long rate of change (CC).",
  options: {
    shortRocPeriod: periodOption(11, "The bars of the short rate."),
    longRocPeriod: periodOption(14, "The bars of the long rate."),
    lwmaPeriod: periodOption(10, "The period of the average."),
  },
  name: () => "coppock",
  warmUp: (options) => Math.max(options.shortRocPeriod, options.longRocPeriod) + options.lwmaPeriod,
  state: ({ options }) => ({
    short: new Lag(options.shortRocPeriod),
    long: new Lag(options.longRocPeriod),
    average: new LinearAverage(options.lwmaPeriod),
  }),
  run(block, { short, long, average }) {
    const input = block.inputs[0];
    const rates = short.rateOfChange(block, input, 1);
    const longRates = long.rateOfChange(block, input, 1);
    for (let row = 0; row < block.length; row++) rates[row] = 100 * rates[row] + 100 * longRates[row];
    average.run(block, rates, block.outputs[0]);
  },
}) {}

/**
 * The change of `EMA(EMA(EMA(x)))` from one bar to the next, in percent. It is 0 on a flat series, and where the
 * earlier average is 0.
 *
 * Warm-up: 3n - 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const trix = new ta.Trix({ period: 2 }); // on a ramp, each average lags by 0.5
 * trix.fit({ close: [1, 2, 3, 4, 5] }).column("close__trix_2"); // => [NaN, NaN, NaN, NaN, 100 / 2.5]
 */
export class Trix extends defineIndicator({
  type: "ta.Trix",
  summary: "The rate of change of a thrice smoothed exponential average (TRIX).",
  options: { period: periodOption(15, "The period of all three averages.") },
  name: ({ period }) => `trix_${period}`,
  warmUp: ({ period }) => 3 * period - 1,
  state: ({ options: { period } }) => ({
    average: new AverageChain(
      exponentialAverage(period),
      exponentialAverage(period),
      exponentialAverage(period),
    ),
    earlier: new Lag(1),
  }),
  run(block, { average, earlier }) {
    earlier.rateOfChange(block, average.run(block, block.inputs[0]), 100, block.outputs[0]);
  },
}) {}
