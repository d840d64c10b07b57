import { mean, variance } from "../../../src/math/statistics.js";

/** A running product is worked out afresh once its runs have shrunk to this share of the largest it has seen. */
const REFRESH_SHARE = 1e-4;

/** Every run of `size` values, less its mean and over its standard deviation. A constant run is all zeros. */
export class NormalizedRuns {
  readonly count: number;
  private readonly means: Float64Array;
  /** One over the standard deviation, or 0. */
  private readonly scales: Float64Array;

  /** @param normalize False leaves the runs as they are. */
  constructor(
    private readonly values: Float64Array,
    private readonly size: number,
    normalize = true,
  ) {
    this.count = values.length - size + 1;
    this.means = new Float64Array(this.count);
    this.scales = new Float64Array(this.count).fill(1);
    for (let run = 0; normalize && run < this.count; run++) {
      const part = values.subarray(run, run + size);
      const std = Math.sqrt(variance(part, 0));
      this.means[run] = mean(part);
      this.scales[run] = std > 0 ? 1 / std : 0;
    }
  }

  /** The Euclidean distance from one of these runs to one of `others`. */
  distance(run: number, others: NormalizedRuns, other: number): number {
    let squares = 0;
    for (let at = 0; at < this.size; at++) {
      const own = (this.values[run + at] - this.means[run]) * this.scales[run];
      const gap = own - (others.values[other + at] - others.means[other]) * others.scales[other];
      squares += gap * gap;
    }
    return Math.sqrt(squares);
  }

  /**
   * For each run, the nearest that starts more than `exclusion` away, or -1. Along a diagonal of the pairs, each
   * product of deviations follows from the last in O(1) (Zimmerman et al. 2019), and no pair is stored.
   */
  nearestNeighbours(exclusion: number): Int32Array {
    const { values, size, count, means, scales } = this;
    const halfSteps = means.map((_, run) => (run > 0 ? (values[run + size - 1] - values[run - 1]) / 2 : 0));
    const endSums = means.map((center, run) =>
      run > 0 ? values[run + size - 1] - center + (values[run - 1] - means[run - 1]) : 0,
    );
    const energies = scales.map((scale) => (scale > 0 ? size : 0));
    const least = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
    const nearest = new Int32Array(count).fill(-1);
    for (let apart = exclusion + 1; apart < count; apart++) {
      let product = 0;
      let smallestScale = 0;
      for (let a = 0, b = apart; b < count; a++, b++) {
        const scale = scales[a] * scales[b];
        product += halfSteps[a] * endSums[b] + halfSteps[b] * endSums[a];
        if (scale * REFRESH_SHARE > smallestScale) {
          product = this.productOf(a, b);
          smallestScale = scale;
        } else if (scale < smallestScale) {
          smallestScale = scale;
        }
        const squares = energies[a] + energies[b] - 2 * product * scale;
        if (squares < least[a]) {
          least[a] = squares;
          nearest[a] = b;
        }
        if (squares < least[b]) {
          least[b] = squares;
          nearest[b] = a;
        }
      }
    }
    return nearest;
  }

  private productOf(a: number, b: number): number {
    const { values, means } = this;
    let product = 0;
    for (let at = 0; at < this.size; at++)
      product += (values[a + at] - means[a]) * (values[b + at] - means[b]);
    return product;
  }
}
