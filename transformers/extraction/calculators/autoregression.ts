// Regressions of a series on its own past.

import * as v from "valibot";
import { option } from "../../../src/authoring.js";
import { normalCdf } from "../../../src/math/distributions.js";
import { type ReducedRegression, solveReduced } from "../../../src/math/least-squares.js";
import { mean, sum } from "../../../src/math/statistics.js";
import { calculator } from "../calculator.js";
import { regressOnLags } from "../numerics/lagged-regression.js";
import { scratch } from "../numerics/scratch.js";
import { index, oneOf } from "../parameters.js";
import { minusConstant, oncePerSeries } from "../series.js";

const LAG_RULES = ["AIC", "BIC", "t-stat"] as const;
type LagRule = (typeof LAG_RULES)[number] | null;

/** The columns of the Dickey-Fuller regression that come before the lags: the constant and the level. */
const LEADING = 2;
const LEVEL = 1;
/** The 95% point of the normal distribution. */
const SIGNIFICANT_T = 1.6448536269514722;

/** The constant and the weights of `order` lags; undefined if the series does not determine them. */
const autoregression = oncePerSeries(({ deviations, moments, length }, order: number) => {
  if (length <= 2 * order) return undefined;
  const { coefficients, rank } = solveReduced(regressOnLags(deviations, order));
  if (rank <= order) return undefined;
  coefficients[0] += moments.mean * (1 - sum(coefficients.subarray(1)));
  return coefficients;
});

/** Coefficient `coeff` of the least-squares autoregression of order `k`, in which 0 is the constant. */
export const arCoefficient = calculator(
  "ar_coefficient",
  { parameters: { coeff: index, k: index } },
  (series, { coeff, k }) => {
    if (coeff > k) return Number.NaN;
    // tsfresh fills a failed fit with one NaN too few.
    if (series.length < k && coeff === k) return 0;
    return autoregression(series, k)?.[coeff] ?? Number.NaN;
  },
);

const dickeyFuller = oncePerSeries(({ deviations, differences, length }, rule: LagRule) => {
  const mostLags = Math.min(Math.ceil(12 * (length / 100) ** 0.25), (length >> 1) - 2);
  const steps = minusConstant(differences, mean(differences));
  const widest = regressOnLags(steps, mostLags, deviations);
  const usedlag = chooseLags(widest, steps.length - mostLags, rule);
  const chosen = usedlag === mostLags ? widest : regressOnLags(steps, usedlag, deviations);
  const teststat = tValueOfLevel(chosen, steps.length - usedlag);
  const pvalue = macKinnonPValue(teststat);
  // An exact fit has no standard error to divide by.
  return { teststat: Number.isFinite(teststat) ? teststat : Number.NaN, pvalue, usedlag };
});

/** Compares the models with fewer lags on the same rows. Their residuals all follow from the widest fit. */
function chooseLags({ triangle, residualSquares }: ReducedRegression, rows: number, rule: LagRule): number {
  if (rule === null) return triangle.length - LEADING;
  const penalty = rule === "BIC" ? Math.log(rows) : 2;
  let squares = residualSquares;
  let best = 0;
  let bestScore = Number.POSITIVE_INFINITY;
  for (let columns = triangle.length; columns >= LEADING; columns--) {
    const explainedByLast = triangle[columns - 1][triangle.length] ** 2;
    const score = rows * Math.log(squares / rows) + penalty * columns;
    if (rule === "t-stat") {
      if (Math.sqrt((explainedByLast * (rows - columns)) / squares) >= SIGNIFICANT_T)
        return columns - LEADING;
    } else if (score <= bestScore) {
      best = columns - LEADING;
      bestScore = score;
    }
    squares += explainedByLast;
  }
  return best;
}

function tValueOfLevel(regression: ReducedRegression, rows: number): number {
  const { triangle, coefficients, rank, residualSquares } = solveReduced(regression);
  // The level's row of the triangle's inverse, whose squares add up to its entry of (X'X)⁻¹.
  const inverse = scratch(triangle.length);
  let squares = 0;
  for (let at = LEVEL; at < triangle.length; at++) {
    if (triangle[at][at] === 0) continue;
    let rest = at === LEVEL ? 1 : 0;
    for (let earlier = LEVEL; earlier < at; earlier++) rest -= inverse[earlier] * triangle[earlier][at];
    inverse[at] = rest / triangle[at][at];
    squares += inverse[at] * inverse[at];
  }
  return coefficients[LEVEL] / Math.sqrt((squares * residualSquares) / (rows - rank));
}

/** MacKinnon's (1994) approximation for a regression with a constant. */
function macKinnonPValue(t: number): number {
  if (t > 2.74) return 1;
  if (t < -18.83) return 0;
  if (t <= -1.61) return normalCdf(2.1659 + t * (1.4412 + t * 0.038269));
  return normalCdf(1.7339 + t * (0.93202 + t * (-0.12745 - t * 0.010368)));
}

/**
 * The `teststat`, `pvalue` or `usedlag` of the augmented Dickey-Fuller test for a unit root, with a constant.
 * `autolag` chooses the lags: "AIC" (the default), "BIC", "t-stat", or null for the most. The `teststat` of an exact fit is NaN.
 */
export const augmentedDickeyFuller = calculator(
  "augmented_dickey_fuller",
  {
    parameters: {
      attr: oneOf("teststat", "pvalue", "usedlag"),
      autolag: option.custom("", '"AIC", "BIC", "t-stat" or null', v.nullable(v.picklist(LAG_RULES)), {
        default: "AIC",
      }),
    },
    minLength: 4,
  },
  (series, { attr, autolag }) => dickeyFuller(series, autolag)[attr],
);
