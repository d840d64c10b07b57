import { countBelow, countUpTo } from "../../../src/math/sorted.js";
import { maximum, minimum } from "../../../src/math/statistics.js";
import { indexScratch, scratch, scratchCopy } from "./scratch.js";

const SHORTEST_FOR_BUCKETS = 64;
/** Insertion costs the square of a bucket's length. */
const LONGEST_FOR_INSERTION = 24;

/**
 * The values in rising order; none may be missing. A comparison sort mispredicts half its branches, so they are
 * first dealt into as many equal buckets as there are values, which leaves little to compare.
 */
export function sortedCopy(values: Float64Array): Float64Array {
  const { length } = values;
  if (length < SHORTEST_FOR_BUCKETS) return scratchCopy(values).sort();
  const min = minimum(values);
  const bucketsPerUnit = (length - 1) / (maximum(values) - min);
  if (!(bucketsPerUnit > 0 && Number.isFinite(bucketsPerUnit))) return scratchCopy(values).sort();

  const starts = indexScratch(length + 1);
  for (let i = 0; i < length; i++) starts[((values[i] - min) * bucketsPerUnit) | 0]++;
  for (let bucket = 1, end = starts[0]; bucket <= length; bucket++) starts[bucket] = end += starts[bucket];
  const sorted = scratch(length);
  for (let i = 0; i < length; i++) sorted[--starts[((values[i] - min) * bucketsPerUnit) | 0]] = values[i];

  for (let bucket = 0; bucket < length; bucket++) {
    if (starts[bucket + 1] - starts[bucket] > LONGEST_FOR_INSERTION) {
      sorted.subarray(starts[bucket], starts[bucket + 1]).sort();
    }
  }
  sortByInsertion(sorted);
  // No comparison tells -0 from 0, but the built-in sort puts it first.
  sorted.subarray(countBelow(sorted, 0), countUpTo(sorted, 0)).sort();
  return sorted;
}

function sortByInsertion(values: Float64Array): void {
  for (let next = 1; next < values.length; next++) {
    const value = values[next];
    let at = next;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}
