import { pickNumbers } from "./pick.js";
import { indices } from "./random.js";
import { maximum, minimum } from "./statistics.js";

/** Among many columns few leaves can be skipped, and long ones are cheaper to scan. */
const LEAF_ROWS_PER_COLUMN = 12;

/** Some rows, and the box around their points. */
export interface KdNode {
  readonly rows: Int32Array;
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  readonly earliestRow: number;
  readonly children: readonly [left: KdNode, right: KdNode] | undefined;
}

/** Halves the rows along their widest column, again and again. It reorders `rows`. */
export function buildKdTree(columns: readonly Float64Array[], rows = indices(columns[0].length)): KdNode {
  const own = columns.map((column) => pickNumbers(column, rows));
  const lows = Float64Array.from(own, minimum);
  const highs = Float64Array.from(own, maximum);
  const earliestRow = rows.reduce((earliest, row) => Math.min(earliest, row));
  if (rows.length <= LEAF_ROWS_PER_COLUMN * columns.length) {
    return { rows, lows, highs, earliestRow, children: undefined };
  }
  const widths = highs.map((high, at) => high - lows[at]);
  const widest = columns[Math.max(0, widths.indexOf(maximum(widths)))];
  rows.sort((a, b) => widest[a] - widest[b] || a - b);
  const middle = rows.length >>> 1;
  const left = buildKdTree(columns, rows.subarray(0, middle));
  return { rows, lows, highs, earliestRow, children: [left, buildKdTree(columns, rows.subarray(middle))] };
}
