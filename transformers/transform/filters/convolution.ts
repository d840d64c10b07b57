// Weighted sums of the last rows. `weights[k]` belongs to the value k rows back, and the history, into which
// the block has been pushed, keeps one value less than there are weights.
import type { Block, History } from "../../../src/authoring.js";

/** Options that size a table of weights stop here, so that a slip of the finger cannot exhaust the memory. */
export const LONGEST_TABLE = 1_000_000;

/** The weighted sum over as many rows as exist, on the rows that have at least `minRows`. */
export function convolve(
  block: Block,
  { values, first, oldest }: History,
  weights: Float64Array,
  minRows: number,
  out: Float64Array,
): void {
  for (let row = 0; row < block.length; row++) {
    const rows = Math.min(weights.length, first + row - oldest + 1);
    out[row] = rows < minRows ? Number.NaN : weightedSum(values, first + row, weights, rows, 0);
  }
}

/**
 * For weights that sum to 0, on full windows. It weighs each value's distance from the newest, so that a flat
 * window gives exactly 0 and a large offset costs no digits.
 */
export function convolveChanges(
  block: Block,
  { values, first, oldest }: History,
  weights: Float64Array,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) {
    const newest = first + row;
    const isFull = newest - oldest + 1 >= weights.length;
    out[row] = isFull ? weightedSum(values, newest, weights, weights.length, values[newest]) : Number.NaN;
  }
  return out;
}

function weightedSum(
  values: Float64Array,
  newest: number,
  weights: Float64Array,
  rows: number,
  origin: number,
): number {
  // Two totals, so that one addition need not wait for the other.
  let even = 0;
  let odd = 0;
  let back = 0;
  for (; back + 1 < rows; back += 2) {
    even += weights[back] * (values[newest - back] - origin);
    odd += weights[back + 1] * (values[newest - back - 1] - origin);
  }
  if (back < rows) even += weights[back] * (values[newest - back] - origin);
  return even + odd;
}
