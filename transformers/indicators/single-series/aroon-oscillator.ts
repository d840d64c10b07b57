import { checkMinPeriods, defineFeature, option, RollingWindow } from "../../../src/authoring.js";
import { warnOnBars } from "./bar-warning.js";

/**
 * `100 (row of the maximum - row of the minimum) / n`, over a window of n rows. Of equal values the oldest
 * counts, so a flat window gives 0. The extremes are `±100 (n - 1) / n`.
 *
 * Warm-up: `minPeriods` rows.
 *
 * Missing values: a missing row keeps its place in the window.
 *
 * @example
 * new AroonOscillator().fit([1, 2, 3, 4, 0]).column("value__aroon_4"); // => [NaN, NaN, NaN, 75, -25]
 */
export class AroonOscillator extends defineFeature({
  type: "AroonOscillator",
  summary: "How much more recent a window's maximum is than its minimum.",
  options: {
    lookbackPeriod: option.count("The rows in the window.", { default: 4 }),
    minPeriods: option.count("The non-missing values that it needs. By default, all.", {
      min: 0,
      optional: true,
    }),
  },
  check: (options) => checkMinPeriods(options, "minPeriods", options.lookbackPeriod),
  name: ({ lookbackPeriod }) => `aroon_${lookbackPeriod}`,
  warmUp: ({ lookbackPeriod, minPeriods }) => Math.max(1, minPeriods ?? lookbackPeriod),
  concern: warnOnBars("ta.AroonOscillator"),
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({ window: new RollingWindow(options.lookbackPeriod, options.minPeriods) }),
  run(block, { window }, { options }) {
    const sinceMax = window.push(block, block.inputs[0]).rowsSinceMax("oldest");
    const sinceMin = window.rowsSinceMin("oldest");
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++)
      out[row] = (100 * (sinceMin[row] - sinceMax[row])) / options.lookbackPeriod;
  },
}) {}
