import { checkMinPeriods, defineFeature, option, RollingWindow } from "../../../src/authoring.js";

/**
 * `|last - first| / path` over the last n changes, that is n + 1 rows. The path is the sum of the absolute
 * steps. The result runs from 0 to 1, and is NaN on a flat window.
 *
 * Warm-up: `minPeriods` rows, and at least 2.
 *
 * Missing values: steps run from one non-missing value to the next. A missing row gives NaN.
 *
 * @example
 * const efficiency = new KaufmanEfficiency({ lookbackPeriod: 2 });
 * efficiency.fit([1, 4, 3, 2]).column("value__efficiency_2"); // => [NaN, NaN, 0.5, 1]
 */
export class KaufmanEfficiency extends defineFeature({
  type: "KaufmanEfficiency",
  summary: "The net move of a window as a fraction of the path that it took.",
  options: {
    lookbackPeriod: option.count("The n of the formula.", { default: 4 }),
    minPeriods: option.count("The non-missing values that the window needs. By default, n + 1.", {
      min: 0,
      optional: true,
    }),
  },
  check: (options) => checkMinPeriods(options, "minPeriods", options.lookbackPeriod + 1),
  name: ({ lookbackPeriod }) => `efficiency_${lookbackPeriod}`,
  warmUp: ({ lookbackPeriod, minPeriods }) => Math.max(2, minPeriods ?? lookbackPeriod + 1),
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({ window: new RollingWindow(options.lookbackPeriod + 1, options.minPeriods) }),
  run(block, { window }) {
    window.push(block, block.inputs[0]).efficiency(Number.NaN, block.outputs[0]);
  },
}) {}
