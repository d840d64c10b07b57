import { type Block, option, RunningSum } from "../../../../src/authoring.js";
import { defineIndicator, Lag } from "../../common/index.js";

const OPTIONS = {
  limitMove: option.number("The largest move that the market allows in one bar, in units of price.", {
    above: 0,
  }),
};

type LastBar = { opens: Lag; closes: Lag };

function swingIndex(block: Block, last: LastBar, limitMove: number, out = block.scratch()): Float64Array {
  const [open, high, low, close] = block.inputs;
  const lastOpen = last.opens.run(block, open);
  const lastClose = last.closes.run(block, close);
  for (let row = 0; row < block.length; row++) {
    const toHigh = Math.abs(high[row] - lastClose[row]);
    const toLow = Math.abs(low[row] - lastClose[row]);
    const further = Math.max(toHigh, toLow);
    const range = high[row] - low[row];
    const lastBody = lastClose[row] - lastOpen[row];
    const move = close[row] - lastClose[row] + (close[row] - open[row]) / 2 + lastBody / 4;
    const reach = (further >= range ? further - Math.min(toHigh, toLow) / 2 : range) + Math.abs(lastBody) / 4;
    out[row] = reach === 0 ? 0 : 50 * (move / reach) * (further / limitMove);
  }
  return out;
}

/**
 * `50 (N / R) (K / limitMove)`. K is the larger of `|H - C[1]|` and `|L - C[1]|`, k is the smaller, and
 * `q = C[1] - O[1]`:
 *
 *     N = C - C[1] + (C - O) / 2 + q / 4
 *     R = |q| / 4 + (K - k / 2 if K ≥ H - L, else H - L)
 *
 * Flat bars give 0.
 *
 * Warm-up: 2 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { open: [6, 11], high: [10, 14], low: [6, 9], close: [10, 13] }; // N is 5, and R is 6
 * new ta.WilderSwingIndex({ limitMove: 8 }).fit(bars).column("si"); // => [NaN, 50 * (5 / 6) * (4 / 8)]
 */
export class WilderSwingIndex extends defineIndicator({
  type: "ta.WilderSwingIndex",
  summary: "Wilder's measure of the real move from one bar to the next (SI).",
  reads: ["open", "high", "low", "close"],
  options: OPTIONS,
  name: () => "si",
  warmUp: () => 2,
  state: () => ({ opens: new Lag(1), closes: new Lag(1) }),
  run(block, last, { options }) {
    swingIndex(block, last, options.limitMove, block.outputs[0]);
  },
}) {}

/**
 * The running sum of the `ta.WilderSwingIndex`. Flat bars add nothing.
 *
 * Warm-up: 2 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { open: [10, 12, 14], high: [10, 12, 14], low: [10, 12, 14], close: [10, 12, 14] };
 * new ta.WilderAccumulativeSwingIndex({ limitMove: 4 }).fit(bars).column("asi"); // => [NaN, 50, 100]
 */
export class WilderAccumulativeSwingIndex extends defineIndicator({
  type: "ta.WilderAccumulativeSwingIndex",
  summary: "The running sum of Wilder's swing index (ASI).",
  reads: ["open", "high", "low", "close"],
  options: OPTIONS,
  name: () => "asi",
  warmUp: () => 2,
  state: () => ({ opens: new Lag(1), closes: new Lag(1), total: new RunningSum() }),
  run(block, state, { options }) {
    state.total.run(block, swingIndex(block, state, options.limitMove), block.outputs[0]);
  },
}) {}
