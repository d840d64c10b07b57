// A radix sort of positions by their values, which takes linear time and calls no comparison.
import { indices } from "./random.js";

const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;
const WORD_BITS = 32;
const SIGN_BIT = 1 << 31;

/** Each key travels with its position, so that a pass reads memory in sequence. */
interface Entries {
  readonly keys: Int32Array;
  readonly positions: Int32Array;
}

/** The positions of values that are not NaN, from the least value up. Equal values keep their order. */
export function ascendingOrder(values: Float64Array): Int32Array {
  const { length } = values;
  let sorted: Entries = { keys: new Int32Array(length), positions: indices(length) };
  let spare: Entries = { keys: new Int32Array(length), positions: new Int32Array(length) };
  const starts = new Int32Array(DIGIT_MASK + 1);
  for (const words of sortableWords(values)) {
    const { keys, positions } = sorted;
    for (let at = 0; at < length; at++) keys[at] = words[positions[at]];
    for (let shift = 0; shift < WORD_BITS; shift += DIGIT_BITS) {
      if (!findStarts(words, shift, starts)) continue;
      distribute(sorted, shift, starts, spare);
      [sorted, spare] = [spare, sorted];
    }
  }
  return sorted.positions;
}

/** The low and high words of each double, changed so that their order without sign is that of the values. */
function sortableWords(values: Float64Array): [Int32Array, Int32Array] {
  const low = new Int32Array(values.length);
  const high = new Int32Array(values.length);
  const bits = new DataView(new ArrayBuffer(Float64Array.BYTES_PER_ELEMENT));
  for (let at = 0; at < values.length; at++) {
    // Adding 0 turns -0 into 0.
    bits.setFloat64(0, values[at] + 0, true);
    const upper = bits.getInt32(4, true);
    const flip = upper >> 31;
    low[at] = bits.getInt32(0, true) ^ flip;
    high[at] = upper ^ (flip | SIGN_BIT);
  }
  return [low, high];
}

/** Works out where each digit's positions begin. False if all words have the same digit. */
function findStarts(words: Int32Array, shift: number, starts: Int32Array): boolean {
  starts.fill(0);
  for (let at = 0; at < words.length; at++) starts[(words[at] >>> shift) & DIGIT_MASK]++;
  let total = 0;
  for (let digit = 0; digit < starts.length; digit++) {
    const count = starts[digit];
    if (count === words.length) return false;
    starts[digit] = total;
    total += count;
  }
  return true;
}

function distribute({ keys, positions }: Entries, shift: number, starts: Int32Array, target: Entries): void {
  const { keys: newKeys, positions: newPositions } = target;
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    const place = starts[(key >>> shift) & DIGIT_MASK]++;
    newKeys[place] = key;
    newPositions[place] = positions[at];
  }
}
