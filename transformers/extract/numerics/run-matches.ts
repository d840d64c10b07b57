import { countBelow } from "../../../src/math/sorted.js";
import { indexScratch, scratch } from "./scratch.js";

const WORD_BITS = 32;

/** The rank of each value, ties in their order, and the position of each rank. */
export interface Ranking {
  readonly sorted: Float64Array;
  readonly ranks: Int32Array;
  readonly positions: Int32Array;
}

/** For each run of values, in no useful order, how many runs match it, itself included. */
export interface RunMatches {
  /** For the runs of `size` values. */
  readonly shorter: Float64Array;
  /** For the runs of one value more. */
  readonly longer: Float64Array;
}

export function rankValues(values: Float64Array, sorted: Float64Array): Ranking {
  const ranks = indexScratch(values.length);
  const positions = indexScratch(values.length);
  const tiesSeen = indexScratch(values.length);
  for (let position = 0; position < values.length; position++) {
    const lowest = countBelow(sorted, values[position]);
    ranks[position] = lowest + tiesSeen[lowest]++;
    positions[ranks[position]] = position;
  }
  return { sorted, ranks, positions };
}

/** Two runs match when no two of their values differ by more than the tolerance. */
export function countRunMatches(ranking: Ranking, size: number, tolerance: number): RunMatches {
  const { length } = ranking.sorted;
  const sieve = new RunSieve(ranking, tolerance);
  const shorter = scratch(length);
  const longer = scratch(length);
  for (let first = 0; first < length; first += WORD_BITS) {
    sieve.begin(first);
    for (let offset = 1; offset < size; offset++) sieve.narrow(offset);
    sieve.addCounts(shorter);
    sieve.narrow(size);
    sieve.addCounts(longer);
  }
  return { shorter: withoutZeros(shorter), longer: withoutZeros(longer) };
}

/** A run that the series' end cuts short matches nothing, not even itself. */
function withoutZeros(counts: Float64Array): Float64Array {
  let kept = 0;
  for (let run = 0; run < counts.length; run++) if (counts[run] > 0) counts[kept++] = counts[run];
  return counts.subarray(0, kept);
}

/** For each run, the ranks that match its value at one offset: from its start up to its end. */
interface MatchingRanks {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

function matchingFirstValues({ sorted }: Ranking, tolerance: number): MatchingRanks {
  const starts = indexScratch(sorted.length);
  const ends = indexScratch(sorted.length);
  for (let rank = 0, start = 0, end = 0; rank < sorted.length; rank++) {
    while (sorted[rank] - sorted[start] > tolerance) start++;
    while (end < sorted.length && sorted[end] - sorted[rank] <= tolerance) end++;
    starts[rank] = start;
    ends[rank] = end;
  }
  return { starts, ends };
}

/** The ranges are empty for the runs that have no value at the offset. */
function matchingLaterValues({ ranks }: Ranking, ofFirst: MatchingRanks, offset: number): MatchingRanks {
  const starts = indexScratch(ranks.length);
  const ends = indexScratch(ranks.length);
  for (let position = offset; position < ranks.length; position++) {
    starts[ranks[position - offset]] = ofFirst.starts[ranks[position]];
    ends[ranks[position - offset]] = ofFirst.ends[ranks[position]];
  }
  return { starts, ends };
}

/**
 * Compares all runs with 32 candidates at once, a bit for each, in linear memory. A run goes by the rank of its
 * first value, so that neighbouring candidates concern only a narrow band of runs.
 */
class RunSieve {
  private readonly byOffset: MatchingRanks[];
  /** For each run of the band, the candidates that match it so far. */
  private readonly matching: Int32Array;
  /** For each rank, the candidates whose value at the current offset ranks below it. */
  private readonly below: Int32Array;
  private first = 0;
  private bandStart = 0;
  private bandEnd = 0;

  constructor(
    private readonly ranking: Ranking,
    tolerance: number,
  ) {
    this.byOffset = [matchingFirstValues(ranking, tolerance)];
    this.matching = indexScratch(ranking.ranks.length);
    this.below = indexScratch(ranking.ranks.length + 1);
  }

  /** Takes the next candidates, and compares the first values. */
  begin(first: number): void {
    const { starts, ends } = this.byOffset[0];
    this.first = first;
    this.bandStart = starts[first];
    this.bandEnd = ends[Math.min(first + WORD_BITS, ends.length) - 1];
    const { matching, bandStart, bandEnd } = this;
    matching.fill(-1, bandStart, bandEnd);
    // Only the runs at the band's two edges match no more than some of the candidates.
    for (let run = bandStart; run < bandEnd && ends[run] < first + WORD_BITS; run++) {
      matching[run] &= -1 >>> (first + WORD_BITS - ends[run]);
    }
    for (let run = bandEnd - 1; run >= bandStart && starts[run] > first; run--) {
      matching[run] &= -1 << (starts[run] - first);
    }
  }

  /** Compares the values `offset` later. A range of ranks is the difference of two sets of `below`. */
  narrow(offset: number): void {
    const { ranking, byOffset, matching, below, first, bandStart, bandEnd } = this;
    const { ranks, positions } = ranking;
    below.fill(0);
    for (let bit = 0; bit < WORD_BITS && first + bit < ranks.length; bit++) {
      const position = positions[first + bit] + offset;
      if (position < ranks.length) below[ranks[position] + 1] = 1 << bit;
    }
    for (let rank = 0, seen = 0; rank < below.length; rank++) below[rank] = seen |= below[rank];
    byOffset[offset] ??= matchingLaterValues(ranking, byOffset[0], offset);
    const { starts, ends } = byOffset[offset];
    for (let run = bandStart; run < bandEnd; run++) matching[run] &= below[ends[run]] ^ below[starts[run]];
  }

  addCounts(counts: Float64Array): void {
    const { matching, bandStart, bandEnd } = this;
    for (let run = bandStart; run < bandEnd; run++) {
      const pairs = (matching[run] - ((matching[run] >>> 1) & 0x55555555)) | 0;
      const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
      counts[run] += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
    }
  }
}
