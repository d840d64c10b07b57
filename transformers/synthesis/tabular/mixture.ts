// The two steps of expectation-maximization, for a mixture of Gaussians with category frequencies.

import { cholesky, dot, solveLower, toVectors, transpose, zeros } from "../../../src/math/linear.js";
import { PackedLines } from "../../../src/math/packed-lines.js";
import { sum } from "../../../src/math/statistics.js";
import type { EncodedRows } from "./columns.js";

/** Added to each variance, in standardized units, so that a flat or dependent column has a density. */
const RIDGE = 1e-6;
/** Keeps a label that a component has not seen from ruling it out for good. */
const LEAST_FREQUENCY = 1e-9;

export interface Component {
  readonly weight: number;
  /** Of the standardized numbers. */
  readonly means: number[];
  /** The lower triangular L for which their covariance is `L Lᵀ`. */
  readonly factor: number[][];
  /** For each column of categories, the chance of each label. */
  readonly frequencies: number[][];
}

/** For each component, the fraction of each row that belongs to it. */
export type Memberships = readonly Float64Array[];

/** The components that suit the memberships best. One with too few rows for a covariance is dropped. */
export function maximize(rows: EncodedRows, memberships: Memberships): Component[] {
  const supported = memberships.filter((membership) => sum(membership) >= 2 * (rows.numbers.length + 1));
  const kept = supported.length > 0 ? supported : [new Float64Array(rows.length).fill(1)];
  const total = sum(Float64Array.from(kept, sum));
  const deviations = zeros(rows.numbers.length, rows.length);
  return kept.map((membership) => {
    const mass = sum(membership);
    const means = rows.numbers.map((column) => dot(membership, column) / mass);
    const roots = membership.map((share) => Math.sqrt(share / mass));
    for (const [at, column] of rows.numbers.entries()) {
      const deviation = deviations[at];
      for (let row = 0; row < rows.length; row++) deviation[row] = roots[row] * (column[row] - means[at]);
    }
    const frequencies = rows.categories.map(({ codes, count }) => {
      const masses = new Float64Array(count);
      for (let row = 0; row < rows.length; row++) masses[codes[row]] += membership[row];
      return Array.from(masses, (own) => own / mass);
    });
    return { weight: mass / total, means, factor: covarianceFactor(deviations), frequencies };
  });
}

function covarianceFactor(deviations: readonly Float64Array[]): number[][] {
  const matrix = zeros(deviations.length, deviations.length);
  for (const [row, line] of matrix.entries()) {
    for (let column = 0; column <= row; column++) line[column] = dot(deviations[row], deviations[column]);
    line[row] += RIDGE * Math.max(1, line[row]);
  }
  cholesky(matrix);
  return matrix.map((line) => Array.from(line));
}

/** The memberships that the components imply, and the log-likelihood of the rows, but for a constant. */
export function expect(
  rows: EncodedRows,
  components: readonly Component[],
): { memberships: Memberships; logLikelihood: number } {
  const scratch = zeros(rows.numbers.length, rows.length);
  const memberships = components.map((component) => logDensities(rows, component, scratch));
  let logLikelihood = 0;
  for (let row = 0; row < rows.length; row++) {
    let largest = Number.NEGATIVE_INFINITY;
    for (const membership of memberships) largest = Math.max(largest, membership[row]);
    let total = 0;
    for (const membership of memberships) {
      membership[row] = Math.exp(membership[row] - largest);
      total += membership[row];
    }
    for (const membership of memberships) membership[row] /= total;
    logLikelihood += largest + Math.log(total);
  }
  return { memberships, logLikelihood };
}

function logDensities(
  { length, numbers, categories }: EncodedRows,
  component: Component,
  scratch: readonly Float64Array[],
): Float64Array {
  const { weight, means, factor, frequencies } = component;
  const logScale = factor.reduce((total, line, at) => total - Math.log(line[at]), Math.log(weight));
  const densities = new Float64Array(length).fill(logScale);
  const whitening = invertLower(factor);
  new PackedLines(whitening).weightedSums(numbers, length, scratch);
  const center = Float64Array.from(means);
  for (const [at, line] of whitening.entries()) {
    const offset = dot(line, center);
    const whitened = scratch[at];
    for (let row = 0; row < length; row++) densities[row] -= (whitened[row] - offset) ** 2 / 2;
  }
  for (const [at, { codes }] of categories.entries()) {
    const logs = frequencies[at].map((frequency) => Math.log(frequency + LEAST_FREQUENCY));
    for (let row = 0; row < length; row++) densities[row] += logs[codes[row]];
  }
  return densities;
}

function invertLower(factor: readonly number[][]): Float64Array[] {
  if (factor.length === 0) return [];
  const lower = toVectors(factor);
  return transpose(
    zeros(lower.length, lower.length).map((unit, at) => solveLower(lower, unit.fill(1, at, at + 1))),
  );
}
