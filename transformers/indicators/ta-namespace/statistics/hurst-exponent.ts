import { History, RollingWindow, subtract } from "../../../../src/authoring.js";
import { dot } from "../../../../src/math/linear.js";
import { mean } from "../../../../src/math/statistics.js";
import { defineIndicator, periodOption } from "../../common/index.js";

const FIRST_LAG = 2;

/** The slope of any values on the logarithms of the lags is their sum with these weights. */
function slopeWeights(maxLag: number): Float64Array {
  const logs = Float64Array.from({ length: maxLag - FIRST_LAG + 1 }, (_, at) => Math.log(FIRST_LAG + at));
  const center = mean(logs);
  const deviations = logs.map((log) => log - center);
  const squares = dot(deviations, deviations);
  return deviations.map((deviation) => deviation / squares);
}

/**
 * The slope of `ln SD(x - x[k])` on `ln k`, for k from 2 to `maxLag`, over the pairs inside the last n values.
 * A random walk gives about 0.5, a trending series more, and one that reverts less.
 *
 * A deviation of 0 enters with a logarithm of 0, so a flat window gives 0. So does a lag that has fewer than two
 * pairs: keep `period` well above `maxLag`. A row costs O(`maxLag`), whatever the period.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * // The changes over 2 bars are 0, 4, 0, 4 and 2; over 3 bars, 1, 3, 5 and 1. Their variances are 3.2 and 2.75.
 * const hurst = new ta.HurstExponent({ period: 7, maxLag: 3 }).fit([0, -3, 0, 1, 0, 5, 2]);
 * hurst.column("value__hurst_7")[6]; // => Math.log(2.75 / 3.2) / 2 / Math.log(3 / 2)
 */
export class HurstExponent extends defineIndicator({
  type: "ta.HurstExponent",
  summary: "Whether a series trends or reverts, from how its changes grow with their span (HE).",
  options: { period: periodOption(252), maxLag: periodOption(20, "The longest span of a change.", 3) },
  name: ({ period }) => `hurst_${period}`,
  warmUp: ({ period }) => period,
  prepare: ({ options }) => slopeWeights(options.maxLag),
  state({ options: { period, maxLag } }) {
    const longestLag = Math.min(maxLag, period - 2);
    const lags = Array.from({ length: longestLag - FIRST_LAG + 1 }, (_, at) => FIRST_LAG + at);
    return { values: new History(maxLag), changes: lags.map((lag) => new RollingWindow(period - lag)) };
  },
  run(block, { values, changes }, { prepared: weights }) {
    const input = block.inputs[0];
    const out = block.outputs[0].fill(0, 0, block.length);
    const change = block.scratch();
    const deviation = block.scratch();
    values.push(block, input);
    for (let at = 0; at < changes.length; at++) {
      subtract(block, input, values.lag(block, FIRST_LAG + at, change), change);
      changes[at].push(block, change).std(0, deviation);
      for (let row = 0; row < block.length; row++) {
        if (deviation[row] !== 0) out[row] += weights[at] * Math.log(deviation[row]);
      }
    }
  },
}) {}
