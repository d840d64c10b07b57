import type { Block, RollingWindow } from "../../src/authoring.js";

export type WindowCalculator = (
  block: Block,
  window: RollingWindow,
  out: Float64Array,
  size: number,
) => unknown;

/** The calculators that a sliding window keeps up to date in O(1) or O(log w) a row. It needs all its rows. */
export const WINDOW_CALCULATORS: Readonly<Record<string, WindowCalculator>> = {
  sum_values: (_block, window, out) => window.sum(out),
  median: (_block, window, out) => window.median(out),
  mean: (_block, window, out) => window.mean(out),
  length(block, window, out, size) {
    const counts = window.count();
    for (let row = 0; row < block.length; row++) out[row] = counts[row] === size ? size : Number.NaN;
  },
  standard_deviation: (_block, window, out) => window.std(0, out),
  variance: (_block, window, out) => window.variance(0, out),
  root_mean_square(block, window, out) {
    const means = window.mean();
    const variances = window.variance(0);
    for (let row = 0; row < block.length; row++)
      out[row] = Math.sqrt(variances[row] + means[row] * means[row]);
  },
  maximum: (_block, window, out) => window.max(out),
  absolute_maximum(block, window, out) {
    const highs = window.max();
    const lows = window.min();
    for (let row = 0; row < block.length; row++) out[row] = Math.max(highs[row], -lows[row]);
  },
  minimum: (_block, window, out) => window.min(out),
};
