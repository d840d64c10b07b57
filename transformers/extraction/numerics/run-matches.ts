import { countBelow } from "../../../src/math/sorted.js";
import { runMatchesModule } from "../../../src/wasm/generated/run-matches.js";
import { Layout } from "../../../src/wasm/layout.js";
import { indexScratch, scratch } from "./scratch.js";

/** The runs that one vector of bits stands for. */
const CANDIDATES = 128;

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

/** Two runs match when no two of their values differ by more than the tolerance. The memory is linear. */
export function countRunMatches(ranking: Ranking, size: number, tolerance: number): RunMatches {
  const { length } = ranking.sorted;
  const layout = new Layout();
  const sortedAt = layout.doubles(length);
  const ranksAt = layout.ints(length);
  const positionsAt = layout.ints(length);
  const belowAt = layout.vectors(length + 1);
  const matchingAt = layout.vectors(length);
  // From here on the memory starts as zeros. So the ranges past the series' end are empty.
  const marksAt = layout.vectors(length);
  const rangesAt = layout.ints(2 * (length + size));
  const shorterAt = layout.ints(length);
  const longerAt = layout.ints(length);

  const { exports, f64, i32, u8 } = runMatchesModule.open(layout.bytes);
  f64.set(ranking.sorted, sortedAt / 8);
  i32.set(ranking.ranks, ranksAt / 4);
  i32.set(ranking.positions, positionsAt / 4);
  u8.fill(0, marksAt, layout.end);
  exports.findRanges(sortedAt, positionsAt, length, tolerance, rangesAt);
  for (let first = 0; first < length; first += CANDIDATES) {
    const last = Math.min(first + CANDIDATES, length) - 1;
    const bandStart = i32[rangesAt / 4 + 2 * ranking.positions[first]];
    const bandEnd = i32[rangesAt / 4 + 2 * ranking.positions[last] + 1];
    for (let offset = 0; offset <= size; offset++) {
      exports.findSetsBelow(ranksAt, positionsAt, length, first, offset, marksAt, belowAt);
      exports.narrow(
        positionsAt,
        rangesAt + 8 * offset,
        belowAt,
        bandStart,
        bandEnd,
        offset === 0,
        matchingAt,
      );
      if (offset < size - 1) continue;
      exports.addCounts(matchingAt, bandStart, bandEnd, offset < size ? shorterAt : longerAt);
    }
  }
  return {
    shorter: withoutZeros(i32, shorterAt / 4, length),
    longer: withoutZeros(i32, longerAt / 4, length),
  };
}

/** A run that the series' end cuts short matches nothing, not even itself. */
function withoutZeros(counts: Int32Array, from: number, length: number): Float64Array {
  const kept = scratch(length);
  let found = 0;
  for (let at = from; at < from + length; at++) if (counts[at] > 0) kept[found++] = counts[at];
  return kept.subarray(0, found);
}
