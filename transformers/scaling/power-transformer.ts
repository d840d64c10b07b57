import { median } from "simple-statistics";
import * as v from "valibot";
import { cannotLearn, defineFeature, option } from "../../src/authoring.js";
import { isConstant, learnStandardScale, minimum } from "../../src/math/statistics.js";
import { requireValues } from "../common/fit-requirements.js";
import { likeliestLambda, originOf, POWER_METHODS, PowerCurve } from "./power-curve.js";

/** Outputs whose spread is below this fraction of their level are mostly rounding error. */
const LEAST_SPREAD = 1e-14;

function finiteOrMissing(value: number): number {
  return Number.isFinite(value) ? value : Number.NaN;
}

/**
 * Makes a skewed column more nearly normal. It learns `lambda` from the first fit by maximum likelihood, and then
 * standardizes the result. `inverseTransform` inverts the outputs, and gives NaN for a number that no value leads to.
 *
 * | `method` | for | value | at a power of 0 |
 * | --- | --- | --- | --- |
 * | `box-cox` | x > 0 | `(x^λ - 1) / λ` | `ln x` |
 * | `yeo-johnson` | x ≥ 0 | `((1 + x)^λ - 1) / λ` | `ln(1 + x)` |
 * | `yeo-johnson` | x < 0 | `-((1 - x)^(2 - λ) - 1) / (2 - λ)` | `-ln(1 - x)` |
 *
 * So `lambda: 0` with `standardize: false` is a log transform. To keep its precision far from 0, a standardized curve
 * is taken about the training rows' median, the `pivot`; the learned `mean` and `std` are those of that curve.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips them, and they come out as NaN. With `box-cox`, a value that is not positive is an
 * error in the first fit, and gives NaN later.
 *
 * @example
 * const root = new PowerTransformer({ method: "box-cox", lambda: 0.5, standardize: false });
 * root.fit([1, 4, 9]).column("value__power"); // => [0, 2, 4]
 * root.inverseTransform([6]).column("value"); // => [16]
 */
export class PowerTransformer extends defineFeature({
  type: "PowerTransformer",
  summary: "The Box-Cox or Yeo-Johnson transform, which makes a skewed column more nearly normal.",
  options: {
    method: option.choice("Box-Cox needs positive values.", POWER_METHODS, { default: "yeo-johnson" }),
    lambda: option.number("The power. By default it is learned.", { optional: true }),
    standardize: option.flag("Gives the training rows' outputs a mean of 0 and a variance of 1.", {
      default: true,
    }),
  },
  name: () => "power",
  learn({ inputs }, { options }) {
    const { method, standardize } = options;
    const values = requireValues(inputs[0]);
    if (method === "box-cox" && minimum(values) <= 0)
      throw cannotLearn(
        `"box-cox" needs positive values, but got ${minimum(values)}. Use the method "yeo-johnson".`,
      );
    const middle = median(Array.from(values));
    const lambda = options.lambda ?? likeliestLambda(method, values, middle);
    const pivot = standardize ? middle : originOf(method);
    const curve = new PowerCurve(method, lambda, pivot);
    const transformed = values.map((value) => curve.apply(value));
    const scale = learnStandardScale(transformed);
    const isBlurred =
      !isConstant(values) && (isConstant(transformed) || scale.std < LEAST_SPREAD * Math.abs(scale.mean));
    if (isBlurred || !Number.isFinite(scale.mean + scale.std)) {
      const advice = standardize ? "" : ', or keep "standardize"';
      throw cannotLearn(
        `at a lambda of ${lambda}, the outputs overflow or lose their precision. Set a "lambda" nearer to 1${advice}.`,
      );
    }
    return { lambda, pivot, ...(standardize ? scale : { mean: 0, std: 1 }) };
  },
  learnedSchema: () =>
    v.strictObject({
      lambda: v.number(),
      pivot: v.number(),
      mean: v.number(),
      std: v.pipe(v.number(), v.gtValue(0)),
    }),
  infallible: true,
  prepare: ({ options, learned }) => new PowerCurve(options.method, learned.lambda, learned.pivot),
  run({ length, inputs: [input], outputs: [output] }, _state, { learned: { mean, std }, prepared: curve }) {
    for (let row = 0; row < length; row++)
      output[row] = finiteOrMissing((curve.apply(input[row]) - mean) / std);
  },
  invert(
    { length, inputs: [input], outputs: [output] },
    _state,
    { learned: { mean, std }, prepared: curve },
  ) {
    for (let row = 0; row < length; row++)
      output[row] = finiteOrMissing(curve.invert(input[row] * std + mean));
  },
}) {}
