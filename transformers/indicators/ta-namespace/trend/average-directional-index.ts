import {
  defineIndicator,
  keepsAny,
  Lag,
  midpoint,
  periodOption,
  quotient,
  TrueRanges,
  wilderAverage,
} from "../../common/index.js";
import { DirectionalMovement } from "./directional-movement.js";

const INDICES = ["positiveDirectionalIndex", "negativeDirectionalIndex"];

/**
 * With `up = H - H[1]` and `down = L[1] - L`, only the larger move counts, and only if it is positive. A tie goes
 * to the rise. Every average is Wilder's:
 *
 *     positiveDirectionalIndex = 100 average(up) / average(true range)
 *     negativeDirectionalIndex = 100 average(down) / average(true range)
 *     ADX = average(100 |positive - negative| / (positive + negative))
 *
 * While both indices are 0, as on a flat series, the ADX is 50 and its average does not advance.
 *
 * Warm-up: 2n rows, and as many more as did not advance the average.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [10, 13, 12, 12], low: [8, 10, 9, 9], close: [9, 12, 10, 11] };
 * const adx = new ta.AverageDirectionalIndex({ period: 2 }).fit(bars);
 * adx.column("adx_2"); // => [NaN, NaN, NaN, 50]
 * adx.column("adx_2__positiveDirectionalIndex")[3]; // => (100 * 0.75) / 3.25
 */
export class AverageDirectionalIndex extends defineIndicator({
  type: "ta.AverageDirectionalIndex",
  summary: "The strength of a trend, whatever its direction, from 0 to 100 (ADX).",
  reads: ["high", "low", "close"],
  options: { period: periodOption(14, "The period of every average.") },
  name: ({ period }) => `adx_${period}`,
  warmUp: ({ period }) => 2 * period,
  outputs: () => ["", ...INDICES],
  prepare: ({ options }) => keepsAny(options, INDICES),
  state: ({ options: { period } }) => ({
    movement: new DirectionalMovement(period),
    trueRanges: new TrueRanges("missing"),
    averageRange: wilderAverage(period),
  }),
  run(block, { movement, trueRanges, averageRange }, { prepared: hasIndices }) {
    const [out, plus, minus] = block.outputs;
    movement.run(block, out, plus, minus);
    if (!hasIndices) return;
    const range = trueRanges.averaged(block, averageRange);
    quotient(block, 100, plus, range, 0, plus);
    quotient(block, 100, minus, range, 0, minus);
  },
}) {}

/**
 * `(ADX + ADX[n - 1]) / 2`, where ADX, also the output `adx`, is the `ta.AverageDirectionalIndex`. A flat series
 * gives 50.
 *
 * Warm-up: 3n - 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [10, 13, 12, 12, 12], low: [8, 10, 9, 9, 8], close: [9, 12, 10, 11, 9] };
 * const adxr = new ta.AverageDirectionalMovementIndexRating({ period: 2 }); // the ADX is 50, then 37.5
 * adxr.fit(bars).column("adxr_2"); // => [NaN, NaN, NaN, NaN, 43.75]
 */
export class AverageDirectionalMovementIndexRating extends defineIndicator({
  type: "ta.AverageDirectionalMovementIndexRating",
  summary: "The mean of the ADX and its value n - 1 bars ago (ADXR).",
  reads: ["high", "low", "close"],
  options: { period: periodOption(14, "The period of the ADX.") },
  name: ({ period }) => `adxr_${period}`,
  warmUp: ({ period }) => 3 * period - 1,
  outputs: () => ["", "adx"],
  state: ({ options: { period } }) => ({
    movement: new DirectionalMovement(period),
    earlier: new Lag(period - 1),
  }),
  run(block, { movement, earlier }) {
    const adx = movement.run(block, block.outputs[1]);
    midpoint(block, adx, earlier.run(block, adx), block.outputs[0]);
  },
}) {}
