import type { Block, History } from "../../../src/authoring.js";

const ROWS_AT_ONCE = 4;

/**
 * The mean distance of the last n values from their mean, in O(n) a row. The history keeps n - 1 values and
 * has just been pushed; `means` is NaN until the window is full.
 */
export function meanDeviation(
  block: Block,
  { values, first }: History,
  period: number,
  means: Float64Array,
  out = block.scratch(),
): Float64Array {
  const { length } = block;
  const firstStart = first + 1 - period;
  let row = 0;
  for (; row < length && Number.isNaN(means[row]); row++) out[row] = Number.NaN;
  for (; row + ROWS_AT_ONCE <= length; row += ROWS_AT_ONCE) {
    writeFourRows(values, firstStart + row, period, means, out, row);
  }
  for (; row < length; row++) {
    const mean = means[row];
    let total = 0;
    for (let at = firstStart + row; at <= first + row; at++) total += Math.abs(values[at] - mean);
    out[row] = total / period;
  }
  return out;
}

/** Neighbouring windows share all but one value, so each is read once for all four. Each sum keeps its order. */
function writeFourRows(
  values: Float64Array,
  start: number,
  period: number,
  means: Float64Array,
  out: Float64Array,
  row: number,
): void {
  const mean0 = means[row];
  const mean1 = means[row + 1];
  const mean2 = means[row + 2];
  const mean3 = means[row + 3];
  let value0 = values[start];
  let value1 = values[start + 1];
  let value2 = values[start + 2];
  let total0 = 0;
  let total1 = 0;
  let total2 = 0;
  let total3 = 0;
  for (let at = start + 3; at < start + 3 + period; at++) {
    const value3 = values[at];
    total0 += Math.abs(value0 - mean0);
    total1 += Math.abs(value1 - mean1);
    total2 += Math.abs(value2 - mean2);
    total3 += Math.abs(value3 - mean3);
    value0 = value1;
    value1 = value2;
    value2 = value3;
  }
  out[row] = total0 / period;
  out[row + 1] = total1 / period;
  out[row + 2] = total2 / period;
  out[row + 3] = total3 / period;
}
