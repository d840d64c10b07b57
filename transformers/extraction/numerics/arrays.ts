// Small loops that several subjects share.

import { correlateWindows } from "../../../src/math/correlate.js";
import { TILE } from "../../../src/wasm/layout.js";
import { scratch } from "./scratch.js";

/** The first position from `from` up to `to` at which a test holds that stays true from there on; else `to`. */
export function firstWhere(from: number, to: number, holds: (position: number) => boolean): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = low + Math.floor((high - low) / 2);
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How many values lie from `low` to `high`, both included. */
export function countWithin(values: Float64Array, low: number, high: number): number {
  let found = 0;
  for (let i = 0; i < values.length; i++) found += Number(values[i] >= low) & Number(values[i] <= high);
  return found;
}

export function absolute(values: Float64Array): Float64Array {
  const sizes = scratch(values.length);
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(values[i]);
  return sizes;
}

export function runningSum(values: Float64Array): Float64Array {
  const sums = scratch(values.length);
  let total = 0;
  for (let i = 0; i < sums.length; i++) sums[i] = total += values[i];
  return sums;
}

/** The values with `before` zeros in front, and as many behind as make up `length`. */
export function padded(values: Float64Array, before: number, length: number): Float64Array {
  const result = scratch(length);
  result.set(values, before);
  return result;
}

/** The shifts that `correlate` works out in one pass. */
export const SHIFTS_AT_ONCE = TILE;

/** `Σ a[i] b[i + shift]` for the first `shifts` shifts; `b` must be long enough for them. */
export function correlate(a: Float64Array, b: Float64Array, shifts: number): Float64Array {
  const sums = scratch(shifts);
  correlateWindows(b, 0, a, shifts, sums, 0);
  return sums;
}

/** `-Σ p ln p`, where each p is a weight over the total. */
export function entropy(weights: Float64Array, total: number): number {
  let result = 0;
  let ones = 0;
  for (let i = 0; i < weights.length; i++) {
    // Most counts of long patterns are 1, and need only one logarithm between them.
    if (weights[i] === 1) ones++;
    else if (weights[i] !== 0) result -= (weights[i] / total) * Math.log(weights[i] / total);
  }
  return result + (ones / total) * Math.log(total);
}
