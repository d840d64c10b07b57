import { PCA as Decomposition } from "ml-pca";
import * as v from "valibot";
import {
  cannotLearn,
  completeRows,
  defineFeature,
  listOf,
  option,
  project,
  rescale,
} from "../../src/authoring.js";
import { triangularFactor, withFixedSign } from "../../src/math/linear.js";
import { learnStandardScale } from "../transform/scalers/scaling.js";

export interface PrincipalComponents {
  readonly means: number[];
  /** What each centred column is divided by: 1 without `standardize`. */
  readonly scales: number[];
  /** One unit vector for each component. */
  readonly loadings: number[][];
  readonly explainedVariance: number[];
  readonly explainedVarianceShare: number[];
}

/** The axes of centred columns and the variance along each, the largest first. */
function principalAxes(centered: readonly Float64Array[]): { axes: number[][]; variances: number[] } {
  const rows = centered[0].length;
  // The small factor has the same axes as the rows, and squares no rounding error as a covariance would.
  const factor = [...triangularFactor(centered), centered.map(() => 0)];
  const decomposition = new Decomposition(factor, { center: false, method: "SVD" });
  return {
    axes: decomposition.getLoadings().to2DArray().map(withFixedSign),
    variances: decomposition.getEigenvalues().map((value) => (value * (factor.length - 1)) / (rows - 1)),
  };
}

function countForShare(shares: readonly number[], wanted: number): number {
  let reached = 0;
  for (const [position, share] of shares.entries()) {
    reached += share;
    if (reached > wanted) return position + 1;
  }
  return shares.length;
}

function requireSpread(variances: readonly number[], count: number, rows: number): void {
  const noise = variances[0] * (Math.max(rows, variances.length) * Number.EPSILON) ** 2;
  const rank = variances.filter((variance) => variance > noise).length;
  if (count <= rank) return;
  throw cannotLearn(
    `only ${rank} of the ${count} components vary, and "whiten" cannot scale the rest. Set "components" to ${rank}.`,
  );
}

/**
 * Learns the mean and the eigenvectors of the covariance (divisor n - 1), and writes each centred row's
 * projections as the outputs `1`, `2`, …, the largest variance first. Each axis is signed so that its largest
 * entry in magnitude is positive. With neither `components` nor `varianceShare`, all are kept. `learned` holds
 * `means`, `scales`, `loadings`, `explainedVariance` and `explainedVarianceShare`.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips a row that has one, and such a row's outputs are all NaN.
 *
 * @example
 * const pca = new PCA({ components: 1 });
 * pca.fit({ a: [0, 3, 6], b: [0, 4, 8] }).column("pca__1"); // => [-5, 0, 5]
 * pca.learned[0].values.loadings; // => [[0.6, 0.8]]
 */
export class PCA extends defineFeature({
  type: "PCA",
  stage: "map",
  summary: "The projections onto the principal components of the fit rows.",
  options: {
    components: option.count("How many components to keep.", { optional: true }),
    varianceShare: option.number("Keeps the fewest components whose share of the variance exceeds this.", {
      above: 0,
      max: 1,
      optional: true,
    }),
    whiten: option.flag("Scales each component to a variance of 1.", { default: false }),
    standardize: option.flag("Applies a `StandardScaler` first.", { default: false }),
  },
  reads: "together",
  check: ({ components, varianceShare }) =>
    components !== undefined && varianceShare !== undefined
      ? 'give "components" or "varianceShare", not both.'
      : undefined,
  learn(sample, { options, settledOutputs }): PrincipalComponents {
    const { inputs, length: rows } = completeRows(sample);
    const { components, varianceShare, whiten, standardize } = options;
    if ((components ?? 0) > inputs.length) {
      throw cannotLearn(`"components" is ${components}, but there are only ${inputs.length} columns.`);
    }
    const fixedCount =
      settledOutputs?.length ?? components ?? (varianceShare === undefined ? inputs.length : undefined);
    const rowsNeeded = Math.max(2, fixedCount ?? 0);
    if (rows < rowsNeeded) {
      throw cannotLearn(`it needs at least ${rowsNeeded} fit rows without a missing value, but has ${rows}.`);
    }

    const standard = inputs.map(learnStandardScale);
    const means = standard.map(({ mean }) => mean);
    const scales = standard.map(({ std }) => (standardize ? std : 1));
    const { axes, variances } = principalAxes(
      inputs.map((column, at) => column.map((x) => (x - means[at]) / scales[at])),
    );
    const total = variances.reduce((sum, variance) => sum + variance);
    if (total === 0)
      throw cannotLearn("every column is constant on the fit rows, so there are no components.");
    const shares = variances.map((variance) => variance / total);
    const count = fixedCount ?? countForShare(shares, varianceShare ?? 1);
    if (whiten) requireSpread(variances, count, rows);
    return {
      means,
      scales,
      loadings: axes.slice(0, count),
      explainedVariance: variances.slice(0, count),
      explainedVarianceShare: shares.slice(0, count),
    };
  },
  learnedSchema({ columns }) {
    const perColumn = listOf(v.number(), columns.length);
    const parts = v.strictObject({
      means: perColumn,
      scales: perColumn,
      loadings: v.pipe(v.array(perColumn), v.nonEmpty()),
      explainedVariance: v.array(v.number()),
      explainedVarianceShare: v.array(v.number()),
    });
    return v.pipe(
      parts,
      v.check(({ loadings, explainedVariance }) => loadings.length === explainedVariance.length),
    );
  },
  outputs({ options, columns, learned }) {
    if (!learned && options.varianceShare !== undefined) return ["*"];
    const length = learned?.loadings.length ?? options.components ?? columns.length;
    return Array.from({ length }, (_, position) => String(position + 1));
  },
  infallible: true,
  prepare: ({ options, learned }) =>
    learned.loadings.map((axis, component) => {
      const spread = options.whiten ? Math.sqrt(learned.explainedVariance[component]) : 1;
      return axis.map((weight) => weight / spread);
    }),
  run(block, _state, { learned: { means, scales }, prepared: axes }) {
    const { inputs, outputs } = block;
    for (let at = 0; at < inputs.length; at++) rescale(block, inputs[at], means[at], scales[at], inputs[at]);
    for (let component = 0; component < axes.length; component++)
      project(block, inputs, axes[component], outputs[component]);
  },
}) {}
