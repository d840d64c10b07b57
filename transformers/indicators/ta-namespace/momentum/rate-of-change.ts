import type { Block } from "../../../../src/authoring.js";
import { defineIndicator, Lag, periodOption, quotient } from "../../common/index.js";

const OPTIONS = { period: periodOption(10, "The bars between the two values.") };

function writePercentChange(block: Block, { earlier }: { earlier: Lag }): void {
  earlier.rateOfChange(block, block.inputs[0], 100, block.outputs[0]);
}

/**
 * `x - x[n]`.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.Momentum({ period: 2 }).fit({ close: [4, 8, 5, 6] }).column("close__mom_2"); // => [NaN, NaN, 1, -2]
 */
export class Momentum extends defineIndicator({
  type: "ta.Momentum",
  summary: "The change over n bars (MOM).",
  options: OPTIONS,
  name: ({ period }) => `mom_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ earlier: new Lag(options.period) }),
  run(block, { earlier }) {
    earlier.change(block, block.inputs[0], block.outputs[0]);
  },
}) {}

/**
 * `(x - x[n]) / x[n]`, and 0 where `x[n]` is 0.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.RateOfChange({ period: 1 }).fit({ close: [4, 5, 0, 6] }).column("close__roc_1"); // => [NaN, 0.25, -1, 0]
 */
export class RateOfChange extends defineIndicator({
  type: "ta.RateOfChange",
  summary: "The change over n bars, as a fraction (ROC).",
  options: OPTIONS,
  name: ({ period }) => `roc_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ earlier: new Lag(options.period) }),
  run(block, { earlier }) {
    earlier.rateOfChange(block, block.inputs[0], 1, block.outputs[0]);
  },
}) {}

/**
 * `100 (x - x[n]) / x[n]`, and 0 where `x[n]` is 0.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.RateOfChangePercent({ period: 1 }).fit({ close: [4, 5, 4] }).column("close__rocp_1"); // => [NaN, 25, -20]
 */
export class RateOfChangePercent extends defineIndicator({
  type: "ta.RateOfChangePercent",
  summary: "The change over n bars, in percent (ROCP).",
  options: OPTIONS,
  name: ({ period }) => `rocp_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ earlier: new Lag(options.period) }),
  run: writePercentChange,
}) {}

/**
 * LEAN's other name for the `ta.RateOfChangePercent`: `100 (x - x[n]) / x[n]`, and 0 where `x[n]` is 0.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.MomentumPercent({ period: 1 }).fit({ close: [4, 5, 4] }).column("close__momp_1"); // => [NaN, 25, -20]
 */
export class MomentumPercent extends defineIndicator({
  type: "ta.MomentumPercent",
  summary: "The change over n bars, in percent (MOMP).",
  options: OPTIONS,
  name: ({ period }) => `momp_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ earlier: new Lag(options.period) }),
  run: writePercentChange,
}) {}

/**
 * `x / x[n]`, and 0 where `x[n]` is 0. A flat series gives 1, where LEAN gives 0.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.RateOfChangeRatio({ period: 1 }).fit({ close: [4, 5, 5] }).column("close__rocr_1"); // => [NaN, 1.25, 1]
 */
export class RateOfChangeRatio extends defineIndicator({
  type: "ta.RateOfChangeRatio",
  summary: "The value divided by that of n bars ago (ROCR).",
  options: OPTIONS,
  name: ({ period }) => `rocr_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ earlier: new Lag(options.period) }),
  run(block, { earlier }) {
    const input = block.inputs[0];
    quotient(block, 1, input, earlier.run(block, input), 0, block.outputs[0]);
  },
}) {}
