import {
  AdaptiveAverage,
  checkMinPeriods,
  defineFeature,
  option,
  RollingWindow,
} from "../../src/authoring.js";

/**
 * Starts at x, and then moves by `g (x - y)`, with `g = (ER (f - s) + s)²`. ER is `KaufmanEfficiency`, taken
 * as 0 on a flat window; f and s are `2 / (span + 1)` of the fast and the slow span.
 *
 * Warm-up: the efficiency's window, one row more than its lookback, or its `minPeriods`.
 *
 * Missing values: a row without an efficiency repeats the last output.
 *
 * @example
 * const kama = new KaufmanAdaptiveMovingAverage({ kaufmanEfficiencyLookbackPeriod: 1, fastEmaSpan: 3 });
 * kama.fit([1, 2, 6]).column("value__kama_1"); // => [NaN, 2, 3]
 */
export class KaufmanAdaptiveMovingAverage extends defineFeature({
  type: "KaufmanAdaptiveMovingAverage",
  summary: "An average that speeds up while the input moves in one direction (KAMA).",
  options: {
    kaufmanEfficiencyLookbackPeriod: option.count("The changes that the efficiency covers.", { default: 4 }),
    kaufmanEfficiencyMinPeriods: option.count(
      "The non-missing values that it needs. By default, the lookback plus 1.",
      {
        min: 0,
        optional: true,
      },
    ),
    fastEmaSpan: option.number("The span at an efficiency of 1.", { min: 1, default: 2 }),
    slowEmaSpan: option.number("The span at an efficiency of 0.", { min: 1, default: 5 }),
  },
  check: (options) =>
    checkMinPeriods(options, "kaufmanEfficiencyMinPeriods", options.kaufmanEfficiencyLookbackPeriod + 1),
  name: (options) => `kama_${options.kaufmanEfficiencyLookbackPeriod}`,
  warmUp: (options) =>
    Math.max(1, options.kaufmanEfficiencyMinPeriods ?? options.kaufmanEfficiencyLookbackPeriod + 1),
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({
    window: new RollingWindow(
      options.kaufmanEfficiencyLookbackPeriod + 1,
      options.kaufmanEfficiencyMinPeriods,
    ),
    average: new AdaptiveAverage(),
  }),
  run(block, { window, average }, { options }) {
    const fast = 2 / (options.fastEmaSpan + 1);
    const slow = 2 / (options.slowEmaSpan + 1);
    const efficiency = window.push(block, block.inputs[0]).efficiency(0);
    const gains = block.scratch();
    for (let row = 0; row < block.length; row++) {
      const root = efficiency[row] * (fast - slow) + slow;
      gains[row] = root * root;
    }
    average.run(block, block.inputs[0], gains, block.outputs[0]);
  },
}) {}
