// Regression under Huber's loss, which a holiday or an outage cannot pull far.
import { addScaled, cholesky, combine, dot, solveLower, solveLowerTransposed } from "../../math/linear.js";
import { pickNumbers } from "../../math/pick.js";
import { sampledIndices, seededRandom } from "../../math/random.js";
import { mean, median } from "../../math/statistics.js";
import { fitHuberTrees } from "./boosting.js";
import { Design } from "./design.js";
import type { Columns, Regressor } from "./learner.js";

const REWEIGHTINGS = 5;
/** The ridge penalty is this many rows times the fraction of the variance that is left unexplained, and never 0. */
const PENALTY = { rows: 10, least: 1e-4 };
/** The trees take larger errors in full, or they would learn mostly from the smoothest series. */
const WIDER_BEND = 2.5;
/** More rows are sampled. */
const MOST_ROWS = 200_000;

/** A linear model, by iteratively reweighted least squares. Errors beyond the median error count only linearly. */
export function fitRobustLinear(all: Columns, allLabels: Float64Array, seed: number): Regressor {
  const { columns, labels } = sampleRows(all, allLabels, seed);
  const design = new Design(columns);
  const terms = [...design.columns, new Float64Array(labels.length).fill(1)];
  const middle = median(labels);
  const spread = median(labels.map((label) => Math.abs(label - middle)));
  let coefficients = solveWeighted(terms, labels, terms[columns.length], 1);
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const errors = addScaled(combine(terms, coefficients, labels.length), labels, -1).map(Math.abs);
    const bend = bendOf(errors);
    if (bend === 0) break;
    const weights = errors.map((error) => Math.min(1, bend / error));
    const unexplained = spread > 0 ? (median(errors) / spread) ** 2 : 1;
    const penalty = Math.max(PENALTY.least, PENALTY.rows * Math.min(1, unexplained));
    coefficients = solveWeighted(terms, labels, weights, penalty * mean(weights));
  }
  return design.predictor(coefficients.subarray(0, -1), coefficients[columns.length]);
}

/** The linear model, which can follow a trend, plus boosted trees for what it leaves. They see its prediction too. */
export function fitHybrid(all: Columns, allLabels: Float64Array, seed: number): Regressor {
  const { columns, labels } = sampleRows(all, allLabels, seed);
  const linear = fitRobustLinear(columns, labels, seed);
  const fitted = linear(columns);
  const residuals = addScaled(labels.slice(), fitted, -1);
  const bend = bendOf(residuals.map(Math.abs));
  if (bend === 0) return linear;
  const trees = fitHuberTrees([...columns, fitted], residuals, WIDER_BEND * bend, seed);
  return (next) => {
    const first = linear(next);
    return addScaled(trees([...next, first]), first, 1);
  };
}

/** Where the loss turns from squared to linear. Most errors may be 0, as when most sales are. */
function bendOf(errors: Float64Array): number {
  return Math.max(median(errors), mean(errors) / 10);
}

function sampleRows(
  columns: Columns,
  labels: Float64Array,
  seed: number,
): { columns: Columns; labels: Float64Array } {
  if (labels.length <= MOST_ROWS) return { columns, labels };
  const rows = sampledIndices(seededRandom(seed), labels.length, MOST_ROWS);
  return { columns: columns.map((column) => pickNumbers(column, rows)), labels: pickNumbers(labels, rows) };
}

/** The last term is the intercept, which is not penalized. */
function solveWeighted(
  terms: Columns,
  labels: Float64Array,
  weights: Float64Array,
  penalty: number,
): Float64Array {
  const weighted = new Float64Array(labels.length);
  const moments = new Float64Array(terms.length);
  const system = terms.map(() => new Float64Array(terms.length));
  for (const [at, term] of terms.entries()) {
    for (let row = 0; row < weighted.length; row++) weighted[row] = term[row] * weights[row];
    moments[at] = dot(weighted, labels);
    for (let other = 0; other <= at; other++)
      system[at][other] = system[other][at] = dot(weighted, terms[other]);
    if (at < terms.length - 1) system[at][at] += penalty;
  }
  cholesky(system);
  return solveLowerTransposed(system, solveLower(system, moments));
}
