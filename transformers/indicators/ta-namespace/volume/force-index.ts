import { multiply } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  createAverage,
  defineIndicator,
  Lag,
  periodOption,
} from "../../common/index.js";

/**
 * The moving average of `(C - C[1]) V`, from the second bar. An equal close or a bar without volume enters
 * as 0.
 *
 * Warm-up: one row more than the average's; n + 1 by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { close: [10, 12, 11, 14], volume: [100, 50, 40, 30] };
 * new ta.ForceIndex({ period: 2 }).fit(bars).column("fi_2"); // => [NaN, NaN, 30, 70]
 */
export class ForceIndex extends defineIndicator({
  type: "ta.ForceIndex",
  summary: "The change of the close times the volume, smoothed (FI).",
  reads: ["close", "volume"],
  options: { period: periodOption(13), movingAverageType: averageOption("exponential") },
  name: ({ period }) => `fi_${period}`,
  warmUp: ({ period, movingAverageType }) => averageWarmUp(movingAverageType, period) + 1,
  state: ({ options }) => ({
    closes: new Lag(1),
    average: createAverage(options.movingAverageType, options.period),
  }),
  run(block, { closes, average }) {
    const [close, volume] = block.inputs;
    average.run(block, multiply(block, closes.change(block, close), volume), block.outputs[0]);
  },
}) {}
