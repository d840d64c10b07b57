import * as v from "valibot";
import { cannotLearn, defineFeature, option } from "../../src/authoring.js";
import { isRising } from "../../src/math/sorted.js";
import { followCurve } from "../common/curve.js";
import { smooth } from "./local-regression.js";
import { sortedPairs } from "./sorted-pairs.js";

/** Keeps a product such as `0.29 * 100` from being rounded down to the whole number below. */
const ROUNDING_ALLOWANCE = 1e-10;

/**
 * Learns a smooth curve of the target against the column, and writes its height: linear between the training values,
 * and constant beyond them. `learned` holds the curve's `x` and `y`. The training rows' own outputs are out-of-fold.
 *
 * At each training value, with h the distance to the `floor(fraction n)`-th nearest of the n pairs, a pair weighs
 * `(1 - (distance / h)³)³`, and the curve takes the value of the weighted least-squares line. If h is 0, the pairs
 * at that value alone count. Each of `iterations` further passes also weighs a pair by `(1 - (e / 6s)²)²`, or 0
 * beyond 6s, where e is its last residual and s the median of `|e|`. They stop when s is 0.
 *
 * It is exact up to `maxPoints` distinct values. With more, all pairs still count, but neighbouring ones are put in
 * at most that many bins, each standing at its mean.
 *
 * Warm-up: none. With `time`, the first training rows are NaN.
 *
 * Missing values: learning skips a row that lacks the value or the target. A missing value gives NaN.
 *
 * @example
 * const lowess = new Lowess({ columns: ["x"], target: "y", fraction: 1 });
 * lowess.fit({ x: [1, 2, 3, 4, 5], y: [10, 20, 30, 40, 50] });
 * lowess.transform({ x: [2.5, 9] }).column("x__lowess"); // => [25, 50]
 */
export class Lowess extends defineFeature({
  type: "Lowess",
  stage: "interact",
  summary: "A robust, locally linear curve of the target against each column.",
  options: {
    fraction: option.number("The fraction of the training rows that each local line reaches.", {
      above: 0,
      max: 1,
      default: 2 / 3,
    }),
    iterations: option.count("The passes that take weight from outliers.", { min: 0, default: 3 }),
    maxPoints: option.count("The most points of the curve. Learning costs their square.", {
      min: 5,
      default: 2000,
    }),
  },
  readsTarget: true,
  refitGrowth: 1 / 2,
  learn(sample, { options: { fraction, iterations, maxPoints } }) {
    const { x, y } = sortedPairs(sample, 2);
    const neighbors = Math.floor(fraction * x.length + ROUNDING_ALLOWANCE);
    if (neighbors < 1) {
      throw cannotLearn(
        `a "fraction" of ${fraction} of the ${x.length} training rows is not one row. Raise it.`,
      );
    }
    const curve = smooth(x, y, { neighbors, iterations, maxPoints });
    return { x: Array.from(curve.x), y: Array.from(curve.y) };
  },
  learnedSchema: () =>
    v.pipe(
      v.strictObject({ x: v.array(v.number()), y: v.array(v.number()) }),
      v.check(({ x, y }) => x.length > 0 && x.length === y.length && isRising(x), "expected a curve"),
    ),
  infallible: true,
  run: (block, _state, { learned }) => followCurve(learned, block.inputs[0], block.length, block.outputs[0]),
}) {}
