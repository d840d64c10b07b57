import { History, RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, meanDeviation, periodOption, SimpleAverage } from "../../common/index.js";

/**
 * The population variance of the last n values: it divides by n. A flat window gives exactly 0.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.Variance({ period: 2 }).fit([1, 5, 5]).column("value__var_2"); // => [NaN, 4, 0]
 */
export class Variance extends defineIndicator({
  type: "ta.Variance",
  summary: "The population variance of the last values (VAR).",
  options: { period: periodOption(20) },
  name: ({ period }) => `var_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ window: new RollingWindow(options.period) }),
  run(block, { window }) {
    window.push(block, block.inputs[0]).variance(0, block.outputs[0]);
  },
}) {}

/**
 * The root of the population variance of the last n values. A flat window gives exactly 0.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.StandardDeviation({ period: 2 }).fit([1, 5, 5]).column("value__std_2"); // => [NaN, 2, 0]
 */
export class StandardDeviation extends defineIndicator({
  type: "ta.StandardDeviation",
  summary: "The population standard deviation of the last values (STD).",
  options: { period: periodOption(20) },
  name: ({ period }) => `std_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ window: new RollingWindow(options.period) }),
  run(block, { window }) {
    window.push(block, block.inputs[0]).std(0, block.outputs[0]);
  },
}) {}

/**
 * The mean distance of the last n values from their mean, which is the output `mean`. A flat window gives
 * exactly 0. A row costs O(n).
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.MeanAbsoluteDeviation({ period: 3 }).fit([1, 2, 6]).column("value__mad_3"); // => [NaN, NaN, 2]
 */
export class MeanAbsoluteDeviation extends defineIndicator({
  type: "ta.MeanAbsoluteDeviation",
  summary: "The mean distance of the last values from their mean (MAD).",
  options: { period: periodOption(20) },
  name: ({ period }) => `mad_${period}`,
  warmUp: ({ period }) => period,
  outputs: () => ["", "mean"],
  state: ({ options: { period } }) => ({
    values: new History(period - 1),
    average: new SimpleAverage(period),
  }),
  run(block, { values, average }, { options }) {
    const input = block.inputs[0];
    const means = average.run(block, input, block.outputs[1]);
    meanDeviation(block, values.push(block, input), options.period, means, block.outputs[0]);
  },
}) {}
