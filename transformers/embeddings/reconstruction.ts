import { cholesky, dot, solveLower, solveLowerTransposed, transpose, zeros } from "../../src/math/linear.js";
import { NeighborIndex } from "../../src/math/neighbor-index.js";
import { sum } from "../../src/math/statistics.js";

/** Expresses a point as a weighted mean of its nearest rows. */
export class Reconstruction {
  /** The result of the last `solve`: positions in the rows, and their weights. */
  readonly neighbors: Int32Array;
  readonly weights: Float64Array;
  private readonly index: NeighborIndex;
  private readonly offsets: Float64Array[];
  private readonly gram: Float64Array[];

  constructor(
    private readonly rows: readonly (readonly number[])[],
    neighborCount: number,
    private readonly regularization: number,
  ) {
    this.index = new NeighborIndex(transpose(rows), "euclidean", neighborCount);
    this.neighbors = this.index.rows;
    this.weights = new Float64Array(neighborCount);
    this.offsets = zeros(neighborCount, rows[0].length);
    this.gram = zeros(neighborCount, neighborCount);
  }

  /** False if the neighbours do not determine the weights. `leftOut` is a row to skip, or -1. */
  solve(point: Float64Array, leftOut: number): boolean {
    const { neighbors, weights, offsets, gram, regularization } = this;
    this.index.search(point, leftOut);
    let trace = 0;
    for (let rank = 0; rank < neighbors.length; rank++) {
      const neighbor = this.rows[neighbors[rank]];
      const offset = offsets[rank];
      for (let at = 0; at < point.length; at++) offset[at] = neighbor[at] - point[at];
      for (let other = 0; other <= rank; other++) gram[rank][other] = dot(offset, offsets[other]);
      trace += gram[rank][rank];
    }
    const ridge = trace > 0 ? regularization * trace : regularization;
    for (let rank = 0; rank < neighbors.length; rank++) gram[rank][rank] += ridge;
    if (!cholesky(gram)) return false;
    const total = sum(solveLowerTransposed(gram, solveLower(gram, weights.fill(1))));
    for (let rank = 0; rank < neighbors.length; rank++) weights[rank] /= total;
    return true;
  }
}
