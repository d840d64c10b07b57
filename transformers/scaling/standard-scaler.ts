import * as v from "valibot";
import { defineFeature, option, rescale, unscale } from "../../src/authoring.js";
import { learnStandardScale } from "../../src/math/statistics.js";
import { requireValues } from "../common/fit-requirements.js";

/**
 * `(x - mean) / std`. It learns `mean` and `std` from the first fit. The standard deviation divides by n, and
 * one of 0 counts as 1.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips them, and they come out as NaN.
 *
 * @example
 * const scaler = new StandardScaler();
 * scaler.fit([0, 2]).column("value__z"); // => [-1, 1]
 * scaler.update(100); // => 99
 * scaler.learned[0].values; // => { mean: 1, std: 1 }
 */
export class StandardScaler extends defineFeature({
  type: "StandardScaler",
  summary: "The z-score: subtracts the training mean, and divides by the standard deviation.",
  options: {
    withMean: option.flag("Takes off the mean.", { default: true }),
    withStd: option.flag("Divides by the standard deviation.", { default: true }),
  },
  name: () => "z",
  learn: ({ inputs }) => learnStandardScale(requireValues(inputs[0])),
  learnedSchema: () => v.strictObject({ mean: v.number(), std: v.pipe(v.number(), v.gtValue(0)) }),
  infallible: true,
  run(block, _state, { options: { withMean, withStd }, learned }) {
    rescale(block, block.inputs[0], withMean ? learned.mean : 0, withStd ? learned.std : 1, block.outputs[0]);
  },
  invert(block, _state, { options: { withMean, withStd }, learned }) {
    unscale(block, block.inputs[0], withMean ? learned.mean : 0, withStd ? learned.std : 1, block.outputs[0]);
  },
}) {}
