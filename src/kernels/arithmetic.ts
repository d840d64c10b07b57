// Row-by-row arithmetic on a block. Each function returns `out`, which may be one of its inputs.
import type { Block } from "./block.js";

/** A quotient that is NaN, not an infinity, when the divisor is 0. */
export function ratio(dividend: number, divisor: number): number {
  return divisor === 0 ? Number.NaN : dividend / divisor;
}

export function add(block: Block, a: Float64Array, b: Float64Array, out = block.scratch()): Float64Array {
  for (let row = 0; row < block.length; row++) out[row] = a[row] + b[row];
  return out;
}

export function subtract(
  block: Block,
  a: Float64Array,
  b: Float64Array,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) out[row] = a[row] - b[row];
  return out;
}

export function multiply(
  block: Block,
  a: Float64Array,
  b: Float64Array,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) out[row] = a[row] * b[row];
  return out;
}

/** NaN where the divisor is 0. */
export function divide(block: Block, a: Float64Array, b: Float64Array, out = block.scratch()): Float64Array {
  for (let row = 0; row < block.length; row++) out[row] = ratio(a[row], b[row]);
  return out;
}

/** `aWeight * a + bWeight * b`. */
export function combine(
  block: Block,
  aWeight: number,
  a: Float64Array,
  bWeight: number,
  b: Float64Array,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) out[row] = aWeight * a[row] + bWeight * b[row];
  return out;
}

/** `values`, but NaN wherever `guide` is missing. */
export function wherePresent(
  block: Block,
  values: Float64Array,
  guide: Float64Array,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) out[row] = Number.isNaN(guide[row]) ? Number.NaN : values[row];
  return out;
}

/** `(values - center) / spread`. */
export function rescale(
  block: Block,
  values: Float64Array,
  center: number,
  spread: number,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) out[row] = (values[row] - center) / spread;
  return out;
}

/** `values * spread + center`: the reverse of `rescale`. */
export function unscale(
  block: Block,
  values: Float64Array,
  center: number,
  spread: number,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) out[row] = values[row] * spread + center;
  return out;
}

/** `middle ± multiplier width`. */
export function writeBands(
  block: Block,
  middle: Float64Array,
  multiplier: number,
  width: Float64Array,
  upper: Float64Array,
  lower: Float64Array,
): void {
  const { length } = block;
  for (let row = 0; row < length; row++) {
    const center = middle[row];
    const reach = multiplier * width[row];
    upper[row] = center + reach;
    lower[row] = center - reach;
  }
}
