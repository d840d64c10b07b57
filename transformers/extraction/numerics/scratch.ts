// A preset needs hundreds of arrays for each series, and a buffer for each would cost more than most of their
// loops. They are cut from one that the next series uses again.

import type { Block } from "../../../src/authoring.js";
import { EMPTY } from "../../../src/math/arrays.js";

const BYTES = 4 * 2 ** 20;

let buffer: ArrayBuffer | undefined;
let used = 0;

/** Runs work whose scratch arrays end with it. Calls may nest, as when a user's calculator calls one of ours. */
export function withScratch<Result>(work: () => Result): Result {
  const before = used;
  try {
    return work();
  } finally {
    used = before;
  }
}

/** Zeros that last until the enclosing `withScratch` returns. */
export function scratch(length: number): Float64Array {
  const bytes = length * Float64Array.BYTES_PER_ELEMENT;
  if (used + bytes > BYTES) return new Float64Array(length);
  buffer ??= new ArrayBuffer(BYTES);
  used += bytes;
  return new Float64Array(buffer, used - bytes, length).fill(0);
}

/** The same, for positions and codes. */
export function indexScratch(length: number): Int32Array {
  const room = scratch(Math.ceil(length / 2));
  return new Int32Array(room.buffer, room.byteOffset, length);
}

export function scratchCopy(values: Float64Array): Float64Array {
  const copy = scratch(values.length);
  copy.set(values);
  return copy;
}

/** A block with no columns, through which a kernel works in these arrays. */
export function scratchBlock(length: number): Block {
  return {
    length,
    inputs: [],
    outputs: [],
    times: EMPTY,
    scratch: (size = length) => scratch(size),
    indexScratch,
  };
}
