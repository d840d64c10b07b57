import { allocate } from "../../../src/kernels/allocate.js";

const WORD_BITS = 32;

/** For each run of values, how many runs match it, itself included. */
export interface RunMatches {
  /** For the runs of `size` values. */
  readonly shorter: Float64Array;
  /** For the runs of one value more. */
  readonly longer: Float64Array;
}

/**
 * Two runs match when no two of their values differ by more than the tolerance.
 *
 * The values that match one value are a range of the sorted ones, and so the difference of two prefixes. With
 * prefixes as sets of bits, one step compares a run with 32 others. Memory is linear, as the sets are
 * built for 32 runs at a time.
 *
 * @param ranks For each value, a position in `sorted` that holds it.
 */
export function countRunMatches(
  sorted: Float64Array,
  ranks: Int32Array,
  size: number,
  tolerance: number,
): RunMatches {
  const { length } = ranks;
  const { starts, ends } = matchingRanges(sorted, ranks, tolerance);
  const shorter = allocate(length - size + 1);
  const longer = allocate(length - size);
  const prefixes = new Int32Array(length + 1);
  const matching = new Int32Array(length);
  for (let first = 0; first < shorter.length; first += WORD_BITS) {
    matching.fill(-1);
    for (let offset = 0; offset <= size; offset++) {
      fillPrefixes(ranks, first + offset, prefixes);
      for (let at = offset; at < length; at++)
        matching[at - offset] &= prefixes[ends[at]] ^ prefixes[starts[at]];
      if (offset === size - 1) addBitCounts(matching, shorter);
    }
    addBitCounts(matching, longer);
  }
  return { shorter, longer };
}

/** For each value, where the sorted values that match it start and end. */
function matchingRanges(
  sorted: Float64Array,
  ranks: Int32Array,
  tolerance: number,
): { starts: Int32Array; ends: Int32Array } {
  const starts = new Int32Array(sorted.length);
  const ends = new Int32Array(sorted.length);
  for (let rank = 0, start = 0, end = 0; rank < sorted.length; rank++) {
    while (sorted[rank] - sorted[start] > tolerance) start++;
    while (end < sorted.length && sorted[end] - sorted[rank] <= tolerance) end++;
    starts[rank] = start;
    ends[rank] = end;
  }
  return { starts: ranks.map((rank) => starts[rank]), ends: ranks.map((rank) => ends[rank]) };
}

/** Bit b of `prefixes[r]` says whether the value at `first + b` has a rank below r. */
function fillPrefixes(ranks: Int32Array, first: number, prefixes: Int32Array): void {
  prefixes.fill(0);
  const bits = Math.min(WORD_BITS, ranks.length - first);
  for (let bit = 0; bit < bits; bit++) prefixes[ranks[first + bit] + 1] |= 1 << bit;
  for (let rank = 0, seen = 0; rank < prefixes.length; rank++) prefixes[rank] = seen |= prefixes[rank];
}

function addBitCounts(words: Int32Array, counts: Float64Array): void {
  for (let at = 0; at < counts.length; at++) {
    const pairs = (words[at] - ((words[at] >>> 1) & 0x55555555)) | 0;
    const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    counts[at] += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
}
