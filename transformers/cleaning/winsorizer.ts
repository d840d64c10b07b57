import { median, quantileSorted } from "simple-statistics";
import * as v from "valibot";
import { type Block, cannotLearn, defineFeature, option } from "../../src/authoring.js";
import { toPlainArray } from "../../src/math/arrays.js";
import { mean, variance } from "../../src/math/statistics.js";
import { requireValues } from "../common/fit-requirements.js";
import { clamp } from "../common/ranges.js";

interface Fences {
  readonly lower: number;
  readonly upper: number;
}

/** The median absolute deviation of a normal distribution, in standard deviations. */
const NORMAL_MAD = 0.6745;

const DEFAULT_THRESHOLDS = { iqr: 1.5, std: 3, mad: 3.5, quantile: 0.05 };

const FENCES = {
  iqr(values, threshold) {
    const { lower, upper } = outerQuantiles(values, 0.25);
    return { lower: lower - threshold * (upper - lower), upper: upper + threshold * (upper - lower) };
  },
  std(values, threshold) {
    if (values.length < 2)
      throw cannotLearn('the method "std" needs 2 training rows with a value, but has 1.');
    return around(mean(values), threshold * Math.sqrt(variance(values, 1)));
  },
  mad(values, threshold) {
    const center = median(toPlainArray(values));
    const deviations = toPlainArray(values).map((value) => Math.abs(value - center));
    return around(center, (threshold * median(deviations)) / NORMAL_MAD);
  },
  quantile: outerQuantiles,
} satisfies Record<string, (values: Float64Array, threshold: number) => Fences>;

function outerQuantiles(values: Float64Array, share: number): Fences {
  const sorted = toPlainArray(values.sort());
  return { lower: quantileSorted(sorted, share), upper: quantileSorted(sorted, 1 - share) };
}

function around(center: number, reach: number): Fences {
  return { lower: center - reach, upper: center + reach };
}

function flagOutliers(
  block: Block,
  values: Float64Array,
  lower: number,
  upper: number,
  out: Float64Array,
): void {
  for (let row = 0; row < block.length; row++) {
    if (!Number.isNaN(values[row])) out[row] = values[row] < lower || values[row] > upper ? 1 : 0;
  }
}

/**
 * Learns two fences, `lower` and `upper`, from the first fit. It clamps values to them or, with
 * `output: "flag"`, writes 1 for a value strictly beyond a fence and 0 for any other.
 *
 * | `method` | default `threshold` k | fences |
 * | --- | --- | --- |
 * | `iqr` | 1.5 | `Q1 - k (Q3 - Q1)` and `Q3 + k (Q3 - Q1)` |
 * | `std` | 3 | `mean ∓ k std`, with the divisor n - 1 |
 * | `mad` | 3.5 | `median ∓ k MAD / 0.6745`, where MAD is the median of `abs(x - median)` |
 * | `quantile` | 0.05 | the quantiles k and 1 - k |
 *
 * If most training values are equal, the fences of `iqr` and `mad` meet at that value.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips them, and they come out as NaN.
 *
 * @example
 * const winsorizer = new Winsorizer();
 * winsorizer.fit([1, 2, 3, 4, 100]).column("value__winsorized"); // => [1, 2, 3, 4, 7]
 * winsorizer.learned[0].values; // => { lower: -1, upper: 7 }
 * new Winsorizer({ output: "flag" }).fit([1, 2, 3, 4, 100]).column("value__outlier"); // => [0, 0, 0, 0, 1]
 */
export class Winsorizer extends defineFeature({
  type: "Winsorizer",
  summary: "Clips or flags the outliers beyond limits learned from the training rows.",
  options: {
    method: option.choice("How the fences are set.", ["iqr", "std", "mad", "quantile"], { default: "iqr" }),
    threshold: option.number("The k of the method.", { min: 0, optional: true }),
    side: option.choice("Which fences apply.", ["both", "top", "bottom"], { default: "both" }),
    output: option.choice("The clamped value, or a flag for outliers.", ["value", "flag"], {
      default: "value",
    }),
  },
  check: ({ method, threshold = 0 }) =>
    method === "quantile" && threshold > 0.5
      ? `with the method "quantile", "threshold" is a fraction of at most 0.5, but is ${threshold}.`
      : undefined,
  name: ({ output }) => (output === "flag" ? "outlier" : "winsorized"),
  learn: ({ inputs }, { options: { method, threshold } }) =>
    FENCES[method](requireValues(inputs[0]), threshold ?? DEFAULT_THRESHOLDS[method]),
  learnedSchema: () => v.strictObject({ lower: v.number(), upper: v.number() }),
  infallible: true,
  run(block, _state, { options: { side, output }, learned }) {
    const lower = side === "top" ? Number.NEGATIVE_INFINITY : learned.lower;
    const upper = side === "bottom" ? Number.POSITIVE_INFINITY : learned.upper;
    const write = output === "flag" ? flagOutliers : clamp;
    write(block, block.inputs[0], lower, upper, block.outputs[0]);
  },
}) {}
