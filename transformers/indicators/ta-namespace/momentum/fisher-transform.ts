import { defineIndicator, midpoint, periodOption } from "../../common/index.js";
import { RangePosition } from "./range-position.js";

const LIMIT = 0.999;

/**
 * u is the place, from 0 to 1, of the median price `(H + L) / 2` in the range of its last n values:
 *
 *     z = 0.66 (u - 0.5) + 0.67 z[1]
 *     y = atanh(z, held within ±0.999) + 0.5 y[1]
 *
 * Both start from 0, and a flat window sets z to 0.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [3, 8], low: [1, 4] };
 * new ta.FisherTransform({ period: 2 }).fit(bars).column("fish_2"); // => [NaN, Math.atanh(0.33)]
 */
export class FisherTransform extends defineIndicator({
  type: "ta.FisherTransform",
  summary: "The price's place in its range, stretched so that turning points stand out (FISH).",
  reads: ["high", "low"],
  options: { period: periodOption(10) },
  name: ({ period }) => `fish_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ position: new RangePosition(options.period), smoothed: 0, value: 0 }),
  run(block, state) {
    const percent = state.position.run(block, midpoint(block, block.inputs[0], block.inputs[1]), Number.NaN);
    const out = block.outputs[0];
    let { smoothed, value } = state;
    for (let row = 0; row < block.length; row++) {
      smoothed = Number.isFinite(percent[row]) ? 0.66 * (percent[row] / 100 - 0.5) + 0.67 * smoothed : 0;
      value = Math.atanh(Math.max(-LIMIT, Math.min(LIMIT, smoothed))) + 0.5 * value;
      out[row] = value;
    }
    state.smoothed = smoothed;
    state.value = value;
  },
}) {}
