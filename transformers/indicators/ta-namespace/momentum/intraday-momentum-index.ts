import { add, RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, periodOption, quotient } from "../../common/index.js";

/**
 * `100 G / (G + F)` over the last n bars. G sums `C - O` over the bars that rose from their open, and F sums `O - C`
 * over those that fell. A flat window gives 50.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { open: [10, 14, 12], close: [13, 13, 13] };
 * new ta.IntradayMomentumIndex({ period: 2 }).fit(bars).column("imi_2"); // => [NaN, 75, 50]
 */
export class IntradayMomentumIndex extends defineIndicator({
  type: "ta.IntradayMomentumIndex",
  summary: "The rising candles' share of the recent bodies, from 0 to 100 (IMI).",
  reads: ["open", "close"],
  options: { period: periodOption(14) },
  name: ({ period }) => `imi_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options: { period } }) => ({
    rises: new RollingWindow(period),
    falls: new RollingWindow(period),
  }),
  run(block, { rises, falls }) {
    const [open, close] = block.inputs;
    const rise = block.scratch();
    const fall = block.scratch();
    for (let row = 0; row < block.length; row++) {
      rise[row] = Math.max(0, close[row] - open[row]);
      fall[row] = Math.max(0, open[row] - close[row]);
    }
    const gain = rises.push(block, rise).sum();
    const total = add(block, gain, falls.push(block, fall).sum());
    quotient(block, 100, gain, total, 50, block.outputs[0]);
  },
}) {}
