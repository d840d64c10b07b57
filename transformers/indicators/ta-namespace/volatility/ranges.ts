import { subtract } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  createAverage,
  defineIndicator,
  periodOption,
  quotient,
  SimpleAverage,
  TrueRanges,
  wilderAverage,
} from "../../common/index.js";

/**
 * `max(H, C[1]) - min(L, C[1])`. Flat bars give 0.
 *
 * Warm-up: 2 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 14, 13], low: [9, 12, 12], close: [10, 13, 12] };
 * new ta.TrueRange().fit(bars).column("tr"); // => [NaN, 4, 1]
 */
export class TrueRange extends defineIndicator({
  type: "ta.TrueRange",
  summary: "The range of a bar, stretched to the close before it (TR).",
  reads: ["high", "low", "close"],
  name: () => "tr",
  warmUp: () => 2,
  state: () => ({ ranges: new TrueRanges("missing") }),
  run(block, { ranges }) {
    ranges.run(block, block.outputs[0]);
  },
}) {}

/**
 * The moving average of `trueRange`, which is `max(H, C[1]) - min(L, C[1])`, and `H - L` on the first bar.
 * Flat bars give 0. For a series without highs and lows, there is the root's `AverageTrueRange`.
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
  options: {
    period: periodOption(14, "The period of the average."),
    movingAverageType: averageOption("wilders"),
  },
  name: ({ period }) => `atr_${period}`,
  warmUp: ({ period, movingAverageType }) => averageWarmUp(movingAverageType, period),
  outputs: () => ["", "trueRange"],
  state: ({ options }) => ({
    ranges: new TrueRanges("range"),
    average: createAverage(options.movingAverageType, options.period),
  }),
  run(block, { ranges, average }) {
    ranges.averaged(block, average, block.outputs[0], block.outputs[1]);
  },
}) {}

/**
 * `100 A / C`, where A is Wilder's average of the `ta.TrueRange`, which starts on the second bar. Flat bars give 0, and
 * so does a close of 0.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 14, 13], low: [9, 12, 12], close: [10, 13, 12.5] };
 * new ta.NormalizedAverageTrueRange({ period: 2 }).fit(bars).column("natr_2"); // => [NaN, NaN, 20]
 */
export class NormalizedAverageTrueRange extends defineIndicator({
  type: "ta.NormalizedAverageTrueRange",
  summary: "The average true range in percent of the close (NATR).",
  reads: ["high", "low", "close"],
  options: { period: periodOption(14, "The period of the average.") },
  name: ({ period }) => `natr_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ ranges: new TrueRanges("missing"), average: wilderAverage(options.period) }),
  run(block, { ranges, average }) {
    quotient(block, 100, ranges.averaged(block, average), block.inputs[2], 0, block.outputs[0]);
  },
}) {}

/**
 * The mean of `H - L` over the last n bars. Flat bars give 0.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 14, 13], low: [9, 12, 12] };
 * new ta.AverageRange({ period: 2 }).fit(bars).column("ar_2"); // => [NaN, 2, 1.5]
 */
export class AverageRange extends defineIndicator({
  type: "ta.AverageRange",
  summary: "The mean range of the last n bars (AR).",
  reads: ["high", "low"],
  options: { period: periodOption(14) },
  name: ({ period }) => `ar_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ average: new SimpleAverage(options.period) }),
  run(block, { average }) {
    average.run(block, subtract(block, block.inputs[0], block.inputs[1]), block.outputs[0]);
  },
}) {}
