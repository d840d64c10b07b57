// What one bar says by itself.
import { defineIndicator } from "../../common/index.js";

/**
 * `(C - O) / (H - L)`. A flat bar gives 0.
 *
 * Warm-up: none.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.BalanceOfPower().update({ open: 2, high: 5, low: 1, close: 4 }); // => { bop: 0.5 }
 */
export class BalanceOfPower extends defineIndicator({
  type: "ta.BalanceOfPower",
  summary: "The bar's body as a fraction of its range, from -1 to 1 (BOP).",
  reads: ["open", "high", "low", "close"],
  name: () => "bop",
  run(block) {
    const [open, high, low, close] = block.inputs;
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) {
      const range = high[row] - low[row];
      out[row] = range === 0 ? 0 : (close[row] - open[row]) / range;
    }
  },
}) {}

/**
 * `(C - L) / (H - L)`. A flat bar gives 0.5.
 *
 * Warm-up: none.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.InternalBarStrength().update({ high: 5, low: 1, close: 4 }); // => { ibs: 0.75 }
 */
export class InternalBarStrength extends defineIndicator({
  type: "ta.InternalBarStrength",
  summary: "Where the close lies in the bar's range, from 0 to 1 (IBS).",
  reads: ["high", "low", "close"],
  name: () => "ibs",
  run(block) {
    const [high, low, close] = block.inputs;
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) {
      const range = high[row] - low[row];
      out[row] = range === 0 ? 0.5 : (close[row] - low[row]) / range;
    }
  },
}) {}
