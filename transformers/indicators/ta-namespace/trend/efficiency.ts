import { RollingWindow, subtract } from "../../../../src/authoring.js";
import { EfficiencyRatio } from "../../common/adaptive-averages.js";
import { defineIndicator, PriceChannel, periodOption, TrueRanges } from "../../common/index.js";

/**
 * `|x - x[n]|` over the sum of the last n `|x - x[1]|`. A flat window gives 1.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const ker = new ta.KaufmanEfficiencyRatio({ period: 2 });
 * ker.fit({ close: [1, 4, 3, 2] }).column("close__ker_2"); // => [NaN, NaN, 0.5, 1]
 */
export class KaufmanEfficiencyRatio extends defineIndicator({
  type: "ta.KaufmanEfficiencyRatio",
  summary: "The net move as a fraction of the path that led to it, from 0 to 1 (KER).",
  options: { period: periodOption(10, "The changes in the window.") },
  name: ({ period }) => `ker_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ efficiency: new EfficiencyRatio(options.period) }),
  run(block, { efficiency }) {
    efficiency.run(block, block.inputs[0], block.outputs[0]);
  },
}) {}

/**
 * `100 ln(sum TR / (max H - min L)) / ln n` over the last n bars, where TR is the true range. A flat window
 * gives 100.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [2, 2, 4], low: [0, 0, 2], close: [1, 2, 4] };
 * new ta.ChoppinessIndex({ period: 2 }).fit(bars).column("chop_2"); // => [NaN, 100, 0]
 */
export class ChoppinessIndex extends defineIndicator({
  type: "ta.ChoppinessIndex",
  summary: "Near 100 while the bars overlap, and near 0 in a steady trend (CHOP).",
  reads: ["high", "low", "close"],
  options: { period: periodOption(14, "The bars in the window.", 2) },
  name: ({ period }) => `chop_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options: { period } }) => ({
    trueRanges: new TrueRanges("range"),
    ranges: new RollingWindow(period),
    channel: new PriceChannel(period),
  }),
  run(block, { trueRanges, ranges, channel }, { options }) {
    const path = ranges.push(block, trueRanges.run(block)).sum();
    const span = subtract(
      block,
      channel.highest(block, block.inputs[0]),
      channel.lowest(block, block.inputs[1]),
    );
    const scale = 100 / Math.log(options.period);
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) {
      out[row] = span[row] === 0 ? 100 : scale * Math.log(path[row] / span[row]);
    }
  },
}) {}
