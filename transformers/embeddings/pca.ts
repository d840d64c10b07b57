import { PCA as Decomposition } from "ml-pca";
import * as v from "valibot";
import { cannotLearn, defineFeature, listOf, option, unscale } from "../../src/authoring.js";
import { transpose, triangularFactor, withFixedSign } from "../../src/math/linear.js";
import { PackedLines } from "../../src/math/packed-lines.js";
import { mean } from "../../src/math/statistics.js";
import { requireColumns, requireCompleteRows } from "../common/fit-requirements.js";
import { numbered } from "../common/numbered.js";
import {
  learnScaling,
  type Scaling,
  STANDARDIZE_OPTION,
  scaledCopies,
  scalingEntries,
} from "../common/standardize.js";

export interface PrincipalComponents extends Scaling {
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

function countForVarianceRatio(varianceRatios: readonly number[], wanted: number): number {
  let reached = 0;
  for (const [position, share] of varianceRatios.entries()) {
    reached += share;
    if (reached > wanted) return position + 1;
  }
  return varianceRatios.length;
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
 * `means`, `scales`, `loadings`, `explainedVariance` and `explainedVarianceShare`. `inverseTransform` gives the
 * columns back, minus what lay along the components that were not kept.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips a row that has one, and such a row's outputs are all NaN.
 *
 * @example
 * const pca = new PCA({ components: 1 });
 * pca.fit({ a: [0, 3, 6], b: [0, 4, 8] }).column("pca__1"); // => [-5, 0, 5]
 * pca.learned[0].values.loadings; // => [[0.6, 0.8]]
 * pca.inverseTransform({ pca__1: [10] }).toRows(); // => [{ a: 9, b: 12 }]
 */
export class PCA extends defineFeature({
  type: "PCA",
  stage: "map",
  summary: "The projections onto the principal components of the training rows.",
  options: {
    components: option.count("How many components to keep.", { optional: true }),
    varianceShare: option.number("Keeps the fewest components whose explained variance ratio exceeds this.", {
      above: 0,
      max: 1,
      optional: true,
    }),
    whiten: option.flag("Scales each component to a variance of 1.", { default: false }),
    ...STANDARDIZE_OPTION,
  },
  reads: "together",
  check: ({ components, varianceShare }) =>
    components !== undefined && varianceShare !== undefined
      ? 'give "components" or "varianceShare", not both.'
      : undefined,
  learn(sample, { options, columns, settledOutputs }): PrincipalComponents {
    const { components, varianceShare, whiten, standardize } = options;
    requireColumns("components", components ?? 0, columns.length);
    const fixedCount =
      settledOutputs?.length ?? components ?? (varianceShare === undefined ? columns.length : undefined);
    const { inputs, length: rows } = requireCompleteRows(sample, Math.max(2, fixedCount ?? 0));
    const scaling = { ...learnScaling(inputs, standardize), means: inputs.map(mean) };
    const { axes, variances } = principalAxes(scaledCopies(inputs, scaling));
    const total = variances.reduce((sum, variance) => sum + variance);
    if (total === 0)
      throw cannotLearn("every column is constant on the training rows, so there are no components.");
    const varianceRatios = variances.map((variance) => variance / total);
    const count = fixedCount ?? countForVarianceRatio(varianceRatios, varianceShare ?? 1);
    if (whiten) requireSpread(variances, count, rows);
    return {
      ...scaling,
      loadings: axes.slice(0, count),
      explainedVariance: variances.slice(0, count),
      explainedVarianceShare: varianceRatios.slice(0, count),
    };
  },
  learnedSchema({ columns }) {
    const perColumn = listOf(v.number(), columns.length);
    const parts = v.strictObject({
      ...scalingEntries(columns.length),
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
    return numbered(learned?.loadings.length ?? options.components ?? columns.length);
  },
  infallible: true,
  prepare({ options, learned }) {
    const { loadings, explainedVariance } = learned;
    const spreads = explainedVariance.map((variance) => (options.whiten ? Math.sqrt(variance) : 1));
    return {
      forward: new PackedLines(
        loadings.map((axis, at) => axis.map((weight) => weight / spreads[at])),
        learned,
      ),
      backward: new PackedLines(
        transpose(loadings.map((axis, at) => axis.map((weight) => weight * spreads[at]))),
      ),
    };
  },
  run(block, _state, { prepared: { forward } }) {
    forward.weightedSums(block.inputs, block.length, block.outputs);
  },
  invert(block, _state, { learned: { means, scales }, prepared: { backward } }) {
    backward.weightedSums(block.inputs, block.length, block.outputs);
    for (const [at, output] of block.outputs.entries()) unscale(block, output, means[at], scales[at], output);
  },
}) {}
