import { mean, variance } from "../../../src/math/statistics.js";
import { matrixProfileModule } from "../../../src/wasm/generated/matrix-profile.js";
import { Layout } from "../../../src/wasm/layout.js";

/** Every run of `size` values, minus its mean and over its standard deviation. A constant run is all zeros. */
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

  /** For each run, the nearest that starts more than `exclusion` away, or -1. */
  nearestNeighbours(exclusion: number): Int32Array {
    const { values, size, count } = this;
    // The kernel reads one entry past the end of each array.
    const layout = new Layout();
    const valuesAt = layout.doubles(values.length + 1);
    const meansAt = layout.doubles(count + 1);
    const scalesAt = layout.doubles(count + 1);
    const workAt = layout.doubles(4 * (count + 1));
    const nearestAt = layout.ints(count + 1);

    const { exports, f64, i32 } = matrixProfileModule.open(layout.bytes);
    f64.set(values, valuesAt / 8);
    f64.set(this.means, meansAt / 8);
    f64.set(this.scales, scalesAt / 8);
    exports.begin(valuesAt, size, count, meansAt, scalesAt, workAt, nearestAt);
    for (let apart = exclusion + 1; apart < count; apart += 2) exports.searchTwoDiagonals(apart);
    return i32.slice(nearestAt / 4, nearestAt / 4 + count);
  }
}
