// Equal bins. Their edges are `min + i * ((max - min) / bins)` to the bit, as numpy has them: rounded data
// often lies right on one.

import { countBelow } from "../../../src/math/sorted.js";
import { entropy } from "./arrays.js";
import { indexScratch, scratch } from "./scratch.js";

/** A value on an edge goes to the bin above it, and the maximum to the last. */
export function binnedEntropyOfSorted(sorted: Float64Array, bins: number): number {
  const width = (sorted[sorted.length - 1] - sorted[0]) / bins;
  const counts = scratch(bins);
  for (let bin = 0, start = 0; bin < bins; bin++) {
    const end = bin === bins - 1 ? sorted.length : countBelow(sorted, sorted[0] + (bin + 1) * width);
    counts[bin] = end - start;
    start = end;
  }
  return entropy(counts, sorted.length);
}

/** The bin of each value, where one on an edge goes to the bin below it. */
export function binsClosedAbove(values: Float64Array, min: number, max: number, bins: number): Int32Array {
  const numbers = indexScratch(values.length);
  const width = (max - min) / bins;
  const binsPerUnit = 1 / width;
  for (let i = 0; width > 0 && i < values.length; i++) {
    let bin = Math.min(bins - 1, ((values[i] - min) * binsPerUnit) | 0);
    while (values[i] <= min + bin * width && bin > 0) bin--;
    while (values[i] > min + (bin + 1) * width && bin < bins - 1) bin++;
    numbers[i] = bin;
  }
  return numbers;
}
