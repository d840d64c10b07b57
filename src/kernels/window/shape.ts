import { PivotTracker } from "./pivot-tracker.js";
import type { Stretch } from "./view.js";

const WIDTH = 4;

/** The skewness or the kurtosis, from the sums of the first four powers of the deviations from the anchor. */
export class ShapeTracker extends PivotTracker {
  constructor(private readonly isSkewness: boolean) {
    super(WIDTH);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { anchor, tail } = this;
    for (let back = 1; back <= reach; back++) {
      const deviation = values[pivot - back] - anchor || 0;
      let power = 1;
      for (let entry = WIDTH * back; entry < WIDTH * (back + 1); entry++) {
        power *= deviation;
        tail[entry] = tail[entry - WIDTH] + power;
      }
    }
  }

  protected advance({ values, first, from, to, start, pivot, present }: Stretch, out: Float64Array): void {
    const { anchor, tail, isSkewness } = this;
    for (let at = from, entry = WIDTH * (pivot - start); at < to; at++, entry -= WIDTH) {
      const d = values[at] - anchor || 0;
      this.head1 += d;
      this.head2 += d * d;
      this.head3 += d * d * d;
      this.head4 += d * d * d * d;
      const s1 = this.head1 + tail[entry];
      const s2 = this.head2 + tail[entry + 1];
      const s3 = this.head3 + tail[entry + 2];
      const s4 = this.head4 + tail[entry + 3];
      out[at - first] = isSkewness ? skewness(present, s1, s2, s3) : kurtosis(present, s1, s2, s3, s4);
    }
  }
}

/** The sample skewness, corrected for bias, from sums of powers about any point. */
export function skewness(n: number, s1: number, s2: number, s3: number): number {
  const mean = s1 / n;
  const m2 = s2 / n - mean * mean;
  const m3 = s3 / n - mean * (3 * m2 + mean * mean);
  return n < 3 || m2 <= 0 ? Number.NaN : ((Math.sqrt(n * (n - 1)) / (n - 2)) * m3) / (m2 * Math.sqrt(m2));
}

/** The sample excess kurtosis, corrected for bias, from sums of powers about any point. */
export function kurtosis(n: number, s1: number, s2: number, s3: number, s4: number): number {
  const mean = s1 / n;
  const m2 = s2 / n - mean * mean;
  const m3 = s3 / n - mean * (3 * m2 + mean * mean);
  const m4 = s4 / n - mean * (4 * m3 + mean * (6 * m2 + mean * mean));
  return n < 4 || m2 <= 0
    ? Number.NaN
    : ((n - 1) / ((n - 2) * (n - 3))) * ((n + 1) * (m4 / (m2 * m2) - 3) + 6);
}
