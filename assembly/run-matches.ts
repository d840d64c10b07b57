// Counts the runs of a series that match each other. A vector holds one bit for each of 128 candidate runs.
// A run goes by the rank of its first value, so that neighbouring candidates concern only a narrow band of runs.
import { doubleAt, intAt, setInt } from "./shared/memory";

const CANDIDATES = 128;

/** For each position, the ranks of the values that lie within the tolerance of its own: a start and an end. */
export function findRanges(
  sorted: usize,
  positions: usize,
  length: i32,
  tolerance: f64,
  ranges: usize,
): void {
  let start = 0;
  let end = 0;
  for (let rank = 0; rank < length; rank++) {
    const value = doubleAt(sorted, rank);
    while (value - doubleAt(sorted, start) > tolerance) start++;
    while (end < length && doubleAt(sorted, end) - value <= tolerance) end++;
    const position = intAt(positions, rank);
    setInt(ranges, 2 * position, start);
    setInt(ranges, 2 * position + 1, end);
  }
}

/**
 * For each rank, the candidates from `first` on whose value `offset` later ranks below it. `marks` is all zeros,
 * before and after.
 */
export function findSetsBelow(
  ranks: usize,
  positions: usize,
  length: i32,
  first: i32,
  offset: i32,
  marks: usize,
  below: usize,
): void {
  const candidates = min(CANDIDATES, length - first);
  for (let bit = 0; bit < candidates; bit++) {
    const position = intAt(positions, first + bit) + offset;
    if (position < length)
      store<u8>(marks + 16 * intAt(ranks, position) + (bit >> 3), <u8>((<i32>1) << (bit & 7)));
  }
  const none = i64x2.splat(0);
  let seen = none;
  v128.store(below, none);
  for (let at: usize = 0; at < <usize>(16 * length); at += 16) {
    seen = v128.or(seen, v128.load(marks + at));
    v128.store(marks + at, none);
    v128.store(below + at, seen, 16);
  }
}

/** Keeps for each run the candidates that match it at one offset, to which `ranges` is shifted. */
export function narrow(
  positions: usize,
  ranges: usize,
  below: usize,
  from: i32,
  to: i32,
  isFirst: bool,
  matching: usize,
): void {
  const admitted = i32x4.splat(isFirst ? -1 : 0);
  for (let run = from; run < to; run++) {
    const range = ranges + 8 * intAt(positions, run);
    // The candidates in a range of ranks are the difference of two sets.
    const within = v128.xor(v128.load(below + 16 * intAt(range, 0)), v128.load(below + 16 * intAt(range, 1)));
    const own = matching + 16 * run;
    v128.store(own, v128.and(v128.or(v128.load(own), admitted), within));
  }
}

export function addCounts(matching: usize, from: i32, to: i32, counts: usize): void {
  for (let run = from; run < to; run++) {
    const own = matching + 16 * run;
    setInt(counts, run, intAt(counts, run) + <i32>(popcnt(load<u64>(own)) + popcnt(load<u64>(own, 8))));
  }
}
