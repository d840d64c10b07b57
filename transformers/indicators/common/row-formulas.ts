// Row-by-row steps that the indicators' formulas share. Each returns `out`, which may be one of its inputs.

import type { Block } from "../../../src/authoring.js";
import { copyRange } from "../../../src/math/arrays.js";

/** `max(value, 0)` without a branch, which the processor would mispredict on every other move of a price. */
export function positivePart(value: number): number {
  return (Math.abs(value) + value) / 2;
}

/** For a value that a recursion feeds back: after an overflow it starts again from 0. */
export function finiteOrZero(value: number): number {
  return Number.isFinite(value) ? value : 0;
}

export function copy(block: Block, values: Float64Array, out: Float64Array): Float64Array {
  copyRange(values, 0, block.length, out, 0);
  return out;
}

/** `(a + b) / 2`. Of the high and the low, it is the bar's median price. */
export function midpoint(
  block: Block,
  a: Float64Array,
  b: Float64Array,
  out = block.scratch(),
): Float64Array {
  // Halving first keeps the sum in range.
  for (let row = 0; row < block.length; row++) out[row] = 0.5 * a[row] + 0.5 * b[row];
  return out;
}

/** `|a - b|`. */
export function distance(
  block: Block,
  a: Float64Array,
  b: Float64Array,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) out[row] = Math.abs(a[row] - b[row]);
  return out;
}

/** `scale a / b`, and `whenZero` where b is 0. */
export function quotient(
  block: Block,
  scale: number,
  a: Float64Array,
  b: Float64Array,
  whenZero: number,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) {
    // Two stores, because V8 would box a number chosen between an argument and a quotient.
    if (b[row] === 0 && !Number.isNaN(a[row])) out[row] = whenZero;
    else out[row] = scale * (a[row] / b[row]);
  }
  return out;
}

/** Works in place. */
export function zeroForMissing(block: Block, values: Float64Array): Float64Array {
  for (let row = 0; row < block.length; row++) if (Number.isNaN(values[row])) values[row] = 0;
  return values;
}
