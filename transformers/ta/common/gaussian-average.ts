import { type Block, History } from "../../../src/authoring.js";
import type { Average } from "./average.js";

export const GAUSSIAN_SIGMA = 6;
export const GAUSSIAN_OFFSET = 0.85;

/** Arnaud Legoux's average. Its weights follow no recursion, so it costs O(n) a row. */
export class GaussianAverage extends History implements Average {
  /** Oldest first; they sum to 1. */
  private readonly weights: Float64Array;

  constructor(period: number, sigma = GAUSSIAN_SIGMA, offset = GAUSSIAN_OFFSET) {
    super(period - 1);
    const peak = Math.floor(offset * (period - 1));
    const bell = new Float64Array(period).map((_, at) =>
      Math.exp(-((((at - peak) * sigma) / period) ** 2) / 2),
    );
    const total = bell.reduce((sum, weight) => sum + weight);
    this.weights = bell.map((weight) => weight / total);
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const { weights } = this;
    const { values, first, oldest } = this.push(block, input);
    const earlier = weights.length - 1;
    for (let row = 0; row < block.length; row++) {
      const start = first + row - earlier;
      // Weighing the distances from the newest value keeps a flat window exact.
      const newest = values[first + row];
      let shift = 0;
      if (start < oldest) shift = Number.NaN;
      else for (let at = 0; at < earlier; at++) shift += weights[at] * (values[start + at] - newest);
      out[row] = newest + shift;
    }
    return out;
  }
}
