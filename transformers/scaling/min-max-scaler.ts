import * as v from "valibot";
import { defineFeature, option, rescale, unscale } from "../../src/authoring.js";
import { maximum, minimum } from "../../src/math/statistics.js";
import { requireValues } from "../common/fit-requirements.js";
import { clamp, risingPair, spreadBetween } from "../common/ranges.js";

/**
 * Maps the training rows' `min` and `max` linearly to the ends of `range`. Later values may fall outside it, unless
 * `clip` is set. A spread of 0 counts as 1. `inverseTransform` inverts the outputs, but cannot undo a clip.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips them, and they come out as NaN.
 *
 * @example
 * const scaler = new MinMaxScaler();
 * scaler.fit([10, 15, 30]).column("value__minmax"); // => [0, 0.25, 1]
 * scaler.update(50); // => 2
 * scaler.inverseTransform([0.5]).column("value"); // => [20]
 */
export class MinMaxScaler extends defineFeature({
  type: "MinMaxScaler",
  summary: "Min-max scaling: maps the range of the training rows to a given one.",
  options: {
    range: option.custom("Where the minimum and the maximum go.", "two rising numbers", risingPair({}), {
      default: [0, 1],
    }),
    clip: option.flag("Keeps later values within `range`.", { default: false }),
  },
  name: () => "minmax",
  learn({ inputs }) {
    const values = requireValues(inputs[0]);
    return { min: minimum(values), max: maximum(values) };
  },
  learnedSchema: () => v.strictObject({ min: v.number(), max: v.number() }),
  infallible: true,
  run(block, _state, { options: { range, clip }, learned: { min, max } }) {
    const out = rescale(block, block.inputs[0], min, spreadBetween(min, max), block.outputs[0]);
    unscale(block, out, range[0], range[1] - range[0], out);
    if (clip) clamp(block, out, range[0], range[1], out);
  },
  invert(block, _state, { options: { range }, learned: { min, max } }) {
    const fractions = rescale(block, block.inputs[0], range[0], range[1] - range[0]);
    unscale(block, fractions, min, spreadBetween(min, max), block.outputs[0]);
  },
}) {}
