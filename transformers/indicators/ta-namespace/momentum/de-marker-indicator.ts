import { add } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  createAverage,
  defineIndicator,
  Lag,
  periodOption,
  quotient,
} from "../../common/index.js";

/**
 * `a / (a + b)`, where a is the moving average of `max(H - H[1], 0)` and b that of `max(L[1] - L, 0)`. The first bar
 * enters both as 0. A flat series gives 0.
 *
 * Warm-up: that of the average; n rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [5, 8, 7], low: [1, 4, 3] };
 * new ta.DeMarkerIndicator({ period: 2 }).fit(bars).column("dem_2"); // => [NaN, 1, 0.75]
 */
export class DeMarkerIndicator extends defineIndicator({
  type: "ta.DeMarkerIndicator",
  summary: "Rising highs as a fraction of rising highs and falling lows, from 0 to 1 (DEM).",
  reads: ["high", "low"],
  options: { period: periodOption(14, "The period of both averages."), type: averageOption("simple") },
  name: ({ period }) => `dem_${period}`,
  warmUp: ({ period, type }) => averageWarmUp(type, period),
  state: ({ options: { period, type } }) => ({
    highs: new Lag(1),
    lows: new Lag(1),
    rise: createAverage(type, period),
    fall: createAverage(type, period),
  }),
  run(block, { highs, lows, rise, fall }) {
    const up = highs.change(block, block.inputs[0]);
    const down = lows.change(block, block.inputs[1]);
    for (let row = 0; row < block.length; row++) {
      up[row] = up[row] > 0 ? up[row] : 0;
      down[row] = down[row] < 0 ? -down[row] : 0;
    }
    rise.run(block, up, up);
    fall.run(block, down, down);
    quotient(block, 1, up, add(block, up, down), 0, block.outputs[0]);
  },
}) {}
