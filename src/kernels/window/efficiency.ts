import { PivotTracker } from "./pivot-tracker.js";
import type { Stretch } from "./view.js";

/**
 * The distance from the first present value to this row's, over the length of the path through those
 * between. Head and tail each hold their path from the anchor, and the value at its far end.
 */
export class EfficiencyTracker extends PivotTracker {
  constructor(private readonly whenFlat: number) {
    super(2);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { anchor, tail } = this;
    let path = 0;
    let oldest = anchor;
    tail[1] = this.head2 = anchor;
    for (let back = 1; back <= reach; back++) {
      const value = values[pivot - back];
      if (!Number.isNaN(value)) {
        path += Math.abs(oldest - value);
        oldest = value;
      }
      tail[2 * back] = path;
      tail[2 * back + 1] = oldest;
    }
  }

  protected advance({ values, first, from, to, start, pivot }: Stretch, out: Float64Array): void {
    const { tail, whenFlat } = this;
    for (let at = from, entry = 2 * (pivot - start); at < to; at++, entry -= 2) {
      const value = values[at];
      if (Number.isNaN(value)) {
        out[at - first] = Number.NaN;
        continue;
      }
      this.head1 += Math.abs(value - this.head2);
      this.head2 = value;
      const path = this.head1 + tail[entry];
      // Rounding in the path could take a straight line just past 1.
      out[at - first] = path === 0 ? whenFlat : Math.min(1, Math.abs(value - tail[entry + 1]) / path);
    }
  }
}
