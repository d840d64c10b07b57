import { PivotTracker } from "./pivot-tracker.js";
import type { WindowView } from "./view.js";

export type Moment = "var" | "std" | "skew" | "kurt";

/** A central moment, from the count and the sums of the powers of each value's deviation from the anchor. */
export class MomentTracker extends PivotTracker {
  private readonly needsShape: boolean;

  constructor(
    private readonly statistic: Moment,
    private readonly ddof: number,
  ) {
    const needsShape = statistic === "skew" || statistic === "kurt";
    super(needsShape ? 5 : 3);
    this.needsShape = needsShape;
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { anchor, head, tail, needsShape } = this;
    const width = head.length;
    let count = 0;
    let s1 = 0;
    let s2 = 0;
    let s3 = 0;
    let s4 = 0;
    for (let back = 1; back <= reach; back++) {
      let d = values[pivot - back] - anchor;
      if (Number.isNaN(d)) d = 0;
      else count++;
      const entry = width * back;
      tail[entry] = count;
      tail[entry + 1] = s1 += d;
      tail[entry + 2] = s2 += d * d;
      if (needsShape) {
        tail[entry + 3] = s3 += d * d * d;
        tail[entry + 4] = s4 += d * d * d * d;
      }
    }
    for (let total = 0; total < width; total++) head[total] = 0;
  }

  protected advance(view: WindowView, pivot: number, from: number, to: number, out: Float64Array): void {
    const { values, first, starts } = view;
    const { anchor, head, tail, needsShape, statistic, ddof } = this;
    const width = head.length;
    const fewest = Math.max(view.minPeriods, ddof + 1);
    const isRoot = statistic === "std";
    let count = head[0];
    let s1 = head[1];
    let s2 = head[2];
    for (let row = from; row < to; row++) {
      const d = values[first + row] - anchor;
      if (!Number.isNaN(d)) {
        count++;
        s1 += d;
        s2 += d * d;
        if (needsShape) {
          head[3] += d * d * d;
          head[4] += d * d * d * d;
        }
      }
      const entry = width * (pivot - starts[row]);
      const n = count + tail[entry];
      const sum = s1 + tail[entry + 1];
      const squares = s2 + tail[entry + 2];
      if (n < fewest) {
        out[row] = NaN;
      } else if (!needsShape) {
        const variance = (n * squares - sum * sum) / (n * (n - ddof));
        out[row] = isRoot ? Math.sqrt(variance) : variance;
      } else {
        const cubes = head[3] + tail[entry + 3];
        const fourths = head[4] + tail[entry + 4];
        out[row] =
          statistic === "skew" ? skewness(n, sum, squares, cubes) : kurtosis(n, sum, squares, cubes, fourths);
      }
    }
    head[0] = count;
    head[1] = s1;
    head[2] = s2;
  }
}

/** The sample skewness, corrected for bias, from sums of powers about any point. */
export function skewness(n: number, s1: number, s2: number, s3: number): number {
  const mean = s1 / n;
  const m2 = s2 / n - mean * mean;
  const m3 = s3 / n - mean * (3 * m2 + mean * mean);
  return n < 3 || m2 <= 0 ? NaN : ((Math.sqrt(n * (n - 1)) / (n - 2)) * m3) / (m2 * Math.sqrt(m2));
}

/** The sample excess kurtosis, corrected for bias, from sums of powers about any point. */
export function kurtosis(n: number, s1: number, s2: number, s3: number, s4: number): number {
  const mean = s1 / n;
  const m2 = s2 / n - mean * mean;
  const m3 = s3 / n - mean * (3 * m2 + mean * mean);
  const m4 = s4 / n - mean * (4 * m3 + mean * (6 * m2 + mean * mean));
  return n < 4 || m2 <= 0 ? NaN : ((n - 1) / ((n - 2) * (n - 3))) * ((n + 1) * (m4 / (m2 * m2) - 3) + 6);
}
