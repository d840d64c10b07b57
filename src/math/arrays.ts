// Copying and checking ranges of numbers.

export const EMPTY: Float64Array = new Float64Array(0);

const SHORTEST_BULK_COPY = 96;

export function copyRange(
  source: Float64Array,
  from: number,
  count: number,
  target: Float64Array,
  to: number,
): void {
  if (count >= SHORTEST_BULK_COPY) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}

/** Whether a range is sure to hold no NaN and no infinity. Values that overflow when added also give false. */
export function allFinite(values: Float64Array, from: number, to: number): boolean {
  let total = 0;
  let at = from;
  for (; at + 8 <= to; at += 8) {
    const firstHalf = values[at] + values[at + 1] + (values[at + 2] + values[at + 3]);
    total += firstHalf + (values[at + 4] + values[at + 5] + (values[at + 6] + values[at + 7]));
  }
  for (; at < to; at++) total += values[at];
  return Number.isFinite(total);
}

/** Copies `count` values from position `from` of an order (or of the source itself), infinities as NaN. Says if all are present. */
export function gather(
  source: Float64Array,
  order: Int32Array | undefined,
  from: number,
  count: number,
  target: Float64Array,
): boolean {
  if (order) for (let row = 0; row < count; row++) target[row] = source[order[from + row]];
  else copyRange(source, from, count, target, 0);
  return dropInfinities(target, count);
}

/** Turns the infinities among the first `count` values into NaN. Says if all are sure to be present. */
export function dropInfinities(values: Float64Array, count: number): boolean {
  if (allFinite(values, 0, count)) return true;
  for (let row = 0; row < count; row++) values[row] = finiteOrNaN(values[row]);
  return false;
}

export function finiteOrNaN(value: number): number {
  return Number.isFinite(value) ? value : Number.NaN;
}

export function totalLength(parts: readonly { readonly length: number }[]): number {
  return parts.reduce((total, { length }) => total + length, 0);
}

/** `whole` is memory of the right length to use again. */
export function concatenate(
  parts: readonly Float64Array[],
  whole: Float64Array = new Float64Array(totalLength(parts)),
): Float64Array {
  let end = 0;
  for (const part of parts) {
    whole.set(part, end);
    end += part.length;
  }
  return whole;
}

/** A plain array costs a tenth of a short `Float64Array` to make, and this loop a tenth of `Array.from`. */
export function toPlainArray(values: Float64Array, from = 0, count = values.length - from): number[] {
  const plain = new Array<number>(count);
  for (let at = 0; at < count; at++) plain[at] = values[from + at];
  return plain;
}
