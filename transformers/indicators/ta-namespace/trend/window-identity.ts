import { copy, defineIndicator, periodOption } from "../../common/index.js";

/**
 * The input itself, from its nth value on. It lines a series up with an average of the same period.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.WindowIdentity({ period: 2 }).fit({ close: [4, 8, 5] }).column("close__identity_2"); // => [NaN, 8, 5]
 */
export class WindowIdentity extends defineIndicator({
  type: "ta.WindowIdentity",
  summary: "The input, once n values have come.",
  options: { period: periodOption(20) },
  name: ({ period }) => `identity_${period}`,
  warmUp: ({ period }) => period,
  run(block) {
    copy(block, block.inputs[0], block.outputs[0]);
  },
}) {}
