import { countBelow } from "./arrays.js";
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

/**
 * Compares all runs with 32 candidates at once, a bit for each, in linear memory. A run goes by the rank of its
 * first value, so that neighbouring candidates concern only a narrow band of runs.
 */
class RunSieve {
  /** The ranks that match a rank are those from its start up to its end. */
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** For each run of the band, the candidates that match it so far. */
  private readonly matching: Int32Array;
  /** For each rank, the candidates whose value at the current offset ranks below it. */
  private readonly below: Int32Array;
  private first = 0;
  private last = 0;

  constructor(
    private readonly ranking: Ranking,
    tolerance: number,
  ) {
    const { sorted } = ranking;
    this.starts = indexScratch(sorted.length);
    this.ends = indexScratch(sorted.length);
    this.matching = indexScratch(sorted.length);
    this.below = indexScratch(sorted.length + 1);
    for (let rank = 0, start = 0, end = 0; rank < sorted.length; rank++) {
      while (sorted[rank] - sorted[start] > tolerance) start++;
      while (end < sorted.length && sorted[end] - sorted[rank] <= tolerance) end++;
      this.starts[rank] = start;
      this.ends[rank] = end;
    }
  }

  /** Takes the next candidates, and compares the first values. */
  begin(first: number): void {
    const { starts, ends, matching } = this;
    this.first = first;
    this.last = Math.min(first + WORD_BITS, starts.length) - 1;
    for (let run = starts[first], end = ends[this.last]; run < end; run++) {
      const fromStart = -1 << Math.max(0, starts[run] - first);
      matching[run] = fromStart & (-1 >>> Math.max(0, first + WORD_BITS - ends[run]));
    }
  }

  /** Compares the values `offset` later. A range of ranks is the difference of two sets of `below`. */
  narrow(offset: number): void {
    const { starts, ends, matching, below, first, last } = this;
    const { ranks, positions } = this.ranking;
    below.fill(0);
    for (let candidate = first; candidate <= last; candidate++) {
      const position = positions[candidate] + offset;
      if (position < ranks.length) below[ranks[position] + 1] = 1 << (candidate - first);
    }
    for (let rank = 0, seen = 0; rank < below.length; rank++) below[rank] = seen |= below[rank];
    for (let run = starts[first], end = ends[last]; run < end; run++) {
      const position = positions[run] + offset;
      if (position < ranks.length)
        matching[run] &= below[ends[ranks[position]]] ^ below[starts[ranks[position]]];
      else matching[run] = 0;
    }
  }

  addCounts(counts: Float64Array): void {
    const { matching } = this;
    for (let run = this.starts[this.first], end = this.ends[this.last]; run < end; run++) {
      const pairs = (matching[run] - ((matching[run] >>> 1) & 0x55555555)) | 0;
      const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
      counts[run] += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
    }
  }
}
