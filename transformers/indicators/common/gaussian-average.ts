import { type Block, History } from "../../../src/authoring.js";
import { SlidingWeights } from "../../../src/math/sliding-weights.js";
import { type SlidingSumsExports, slidingSumsModule } from "../../../src/wasm/generated/sliding-sums.js";
import { Shelf } from "../../../src/wasm/shelf.js";
import type { Average } from "./average.js";

export const GAUSSIAN_SIGMA = 6;
export const GAUSSIAN_OFFSET = 0.85;

const shelf = /* @__PURE__ */ new Shelf(slidingSumsModule);

/** Arnaud Legoux's average. Its weights follow no recursion, so it costs O(n) a row. */
export class GaussianAverage extends History implements Average {
  /** Oldest first; they sum to 1. */
  private readonly weights: SlidingWeights<SlidingSumsExports>;

  constructor(period: number, sigma = GAUSSIAN_SIGMA, offset = GAUSSIAN_OFFSET) {
    super(period - 1);
    const peak = Math.floor(offset * (period - 1));
    const bell = new Float64Array(period).map((_, at) =>
      Math.exp(-((((at - peak) * sigma) / period) ** 2) / 2),
    );
    const total = bell.reduce((sum, weight) => sum + weight);
    const shares = bell.map((weight) => weight / total);
    // Weighing the distances from the newest value keeps a flat window exact.
    this.weights = new SlidingWeights(shares, shelf, (exports) => exports.averageAboutNewest);
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const { weights } = this;
    const { values, first, oldest } = this.push(block, input);
    const earlier = weights.length - 1;
    const warming = Math.min(block.length, Math.max(0, oldest + earlier - first));
    for (let row = 0; row < warming; row++) out[row] = Number.NaN;
    weights.apply(values, first + warming - earlier, weights.length, out, warming, block.length);
    return out;
  }
}
