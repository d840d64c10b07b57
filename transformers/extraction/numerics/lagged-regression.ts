import { type ReducedRegression, reduceRegression } from "../../../src/math/least-squares.js";
import { dot } from "../../../src/math/linear.js";
import { sum } from "../../../src/math/statistics.js";
import { correlate } from "./arrays.js";
import { scratch } from "./scratch.js";

/** Products of columns square the condition: below this fraction of a column left over, they lose too many digits. */
const LEAST_SAFE_SHARE = 1e-5;

/**
 * Regresses `values[t]` on 1, on `further[t]` if it is given, and on `values[t - 1]` to `values[t - lags]`, for
 * t from `lags` on. The lagged columns are shifts of each other, so all their products cost O(n lags), where a QR
 * decomposition costs O(n lags²). That remains for short series and nearly dependent columns.
 */
export function regressOnLags(values: Float64Array, lags: number, further?: Float64Array): ReducedRegression {
  const rows = values.length - lags;
  const leading = [scratch(rows).fill(1), ...(further ? [further.subarray(lags, lags + rows)] : [])];
  const quick = rows > 2 * lags ? choleskyReduce(columnProducts(values, lags, leading)) : undefined;
  if (quick) return quick;
  const lagged = Array.from({ length: lags }, (_, at) => values.slice(lags - at - 1, lags - at - 1 + rows));
  return reduceRegression([...leading.map((column) => column.slice()), ...lagged], values.slice(lags));
}

/** The upper triangle of the products of the leading columns, the lags from 1 up, and the target. */
function columnProducts(values: Float64Array, lags: number, leading: Float64Array[]): Float64Array[] {
  const size = leading.length + lags + 1;
  const products = Array.from({ length: size }, () => scratch(size));
  const positionOf = (lag: number): number => (lag === 0 ? size - 1 : leading.length + lag - 1);
  for (const [place, column] of leading.entries()) {
    for (let other = place; other < leading.length; other++)
      products[place][other] = dot(column, leading[other]);
    const shifted = place === 0 ? shiftedSums(values, lags) : correlate(column, values, lags + 1);
    for (let lag = 0; lag <= lags; lag++) products[place][positionOf(lag)] = shifted[lags - lag];
  }
  // All pairs of lags that are equally far apart share the middle of their sum. The ends are only ever
  // added, so that an outlier there cannot spoil the columns that lack it.
  const end = values.length - lags;
  const middles = correlate(values.subarray(lags, end), values, lags + 1);
  for (let gap = 0; gap <= lags; gap++) {
    let withStart = middles[lags - gap];
    for (let lag = 0; lag + gap <= lags; lag++) {
      if (lag > 0) withStart += values[lags - lag] * values[lags - lag - gap];
      let total = withStart;
      for (let t = end; t < values.length - lag; t++) total += values[t] * values[t - gap];
      const near = positionOf(lag);
      const far = positionOf(lag + gap);
      products[Math.min(near, far)][Math.max(near, far)] = total;
    }
  }
  return products;
}

/** What `correlate` gives for the column of ones, in one pass. Here too the ends are only ever added. */
function shiftedSums(values: Float64Array, lags: number): Float64Array {
  const end = values.length - lags;
  const sums = scratch(lags + 1).fill(sum(values.subarray(lags, end)));
  for (let count = 1, before = 0, after = 0; count <= lags; count++) {
    sums[lags - count] += before += values[lags - count];
    sums[count] += after += values[end + count - 1];
  }
  return sums;
}

/** Cholesky's decomposition, in place; undefined if it would be inaccurate. */
function choleskyReduce(lines: Float64Array[]): ReducedRegression | undefined {
  const size = lines.length;
  for (let place = 0; place < size; place++) {
    const line = lines[place];
    const whole = line[place];
    for (let earlier = 0; earlier < place; earlier++) {
      const above = lines[earlier];
      const overlap = above[place];
      for (let at = place; at < size; at++) line[at] -= overlap * above[at];
    }
    if (!(line[place] > LEAST_SAFE_SHARE * whole)) return undefined;
    const norm = Math.sqrt(line[place]);
    for (let at = place; at < size; at++) line[at] /= norm;
  }
  return { triangle: lines.slice(0, -1), residualSquares: lines[size - 1][size - 1] ** 2 };
}
