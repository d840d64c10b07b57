import * as v from "valibot";
import { defineFeature, option, rescale, unscale } from "../../src/authoring.js";
import { quantileOfSorted } from "../../src/math/statistics.js";
import { requireValues } from "../common/fit-requirements.js";
import { risingPair, spreadBetween } from "../common/ranges.js";

/**
 * `(x - median) / (upper - lower)`. It learns the `median` and the two quantiles `lower` and `upper` from the
 * first fit, so a few outliers do not move the scale. Quantiles interpolate linearly, and a spread of 0 counts
 * as 1. `inverseTransform` inverts the outputs.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips them, and they come out as NaN.
 *
 * @example
 * const scaler = new RobustScaler();
 * scaler.fit([1, 2, 3, 4, 1003]).column("value__robust"); // => [-1, -0.5, 0, 0.5, 500]
 * scaler.learned[0].values; // => { median: 3, lower: 2, upper: 4 }
 * scaler.inverseTransform([2]).column("value"); // => [7]
 */
export class RobustScaler extends defineFeature({
  type: "RobustScaler",
  summary: "Subtracts the training median, and divides by the interquartile range or another.",
  options: {
    quantileRange: option.custom(
      "The fractions of the lower and the upper quantile.",
      "two rising numbers from 0 to 1",
      risingPair({ min: 0, max: 1 }),
      { default: [0.25, 0.75] },
    ),
  },
  name: () => "robust",
  learn({ inputs }, { options: { quantileRange } }) {
    const sorted = requireValues(inputs[0]).sort();
    const [lower, upper] = quantileRange.map((share) => quantileOfSorted(sorted, share));
    return { median: quantileOfSorted(sorted, 0.5), lower, upper };
  },
  learnedSchema: () => v.strictObject({ median: v.number(), lower: v.number(), upper: v.number() }),
  infallible: true,
  run(block, _state, { learned: { median, lower, upper } }) {
    rescale(block, block.inputs[0], median, spreadBetween(lower, upper), block.outputs[0]);
  },
  invert(block, _state, { learned: { median, lower, upper } }) {
    unscale(block, block.inputs[0], median, spreadBetween(lower, upper), block.outputs[0]);
  },
}) {}
