import type { BinnedColumn } from "./bins.js";

export const MIN_LEAF_ROWS = 20;
const MIN_LEAF_HESSIAN = 1e-3;

/** A histogram has three numbers for each bin of each column: the sums of gradients and of hessians, and the count. */
const FIELDS = 3;

/** The sums over some rows. */
export interface Totals {
  readonly gradient: number;
  readonly hessian: number;
  readonly count: number;
}

export interface Split {
  readonly gain: number;
  readonly column: number;
  /** The last bin that goes left. */
  readonly bin: number;
  readonly missingGoLeft: boolean;
  readonly left: Totals;
}

export function histogramSize(columns: readonly BinnedColumn[]): number {
  return columns.reduce((size, { edges }) => size + FIELDS * (edges.length + 1), 0);
}

/** The gradients and hessians are those of `rows`, in that order. To subtract rows, negate them and give a `sign` of -1. */
export function addRows(
  histogram: Float64Array,
  columns: readonly BinnedColumn[],
  rows: Int32Array,
  gradients: Float64Array,
  hessians: Float64Array,
  sign: number,
): void {
  const { length } = rows;
  let start = 0;
  // Two columns in a pass share the reads of the row and its derivatives. An odd last column has no partner.
  for (let column = 0; column < columns.length; column += 2) {
    const isPair = column + 1 < columns.length;
    const [first, second] = [columns[column], columns[isPair ? column + 1 : column]];
    const [firstBins, secondBins] = [first.bins, second.bins];
    const middle = start + FIELDS * (first.edges.length + 1);
    for (let at = 0; at < length; at++) {
      const row = rows[at];
      const gradient = gradients[at];
      const hessian = hessians[at];
      addToBin(histogram, start + FIELDS * firstBins[row], gradient, hessian, sign);
      if (isPair) addToBin(histogram, middle + FIELDS * secondBins[row], gradient, hessian, sign);
    }
    start = middle + FIELDS * (second.edges.length + 1);
  }
}

function addToBin(
  histogram: Float64Array,
  slot: number,
  gradient: number,
  hessian: number,
  count: number,
): void {
  histogram[slot] += gradient;
  histogram[slot + 1] += hessian;
  histogram[slot + 2] += count;
}

/** The split that lowers the second-order estimate of the loss most, if any does. */
export function bestSplit(
  histogram: Float64Array,
  columns: readonly BinnedColumn[],
  all: Totals,
): Split | undefined {
  let best: Split | undefined;
  let start = 0;
  for (let column = 0; column < columns.length; column++) {
    const missing = start + FIELDS * columns[column].edges.length;
    best = scan(histogram, column, start, missing, false, all, best);
    if (histogram[missing + 2] > 0) best = scan(histogram, column, start, missing, true, all, best);
    start = missing + FIELDS;
  }
  return best;
}

/** Tries each edge of one column, whose bins lie from `start` up to its bin of `missing` values. */
function scan(
  histogram: Float64Array,
  column: number,
  start: number,
  missing: number,
  missingFirst: boolean,
  all: Totals,
  bestSoFar: Split | undefined,
): Split | undefined {
  const unsplit = (all.gradient * all.gradient) / all.hessian;
  let best = bestSoFar;
  let bestScore = unsplit + (best?.gain ?? 0);
  let gradient = missingFirst ? histogram[missing] : 0;
  let hessian = missingFirst ? histogram[missing + 1] : 0;
  let count = missingFirst ? histogram[missing + 2] : 0;
  for (let slot = start; slot < missing; slot += FIELDS) {
    if (histogram[slot + 2] === 0) continue;
    gradient += histogram[slot];
    hessian += histogram[slot + 1];
    count += histogram[slot + 2];
    if (count < MIN_LEAF_ROWS || hessian < MIN_LEAF_HESSIAN) continue;
    const rightHessian = all.hessian - hessian;
    if (all.count - count < MIN_LEAF_ROWS || rightHessian < MIN_LEAF_HESSIAN) break;
    const rightGradient = all.gradient - gradient;
    const score = (gradient * gradient) / hessian + (rightGradient * rightGradient) / rightHessian;
    if (score <= bestScore) continue;
    bestScore = score;
    const missingCount = histogram[missing + 2];
    // If only missing values are left over, then larger values than any seen here belong with the others.
    const bin =
      (!missingFirst && count + missingCount === all.count ? missing - FIELDS - start : slot - start) /
      FIELDS;
    // Where no value was missing in training, a missing one follows the majority.
    const missingGoLeft = missingCount > 0 ? missingFirst : 2 * count > all.count;
    best = { gain: score - unsplit, column, bin, missingGoLeft, left: { gradient, hessian, count } };
  }
  return best;
}
