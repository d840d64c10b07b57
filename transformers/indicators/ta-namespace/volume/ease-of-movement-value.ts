import { option } from "../../../../src/authoring.js";
import { defineIndicator, periodOption, SimpleAverage } from "../../common/index.js";

/**
 * The simple average of `scale (M - M[1]) (H - L) / V`, with M the middle of the bar. The first bar enters
 * as 0. So does a flat bar or one without volume, and the next bar is measured from the one before it.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 14, 20, 13], low: [9, 10, 18, 9], volume: [100, 400, 0, 200] };
 * new ta.EaseOfMovementValue({ scale: 100 }).fit(bars).column("emv_1"); // => [0, 2, 0, -2]
 */
export class EaseOfMovementValue extends defineIndicator({
  type: "ta.EaseOfMovementValue",
  summary: "How far the price moves for its volume (EMV).",
  reads: ["high", "low", "volume"],
  options: {
    period: periodOption(1),
    scale: option.number("The volume that counts as one unit.", { above: 0, default: 10_000 }),
  },
  name: ({ period }) => `emv_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ lastMiddle: Number.NaN, average: new SimpleAverage(options.period) }),
  run(block, state, { options: { scale } }) {
    const [high, low, volume] = block.inputs;
    const ease = block.scratch();
    let lastMiddle = Number.isNaN(state.lastMiddle) ? (high[0] + low[0]) / 2 : state.lastMiddle;
    for (let row = 0; row < block.length; row++) {
      const range = high[row] - low[row];
      ease[row] = 0;
      if (range === 0 || volume[row] === 0) continue;
      const middle = (high[row] + low[row]) / 2;
      ease[row] = (scale * (middle - lastMiddle) * range) / volume[row];
      lastMiddle = middle;
    }
    state.lastMiddle = lastMiddle;
    state.average.run(block, ease, block.outputs[0]);
  },
}) {}
