import * as v from "valibot";
import { defineFeature, option } from "../../src/authoring.js";
import { minimum } from "../../src/math/statistics.js";
import { requireValues } from "../common/fit-requirements.js";

const FUNCTION_NAMES = ["square", "log", "reciprocal", "sqrt"] as const;

function apply(name: (typeof FUNCTION_NAMES)[number], excess: number): number {
  switch (name) {
    case "square":
      return excess * excess;
    case "log":
      return Math.sign(excess) * Math.log1p(Math.abs(excess));
    case "reciprocal":
      return 1 / (1 + Math.abs(excess));
    case "sqrt":
      return Math.sqrt(1 + Math.abs(excess));
  }
}

/**
 * Simple curves of `u = x - min`, where `min` is learned from the first fit. A later value may lie below it,
 * so each curve is defined for a negative u too.
 *
 * | output | value |
 * | --- | --- |
 * | `square` | `u²` |
 * | `log` | `sign(u) ln(1 + abs(u))` |
 * | `reciprocal` | `1 / (1 + abs(u))` |
 * | `sqrt` | `sqrt(1 + abs(u))` |
 *
 * `inverseTransform` inverts the output `log`.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips them, and they come out as NaN.
 *
 * @example
 * const curves = new Operations({ functions: ["square", "sqrt"] }).fit([2, 5, 10]);
 * curves.column("value__ops__square"); // => [0, 9, 64]
 * curves.column("value__ops__sqrt"); // => [1, 2, 3]
 */
export class Operations extends defineFeature({
  type: "Operations",
  summary: "The square, logarithm, reciprocal and root of the distance from the training rows' minimum.",
  options: {
    functions: option.list(option.choice("What to compute.", FUNCTION_NAMES), { default: FUNCTION_NAMES }),
  },
  name: () => "ops",
  learn: ({ inputs }) => ({ min: minimum(requireValues(inputs[0])) }),
  learnedSchema: () => v.strictObject({ min: v.number() }),
  outputs: ({ options }) => options.functions,
  infallible: true,
  run(block, _state, { options: { functions }, learned: { min } }) {
    const input = block.inputs[0];
    for (let position = 0; position < functions.length; position++) {
      const name = functions[position];
      const out = block.outputs[position];
      for (let row = 0; row < block.length; row++) out[row] = apply(name, input[row] - min);
    }
  },
  invertsFrom: "log",
  invert(block, _state, { options: { functions }, learned: { min } }) {
    const logs = block.inputs[functions.indexOf("log")];
    for (let row = 0; row < block.length; row++)
      block.outputs[0][row] = min + Math.sign(logs[row]) * Math.expm1(Math.abs(logs[row]));
  },
}) {}
