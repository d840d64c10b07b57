import { ascendingOrder } from "../../../../src/math/order.js";

/** Positions sorted by value. A level is a run of equal values: `order[bounds[l]..bounds[l + 1]]`. */
export interface Ranking {
  readonly order: Int32Array;
  readonly bounds: Int32Array;
  readonly levelCount: number;
}

export function rank(values: Float64Array): Ranking {
  const order = ascendingOrder(values);
  const bounds = new Int32Array(values.length + 1);
  let levelCount = 0;
  let previous = Number.NaN;
  for (let at = 0; at < order.length; at++) {
    const value = values[order[at]];
    if (value !== previous) bounds[levelCount++] = at;
    previous = value;
  }
  bounds[levelCount] = order.length;
  return { order, bounds, levelCount };
}

/** For each position, its level: 0 for the least value, 1 for the next, and so on. */
export function levelsOf({ order, bounds, levelCount }: Ranking): Int32Array {
  const levels = new Int32Array(order.length);
  for (let level = 0; level < levelCount; level++) {
    for (let at = bounds[level]; at < bounds[level + 1]; at++) levels[order[at]] = level;
  }
  return levels;
}

export function levelSizes({ bounds, levelCount }: Ranking): Int32Array {
  const sizes = new Int32Array(levelCount);
  for (let level = 0; level < levelCount; level++) sizes[level] = bounds[level + 1] - bounds[level];
  return sizes;
}

/** How often each of the codes from 0 up to `codeCount` occurs. */
export function tally(codes: Int32Array, codeCount: number): Int32Array {
  const counts = new Int32Array(codeCount);
  for (let at = 0; at < codes.length; at++) counts[codes[at]]++;
  return counts;
}

/** The ordered pairs and triples of positions that share a level: Σ t(t − 1) and Σ t(t − 1)(t − 2). */
export function countTies(sizes: ArrayLike<number>): { pairs: number; triples: number } {
  let pairs = 0;
  let triples = 0;
  for (let level = 0; level < sizes.length; level++) {
    const size = sizes[level];
    pairs += size * (size - 1);
    triples += size * (size - 1) * (size - 2);
  }
  return { pairs, triples };
}
