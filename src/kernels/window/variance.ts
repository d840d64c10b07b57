import { PivotTracker } from "./pivot-tracker.js";
import type { Stretch } from "./view.js";

/** The variance or its root, from the sums of the deviations from the anchor and of their squares. */
export class VarianceTracker extends PivotTracker {
  constructor(
    private readonly isRoot: boolean,
    private readonly ddof: number,
  ) {
    super(2);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { anchor, tail } = this;
    let sum = 0;
    let squares = 0;
    for (let back = 1; back <= reach; back++) {
      const deviation = values[pivot - back] - anchor;
      if (!Number.isNaN(deviation)) {
        sum += deviation;
        squares += deviation * deviation;
      }
      tail[2 * back] = sum;
      tail[2 * back + 1] = squares;
    }
  }

  protected advance({ values, first, from, to, start, pivot, present }: Stretch, out: Float64Array): void {
    const { anchor, tail, isRoot } = this;
    const divisor = present > this.ddof ? present * (present - this.ddof) : Number.NaN;
    let sum = this.head1;
    let squares = this.head2;
    for (let at = from, entry = 2 * (pivot - start); at < to; at++, entry -= 2) {
      const deviation = values[at] - anchor;
      if (!Number.isNaN(deviation)) {
        sum += deviation;
        squares += deviation * deviation;
      }
      const total = sum + tail[entry];
      const variance = (present * (squares + tail[entry + 1]) - total * total) / divisor;
      out[at - first] = isRoot ? Math.sqrt(variance) : variance;
    }
    this.head1 = sum;
    this.head2 = squares;
  }
}
