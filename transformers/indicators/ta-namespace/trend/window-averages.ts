import { option } from "../../../../src/authoring.js";
import { GAUSSIAN_OFFSET, GAUSSIAN_SIGMA, GaussianAverage } from "../../common/gaussian-average.js";
import {
  averageWarmUp,
  createAverage,
  defineIndicator,
  LinearAverage,
  periodOption,
  SimpleAverage,
} from "../../common/index.js";
import { triangularAverage } from "../../common/window-averages.js";
import { runAverage } from "./run-average.js";

/**
 * The mean of the last n values.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const sma = new ta.SimpleMovingAverage({ period: 2 });
 * sma.fit({ close: [1, 3, null, 7] }).column("close__sma_2"); // => [NaN, 2, NaN, 5]
 */
export class SimpleMovingAverage extends defineIndicator({
  type: "ta.SimpleMovingAverage",
  summary: "The mean of the last n values (SMA).",
  options: { period: periodOption(20) },
  name: ({ period }) => `sma_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ average: new SimpleAverage(options.period) }),
  run: runAverage,
}) {}

/**
 * The mean of the last n values with the weights 1 to n, the newest heaviest.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const wma = new ta.LinearWeightedMovingAverage({ period: 3 });
 * wma.fit({ close: [6, 3, 2, 9] }).column("close__wma_3"); // => [NaN, NaN, 3, 34 / 6]
 */
export class LinearWeightedMovingAverage extends defineIndicator({
  type: "ta.LinearWeightedMovingAverage",
  summary: "A mean whose weights grow in equal steps towards the newest value (WMA).",
  options: { period: periodOption(20) },
  name: ({ period }) => `wma_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ average: new LinearAverage(options.period) }),
  run: runAverage,
}) {}

/**
 * `SMA(SMA(x, ceil(n / 2)), floor(n / 2) + 1)`: a mean of n values that weighs the middle ones most.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const trima = new ta.TriangularMovingAverage({ period: 3 }); // weights 1, 2, 1
 * trima.fit({ close: [1, 5, 1, 9] }).column("close__trima_3"); // => [NaN, NaN, 3, 4]
 */
export class TriangularMovingAverage extends defineIndicator({
  type: "ta.TriangularMovingAverage",
  summary: "A mean that weighs the middle of its window most (TRIMA).",
  options: { period: periodOption(20) },
  name: ({ period }) => `trima_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ average: triangularAverage(options.period) }),
  run: runAverage,
}) {}

/**
 * `WMA(2 WMA(x, round(n / 2)) - WMA(x, n), round(sqrt(n)))`, where a half rounds to the even number.
 *
 * Warm-up: `n + round(sqrt(n)) - 1` rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const hma = new ta.HullMovingAverage({ period: 4 });
 * hma.fit({ close: [1, 2, 3, 4, 5, 6] }).column("close__hma_4"); // => [NaN, NaN, NaN, NaN, 5, 6]
 */
export class HullMovingAverage extends defineIndicator({
  type: "ta.HullMovingAverage",
  summary: "A weighted average that follows a steady trend with little lag (HMA).",
  options: { period: periodOption(16, "The n of the formula.", 2) },
  name: ({ period }) => `hma_${period}`,
  warmUp: ({ period }) => averageWarmUp("hull", period),
  state: ({ options }) => ({ average: createAverage("hull", options.period) }),
  run: runAverage,
}) {}

/**
 * The mean of the last n values with the weights `exp(-(i - m)² / (2 (n / sigma)²))`, where i is 0 at the
 * oldest and `m = floor(offset (n - 1))`. It costs O(n) a row.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const alma = new ta.ArnaudLegouxMovingAverage({ period: 2, sigma: 2, offset: 1 });
 * alma.fit({ close: [0, 1] }).column("close__alma_2"); // => [NaN, 1 / (1 + Math.exp(-0.5))]
 */
export class ArnaudLegouxMovingAverage extends defineIndicator({
  type: "ta.ArnaudLegouxMovingAverage",
  summary: "A mean with bell-shaped weights whose peak lies near the newest value (ALMA).",
  options: {
    period: periodOption(9),
    sigma: option.number("The higher, the narrower the bell.", { above: 0, default: GAUSSIAN_SIGMA }),
    offset: option.number("Where the bell peaks, from 0 at the oldest value to 1 at the newest.", {
      min: 0,
      max: 1,
      default: GAUSSIAN_OFFSET,
    }),
  },
  name: ({ period }) => `alma_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ average: new GaussianAverage(options.period, options.sigma, options.offset) }),
  run: runAverage,
}) {}

/**
 * `longAverage - mediumAverage + shortAverage`: the simple means of 3n, 2n and n values.
 *
 * Warm-up: 3n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const rma = new ta.RelativeMovingAverage({ period: 1 });
 * rma.fit({ close: [1, 2, 6] }).column("close__rma_1"); // => [NaN, NaN, 3 - 4 + 6]
 */
export class RelativeMovingAverage extends defineIndicator({
  type: "ta.RelativeMovingAverage",
  summary: "A long mean, shifted by the gap between a short and a medium one (RMA).",
  options: { period: periodOption(20, "The bars of the shortest mean.") },
  name: ({ period }) => `rma_${period}`,
  warmUp: ({ period }) => 3 * period,
  outputs: () => ["", "shortAverage", "mediumAverage", "longAverage"],
  state: ({ options: { period } }) => ({
    short: new SimpleAverage(period),
    medium: new SimpleAverage(2 * period),
    long: new SimpleAverage(3 * period),
  }),
  run(block, state) {
    const input = block.inputs[0];
    const [out, short, medium, long] = block.outputs;
    state.short.run(block, input, short);
    state.medium.run(block, input, medium);
    state.long.run(block, input, long);
    for (let row = 0; row < block.length; row++) out[row] = long[row] - medium[row] + short[row];
  },
}) {}
