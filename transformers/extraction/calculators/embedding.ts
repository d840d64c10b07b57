// The delay embedding, whose row i is x[i], x[i + tau], … with `dimension` entries.

import { SingularValueDecomposition } from "ml-matrix";
import { fitLine } from "../../../src/math/least-squares.js";
import { triangularFactor } from "../../../src/math/linear.js";
import { sum } from "../../../src/math/statistics.js";
import { calculator } from "../calculator.js";
import { entropy } from "../numerics/arrays.js";
import { type Embedding, meanLogDistances } from "../numerics/divergence.js";
import { count, index, positive } from "../parameters.js";
import { oncePerSeries } from "../series.js";

function embed(values: Float64Array, tau: number, dimension: number): Embedding {
  return { values, tau, dimension, rows: values.length - (dimension - 1) * tau };
}

/** The singular values over their sum, largest first; undefined for too few rows, or nothing but zeros. */
const singularFractions = oncePerSeries(({ values, extremes }, tau: number, dimension: number) => {
  const { rows } = embed(values, tau, dimension);
  const scale = Math.max(extremes.max, -extremes.min);
  if (rows < dimension || scale === 0) return undefined;
  const scaled = values.map((value) => value / scale);
  const columns = Array.from({ length: dimension }, (_, at) => scaled.slice(at * tau, at * tau + rows));
  const { diagonal } = new SingularValueDecomposition(triangularFactor(columns), {
    computeLeftSingularVectors: false,
    computeRightSingularVectors: false,
  });
  const singular = Float64Array.from(diagonal);
  const total = sum(singular);
  return singular.map((value) => value / total);
});

/** The entropy of the embedding's singular values. */
export const svdEntropy = calculator(
  "svd_entropy",
  { parameters: { tau: count, dimension: count } },
  (series, { tau, dimension }) => {
    const shares = singularFractions(series, tau, dimension);
    return shares ? entropy(shares, 1) : Number.NaN;
  },
);

/** The Fisher information of the embedding's singular values. */
export const fisherInformation = calculator(
  "fisher_information",
  { parameters: { tau: count, dimension: count } },
  (series, { tau, dimension }) => {
    const shares = singularFractions(series, tau, dimension);
    return shares
      ? sum(shares.subarray(1).map((next, i) => (next - shares[i]) ** 2 / shares[i]))
      : Number.NaN;
  },
);

/**
 * Rosenstein's estimate: how fast the logarithm of the distance grows between each row of the embedding and its
 * nearest one more than `separation` away, at the sampling rate `fs`.
 */
export const largestLyapunovExponent = calculator(
  "largest_lyapunov_exponent",
  { parameters: { tau: count, dimension: count, separation: index, fs: positive } },
  ({ values }, { tau, dimension, separation, fs }) => {
    const embedding = embed(values, tau, dimension);
    if (embedding.rows < 2 * separation + 2) return Number.NaN;
    return fitLine(meanLogDistances(embedding, separation)).slope * fs;
  },
);
