import { option } from "../../../../src/authoring.js";
import { DoubleExponentialAverage, T3_VOLUME_FACTOR, t3Average } from "../../common/exponential-averages.js";
import {
  averageWarmUp,
  createAverage,
  defineIndicator,
  exponentialAverage,
  multiplierOption,
  periodOption,
  wilderAverage,
} from "../../common/index.js";
import { runAverage } from "./run-average.js";

/**
 * Starts at the mean of the first n values, and then moves by `a (x - y)`, with `a = 2 / (n + 1)`.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const ema = new ta.ExponentialMovingAverage({ period: 3 });
 * ema.fit({ close: [1, 2, 6, 7] }).column("close__ema_3"); // => [NaN, NaN, 3, 5]
 */
export class ExponentialMovingAverage extends defineIndicator({
  type: "ta.ExponentialMovingAverage",
  summary: "An average whose weights fade by a fixed factor (EMA).",
  options: {
    period: periodOption(20, "The n of the formula."),
    smoothingFactor: option.number("The a of the formula, in place of 2 / (n + 1).", {
      above: 0,
      max: 1,
      optional: true,
    }),
  },
  name: ({ period }) => `ema_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ average: exponentialAverage(options.period, options.smoothingFactor) }),
  run: runAverage,
}) {}

/**
 * Starts at the mean of the first n values, and then moves by `(x - y) / n`.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const wilder = new ta.WilderMovingAverage({ period: 3 });
 * wilder.fit({ close: [1, 2, 6, 9] }).column("close__wwma_3"); // => [NaN, NaN, 3, 5]
 */
export class WilderMovingAverage extends defineIndicator({
  type: "ta.WilderMovingAverage",
  summary: "Wilder's smoothing: an exponential average with the factor 1 / n (WWMA, SMMA).",
  options: { period: periodOption(14, "The n of the formula.") },
  name: ({ period }) => `wwma_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ average: wilderAverage(options.period) }),
  run: runAverage,
}) {}

/**
 * `(1 + v) E - v EMA(E)`, where E is the `ta.ExponentialMovingAverage` of the input.
 *
 * Warm-up: 2n - 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const dema = new ta.DoubleExponentialMovingAverage({ period: 2 }); // E is 2, then 6
 * dema.fit({ close: [1, 3, 8] }).column("close__dema_2"); // => [NaN, NaN, 8]
 */
export class DoubleExponentialMovingAverage extends defineIndicator({
  type: "ta.DoubleExponentialMovingAverage",
  summary: "An exponential average with its own lag added back (DEMA).",
  options: {
    period: periodOption(20, "The period of both averages."),
    volumeFactor: multiplierOption(1, "The v of the formula: the fraction of the lag that is added back."),
  },
  name: ({ period }) => `dema_${period}`,
  warmUp: ({ period }) => averageWarmUp("doubleExponential", period),
  state: ({ options }) => ({ average: new DoubleExponentialAverage(options.period, options.volumeFactor) }),
  run: runAverage,
}) {}

/**
 * `3 E1 - 3 E2 + E3`, where E1 is the `ta.ExponentialMovingAverage` of the input, E2 that of E1 and E3 that of E2.
 *
 * Warm-up: 3n - 2 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const tema = new ta.TripleExponentialMovingAverage({ period: 2 }); // E1 is 2, 6, 12; E2 is 4, 28 / 3
 * tema.fit({ close: [1, 3, 8, 15] }).column("close__tema_2"); // => [NaN, NaN, NaN, 36 - 28 + 20 / 3]
 */
export class TripleExponentialMovingAverage extends defineIndicator({
  type: "ta.TripleExponentialMovingAverage",
  summary: "Three exponential averages, combined to cancel their lag (TEMA).",
  options: { period: periodOption(20, "The period of all three averages.") },
  name: ({ period }) => `tema_${period}`,
  warmUp: ({ period }) => averageWarmUp("tripleExponential", period),
  state: ({ options }) => ({ average: createAverage("tripleExponential", options.period) }),
  run: runAverage,
}) {}

/**
 * The `ta.DoubleExponentialMovingAverage` with this `volumeFactor`, three times over.
 *
 * Warm-up: 6n - 5 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const t3 = new ta.T3MovingAverage({ period: 2 }); // on a ramp, each of the three lags by 0.3 × 0.5
 * t3.fit({ close: [1, 2, 3, 4, 5, 6, 7] }).column("close__t3_2")[6]; // => 6.55
 */
export class T3MovingAverage extends defineIndicator({
  type: "ta.T3MovingAverage",
  summary: "Tillson's smooth average of six exponential stages (T3).",
  options: {
    period: periodOption(5, "The period of every stage."),
    volumeFactor: multiplierOption(T3_VOLUME_FACTOR, "The fraction of the lag that is added back."),
  },
  name: ({ period }) => `t3_${period}`,
  warmUp: ({ period }) => averageWarmUp("t3", period),
  state: ({ options }) => ({ average: t3Average(options.period, options.volumeFactor) }),
  run: runAverage,
}) {}

/**
 * `EMA(2 x - x[k])`, with `k = round((n - 1) / 2)`, where a half rounds to the even number.
 *
 * Warm-up: n + k rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const zlema = new ta.ZeroLagExponentialMovingAverage({ period: 3 }); // of 3, 6, 6, 11
 * zlema.fit({ close: [1, 2, 4, 5, 8] }).column("close__zlema_3"); // => [NaN, NaN, NaN, 5, 8]
 */
export class ZeroLagExponentialMovingAverage extends defineIndicator({
  type: "ta.ZeroLagExponentialMovingAverage",
  summary: "An exponential average of the input plus its recent change (ZLEMA).",
  options: { period: periodOption(20, "The n of the formula.") },
  name: ({ period }) => `zlema_${period}`,
  warmUp: ({ period }) => averageWarmUp("zlema", period),
  state: ({ options }) => ({ average: createAverage("zlema", options.period) }),
  run: runAverage,
}) {}
