import { reduceRegression, solveReduced } from "../../math/least-squares.js";
import { addScaled, cholesky, combine, dot, solveLower, solveLowerTransposed } from "../../math/linear.js";
import { mean, sum } from "../../math/statistics.js";
import { type Components, Design } from "./design.js";
import type { Columns, Regressor } from "./learner.js";

/** What the sum of the squared weights is multiplied by. "auto" takes the one with the least leave-one-out error. */
export type Penalty = number | "auto";

/** The penalties that "auto" tries are the powers of ten in this range, in half steps. */
const EXPONENTS = { from: -3, to: 5 };

/** Below this penalty the dual system is too near to singular for Cholesky's method. */
const LEAST_DUAL_PENALTY = 1e-4;

export interface ValidatedRidge {
  readonly predict: Regressor;
  /** Each training row's prediction by the model that was fitted without it. */
  readonly leftOut: Float64Array;
}

/** Least squares on standardized columns, plus `alpha` times the squared weights. The intercept is free. */
export function fitRidge(columns: Columns, labels: Float64Array, alpha: Penalty): Regressor {
  const design = new Design(columns);
  if (alpha === "auto") return fitValidatedRidges(design, [labels])[0].predict;
  const level = mean(labels);
  const centered = labels.map((label) => label - level);
  return design.predictor((design.isWide ? solveDual : solvePrimal)(design, centered, alpha), level);
}

/** A ridge for each target. They share the penalty that has the least leave-one-out error over all of them. */
export function fitValidatedRidges(design: Design, targets: Columns): ValidatedRidge[] {
  const components = design.components();
  const levels = targets.map(mean);
  const centered = targets.map((target, at) => target.map((label) => label - levels[at]));
  const attempt = (alpha: number) => {
    const leverages = leveragesOf(components, design.length, alpha);
    const fits = centered.map((target) => {
      const coefficients = shrink(components, target, alpha);
      const fitted = combine(components.scores, coefficients, design.length);
      return {
        coefficients,
        errors: fitted.map((value, row) => (value - target[row]) / (1 - leverages[row]) || 0),
      };
    });
    return { fits, error: sum(Float64Array.from(fits, ({ errors }) => dot(errors, errors))) };
  };
  let best = attempt(10 ** EXPONENTS.from);
  for (let exponent = EXPONENTS.from + 0.5; exponent <= EXPONENTS.to; exponent += 0.5) {
    const next = attempt(10 ** exponent);
    if (next.error < best.error) best = next;
  }
  return best.fits.map(({ coefficients, errors }, at) => ({
    predict: design.predictor(components.toWeights(coefficients), levels[at]),
    leftOut: addScaled(errors, targets[at], 1),
  }));
}

/** The ridge's weights of the components, which being orthogonal are fitted one by one. */
function shrink({ scores, squares }: Components, target: Float64Array, alpha: number): Float64Array {
  return Float64Array.from(scores, (score, at) => dot(score, target) / (squares[at] + alpha));
}

/** The fraction that each row's own label has in its fitted value. */
function leveragesOf({ scores, squares }: Components, length: number, alpha: number): Float64Array {
  const leverages = new Float64Array(length).fill(1 / length);
  for (const [at, score] of scores.entries()) {
    const weight = 1 / (squares[at] + alpha);
    for (let row = 0; row < length; row++) leverages[row] += weight * score[row] * score[row];
  }
  return leverages;
}

/** The penalty is one more row for each column, with a label of 0. */
function solvePrimal({ columns, length }: Design, target: Float64Array, alpha: number): Float64Array {
  const extend = (values: Float64Array): Float64Array => {
    const extended = new Float64Array(length + columns.length);
    extended.set(values);
    return extended;
  };
  const extended = columns.map(extend);
  for (const [at, column] of extended.entries()) column[length + at] = Math.sqrt(alpha);
  return solveReduced(reduceRegression(extended, extend(target))).coefficients;
}

/** `Xᵀ (X Xᵀ + alpha I)⁻¹ y`, which takes one equation for each row. */
function solveDual(design: Design, target: Float64Array, alpha: number): Float64Array {
  if (alpha >= LEAST_DUAL_PENALTY) {
    const system = design.rowProducts();
    for (const [row, line] of system.entries()) line[row] += alpha;
    if (cholesky(system))
      return design.columnProducts(solveLowerTransposed(system, solveLower(system, target)));
  }
  const components = design.components();
  return components.toWeights(shrink(components, target, alpha));
}
