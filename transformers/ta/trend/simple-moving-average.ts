import { defineIndicator, periodOption, SimpleAverage } from "../common/index.js";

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
  run(block, { average }) {
    average.run(block, block.inputs[0], block.outputs[0]);
  },
}) {}
