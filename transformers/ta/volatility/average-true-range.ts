import {
  averageOption,
  averageWarmUp,
  createAverage,
  defineIndicator,
  periodOption,
  TrueRanges,
} from "../common/index.js";

/**
 * The moving average of `trueRange`, which is `max(H, C[1]) - min(L, C[1])`, and `H - L` on the first bar.
 * Flat bars give 0.
 *
 * Warm-up: that of the average; n rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 14, 13], low: [9, 12, 12], close: [10, 13, 12] };
 * new ta.AverageTrueRange({ period: 2 }).fit(bars).column("atr_2"); // => [NaN, 3, 2]
 */
export class AverageTrueRange extends defineIndicator({
  type: "ta.AverageTrueRange",
  summary: "The average range of a bar, gaps from the last close included (ATR).",
  reads: ["high", "low", "close"],
  options: { period: periodOption(14), movingAverageType: averageOption("wilders") },
  name: ({ period }) => `atr_${period}`,
  warmUp: ({ period, movingAverageType }) => averageWarmUp(movingAverageType, period),
  outputs: () => ["", "trueRange"],
  state: ({ options }) => ({
    ranges: new TrueRanges("range"),
    average: createAverage(options.movingAverageType, options.period),
  }),
  run(block, { ranges, average }) {
    average.run(block, ranges.run(block, block.outputs[1]), block.outputs[0]);
  },
}) {}
