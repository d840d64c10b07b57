import { copyRange } from "../../../../src/math/arrays.js";
import { defineIndicator, Lag, periodOption } from "../../common/index.js";

/**
 * The value itself, flat or not, under a name of your choice.
 *
 * Warm-up: none.
 *
 * Missing values: NaN.
 *
 * @example
 * new ta.Identity().fit([3, null, 5]).column("value__identity"); // => [3, NaN, 5]
 */
export class Identity extends defineIndicator({
  type: "ta.Identity",
  summary: "The value itself.",
  name: () => "identity",
  run(block) {
    copyRange(block.inputs[0], 0, block.length, block.outputs[0], 0);
  },
}) {}

/**
 * `x[n]`, the value of n bars ago. A flat series stays as it is.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars). `Lags` counts missing rows too.
 *
 * @example
 * new ta.Delay({ period: 1 }).fit([3, 4, null, 5]).column("value__delay_1"); // => [NaN, 3, NaN, 4]
 */
export class Delay extends defineIndicator({
  type: "ta.Delay",
  summary: "The value of some bars ago.",
  options: { period: periodOption(1, "The bars to go back.") },
  name: ({ period }) => `delay_${period}`,
  leastLag: ({ period }) => period,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ earlier: new Lag(options.period) }),
  run(block, { earlier }) {
    earlier.run(block, block.inputs[0], block.outputs[0]);
  },
}) {}

/**
 * `ln(x / x[n])`. A flat series gives 0. It is NaN where either value is 0, or their signs differ.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.LogReturn().fit([5, 10, 10]).column("value__logr_1"); // => [NaN, Math.LN2, 0]
 */
export class LogReturn extends defineIndicator({
  type: "ta.LogReturn",
  summary: "The logarithm of the value divided by that of some bars ago (LOGR).",
  options: { period: periodOption(1, "The bars that the return spans.") },
  name: ({ period }) => `logr_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ earlier: new Lag(options.period) }),
  run(block, { earlier }) {
    const input = block.inputs[0];
    const before = earlier.run(block, input);
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) {
      const change = Math.log(input[row] / before[row]);
      if (Number.isFinite(change)) out[row] = change;
    }
  },
}) {}
