// The least-squares line through the last n values, which stand at the positions 1 to n.
import { type Block, RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, multiplierOption, periodOption } from "../../common/index.js";

const LINE_BARS = "The bars that the line is fitted to.";

class RollingLine extends RollingWindow {
  constructor(private readonly period: number) {
    super(period);
  }

  /** Writes the slope, and returns the line at position 0. */
  fit(block: Block, slope: Float64Array, intercept = block.scratch()): Float64Array {
    const { period } = this;
    const mean = this.push(block, block.inputs[0]).mean();
    const weighted = this.linearMean();
    // The line passes through the plain mean at position (n + 1) / 2, and the weighted one at (2n + 1) / 3.
    for (let row = 0; row < block.length; row++) {
      slope[row] = (6 * (weighted[row] - mean[row])) / (period - 1);
      intercept[row] = mean[row] - (slope[row] * (period + 1)) / 2;
    }
    return intercept;
  }
}

/**
 * The least-squares line through the last n values at the positions 1 to n, read at n. `intercept` is the line
 * at 0, and `slope` its change for each bar. A flat window gives its value and a slope of 0.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const line = new ta.LeastSquaresMovingAverage({ period: 3 }).fit([1, 6, 5]);
 * line.column("value__lsma_3"); // => [NaN, NaN, 6]
 * line.column("value__lsma_3__slope"); // => [NaN, NaN, 2]
 */
export class LeastSquaresMovingAverage extends defineIndicator({
  type: "ta.LeastSquaresMovingAverage",
  summary: "The end of the straight line that best fits the last values (LSMA).",
  options: { period: periodOption(25, LINE_BARS, 2) },
  name: ({ period }) => `lsma_${period}`,
  warmUp: ({ period }) => period,
  outputs: () => ["", "intercept", "slope"],
  state: ({ options }) => ({ line: new RollingLine(options.period) }),
  run(block, { line }, { options }) {
    const [main, intercept, slope] = block.outputs;
    line.fit(block, slope, intercept);
    for (let row = 0; row < block.length; row++) main[row] = intercept[row] + options.period * slope[row];
  },
}) {}

/**
 * The least-squares line through the last n values, extended by one more bar. A flat window gives its value.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.TimeSeriesForecast({ period: 3 }).fit([1, 6, 5]).column("value__tsf_3"); // => [NaN, NaN, 8]
 */
export class TimeSeriesForecast extends defineIndicator({
  type: "ta.TimeSeriesForecast",
  summary: "The next value on the straight line that best fits the last ones (TSF).",
  options: { period: periodOption(14, LINE_BARS, 2) },
  name: ({ period }) => `tsf_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ line: new RollingLine(options.period) }),
  run(block, { line }, { options }) {
    const slope = block.scratch();
    const intercept = line.fit(block, slope);
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++)
      out[row] = intercept[row] + (options.period + 1) * slope[row];
  },
}) {}

/**
 * The main output and `linearRegression` are the `ta.LeastSquaresMovingAverage`, with its `intercept` and
 * `slope`. `upperChannel` and `lowerChannel` lie k standard deviations from it: the population deviation of the
 * values themselves, not of their distances from the line. On a flat window all three meet.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const channel = new ta.RegressionChannel({ period: 2, k: 2 }).fit([1, 5]);
 * channel.column("value__rc_2__upperChannel"); // => [NaN, 9]
 * channel.column("value__rc_2__intercept"); // => [NaN, -3]
 */
export class RegressionChannel extends defineIndicator({
  type: "ta.RegressionChannel",
  summary: "Bands around the straight line that best fits the last values (RC).",
  options: {
    period: periodOption(20, LINE_BARS, 2),
    k: multiplierOption(2, "The distance of each band, in standard deviations."),
  },
  name: ({ period }) => `rc_${period}`,
  warmUp: ({ period }) => period,
  outputs: () => ["", "linearRegression", "upperChannel", "lowerChannel", "intercept", "slope"],
  state: ({ options }) => ({ line: new RollingLine(options.period) }),
  run(block, { line }, { options: { period, k } }) {
    const [main, middle, upper, lower, intercept, slope] = block.outputs;
    line.fit(block, slope, intercept);
    const deviation = line.std(0);
    for (let row = 0; row < block.length; row++) {
      main[row] = intercept[row] + period * slope[row];
      middle[row] = main[row];
      upper[row] = main[row] + k * deviation[row];
      lower[row] = main[row] - k * deviation[row];
    }
  },
}) {}
