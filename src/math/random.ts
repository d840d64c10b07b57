import { countBelow } from "./sorted.js";

/** Draws a number in [0, 1). */
export type Random = () => number;

const GOLDEN_RATIO_BITS = 0x9e3779b9;

/** Mixes the bits of a 32-bit integer, with the constants of MurmurHash3's last step. */
export function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** A generator whose draws depend on the seed alone, on every platform. */
export function seededRandom(seed: number): Random {
  let counter = scramble(seed);
  return () => {
    counter = (counter + GOLDEN_RATIO_BITS) | 0;
    return scramble(counter) / 2 ** 32;
  };
}

/** A whole number from 0 up to, but not including, `count`. */
export function randomIndex(random: Random, count: number): number {
  return Math.floor(random() * count);
}

export function runningTotals(weights: ArrayLike<number>): Float64Array {
  const totals = Float64Array.from(weights);
  for (let i = 1; i < totals.length; i++) totals[i] += totals[i - 1];
  return totals;
}

/** A position, each with a chance in proportion to its weight, given the `runningTotals` of the weights. */
export function randomWeightedIndex(random: Random, totals: Float64Array): number {
  return countBelow(totals, (1 - random()) * totals[totals.length - 1]);
}

/** A draw from the standard normal distribution, by the Box-Muller method. It always takes two draws. */
export function gaussian(random: Random): number {
  const radius = Math.sqrt(-2 * Math.log(1 - random()));
  return radius * Math.cos(2 * Math.PI * random());
}

export function indices(length: number): Int32Array {
  const positions = new Int32Array(length);
  for (let i = 0; i < length; i++) positions[i] = i;
  return positions;
}

export function shuffledIndices(random: Random, length: number): Int32Array {
  const positions = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const other = randomIndex(random, i + 1);
    positions[i] = positions[other];
    positions[other] = i;
  }
  return positions;
}

/** At most `count` of the positions below `length`, in rising order: all of them, or a draw without repeats. */
export function sampledIndices(random: Random, length: number, count: number): Int32Array {
  return length <= count ? indices(length) : shuffledIndices(random, length).slice(0, count).sort();
}
