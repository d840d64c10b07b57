import { RollingWindow, subtract } from "../../../../src/authoring.js";
import { defineIndicator, exponentialAverage, periodOption, quotient } from "../../common/index.js";

/**
 * The sum of `E / EMA(E)` over `sumPeriod` bars, where `E = EMA(H - L)`. On a flat series each ratio counts as 1, as it
 * does for any steady range.
 *
 * Warm-up: `2 emaPeriod + sumPeriod - 2` rows; 41 by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [1, 3, 8], low: [0, 0, 0] }; // E is 2, then 6
 * new ta.MassIndex({ emaPeriod: 2, sumPeriod: 1 }).fit(bars).column("mass_1"); // => [NaN, NaN, 1.5]
 */
export class MassIndex extends defineIndicator({
  type: "ta.MassIndex",
  summary: "How much the bars' range has lately been widening (MASS).",
  reads: ["high", "low"],
  options: {
    emaPeriod: periodOption(9, "The period of both averages."),
    sumPeriod: periodOption(25, "The ratios that are added up."),
  },
  name: ({ sumPeriod }) => `mass_${sumPeriod}`,
  warmUp: ({ emaPeriod, sumPeriod }) => 2 * emaPeriod + sumPeriod - 2,
  state: ({ options }) => ({
    first: exponentialAverage(options.emaPeriod),
    second: exponentialAverage(options.emaPeriod),
    ratios: new RollingWindow(options.sumPeriod),
  }),
  run(block, { first, second, ratios }) {
    const once = first.run(block, subtract(block, block.inputs[0], block.inputs[1]));
    ratios.push(block, quotient(block, 1, once, second.run(block, once), 1)).sum(block.outputs[0]);
  },
}) {}
