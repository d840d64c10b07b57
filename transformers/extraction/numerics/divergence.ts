import { embeddingModule } from "../../../src/wasm/generated/embedding.js";
import { Layout, TILE } from "../../../src/wasm/layout.js";

/** Row i is `values[i]`, `values[i + tau]`, … with `dimension` entries. */
export interface Embedding {
  readonly values: Float64Array;
  readonly tau: number;
  readonly dimension: number;
  readonly rows: number;
}

/**
 * Pairs each row with the nearest that is more than `separation` rows away, the first on a tie. For each number of
 * steps, the result has the mean logarithm of the pairs' distances that many rows later.
 */
export function meanLogDistances(
  { values, tau, dimension, rows }: Embedding,
  separation: number,
): Float64Array {
  const layout = new Layout();
  const valuesAt = layout.doubles(values.length + TILE);
  const gapsAt = layout.doubles(values.length + TILE);
  const squaresAt = layout.doubles(rows + TILE);
  const leastAt = layout.doubles(rows);
  const nearestAt = layout.ints(rows);
  const { exports, f64, i32 } = embeddingModule.open(layout.bytes);
  f64.set(values, valuesAt / 8);
  f64.fill(Number.POSITIVE_INFINITY, leastAt / 8, leastAt / 8 + rows);
  const nearest = i32.subarray(nearestAt / 4, nearestAt / 4 + rows).fill(0);
  const squares = f64.subarray(squaresAt / 8);
  // With one dimension, tau plays no part, and may be beyond what the kernels' integers hold.
  const delay = dimension === 1 ? 1 : tau;
  for (let row = 0; row < rows; row++) {
    exports.findNearer(
      valuesAt,
      delay,
      dimension,
      row,
      row + separation + 1,
      rows,
      squaresAt,
      leastAt,
      nearestAt,
    );
  }

  const logSums = new Float64Array(rows);
  const pairs = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const steps = rows - Math.max(row, nearest[row]);
    exports.followPair(valuesAt, delay, dimension, row, nearest[row], steps, gapsAt, squaresAt);
    for (let step = 0; step < steps; step++) {
      if (squares[step] > 0) logSums[step] += Math.log(squares[step]) / 2;
      pairs[step]++;
    }
  }
  return pairs.filter((found) => found > 0).map((found, step) => logSums[step] / found);
}
