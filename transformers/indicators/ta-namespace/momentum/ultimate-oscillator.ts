import { type Block, divide, RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, Lag, periodOption, TrueRanges } from "../../common/index.js";

type Sums = { pressures: RollingWindow; ranges: RollingWindow };

/** NaN where the true ranges add up to 0. */
function pressureRatio(block: Block, sums: Sums, pressure: Float64Array, range: Float64Array): Float64Array {
  return divide(block, sums.pressures.push(block, pressure).sum(), sums.ranges.push(block, range).sum());
}

/**
 * `100 (4 A1 + 2 A2 + A3) / 7`. Each A is `sum(C - min(L, C[1])) / sum(true range)` over one of the periods. While one
 * of the windows is flat, the output keeps its last value, or is 50 if it has none.
 *
 * Warm-up: one row more than the longest period.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [4, 4, 4], low: [0, 0, 0], close: [2, 1, 3] };
 * const ultimate = new ta.UltimateOscillator({ period1: 1, period2: 2, period3: 2 });
 * ultimate.fit(bars).column("ultosc_1_2_2"); // => [NaN, NaN, (4 * 75 + 2 * 50 + 50) / 7]
 */
export class UltimateOscillator extends defineIndicator({
  type: "ta.UltimateOscillator",
  summary: "Buying pressure as a fraction of the true range, over three periods, from 0 to 100 (ULTOSC).",
  reads: ["high", "low", "close"],
  options: {
    period1: periodOption(7, "The bars of the window with the weight 4."),
    period2: periodOption(14, "The bars of the window with the weight 2."),
    period3: periodOption(28, "The bars of the window with the weight 1."),
  },
  name: ({ period1, period2, period3 }) => `ultosc_${period1}_${period2}_${period3}`,
  warmUp: ({ period1, period2, period3 }) => Math.max(period1, period2, period3) + 1,
  state: ({ options: { period1, period2, period3 } }) => ({
    closes: new Lag(1),
    trueRanges: new TrueRanges("missing"),
    windows: [period1, period2, period3].map((period) => ({
      pressures: new RollingWindow(period),
      ranges: new RollingWindow(period),
    })),
    latest: 50,
  }),
  run(block, state) {
    const [, low, close] = block.inputs;
    const lastClose = state.closes.run(block, close);
    const pressure = block.scratch();
    for (let row = 0; row < block.length; row++)
      pressure[row] = close[row] - Math.min(low[row], lastClose[row]);
    const range = state.trueRanges.run(block);
    const first = pressureRatio(block, state.windows[0], pressure, range);
    const second = pressureRatio(block, state.windows[1], pressure, range);
    const third = pressureRatio(block, state.windows[2], pressure, range);

    const out = block.outputs[0];
    let { latest } = state;
    for (let row = 0; row < block.length; row++) {
      const value = (100 * (4 * first[row] + 2 * second[row] + third[row])) / 7;
      if (!Number.isNaN(value)) latest = value;
      out[row] = latest;
    }
    state.latest = latest;
  },
}) {}
