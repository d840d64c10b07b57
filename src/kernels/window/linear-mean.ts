import { PivotTracker } from "./pivot-tracker.js";
import type { Stretch } from "./view.js";

const WIDTH = 3;

/**
 * The mean with weights 1, 2, 3, … from the oldest row, over the present rows. A row's weight is its offset
 * from the pivot plus the pivot's weight, so totals of offsets, deviations and their products serve every window.
 */
export class LinearMeanTracker extends PivotTracker {
  constructor() {
    super(WIDTH);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { anchor, tail } = this;
    let offsets = 0;
    let deviations = 0;
    let products = 0;
    for (let back = 1; back <= reach; back++) {
      const deviation = values[pivot - back] - anchor;
      if (!Number.isNaN(deviation)) {
        offsets -= back;
        deviations += deviation;
        products -= back * deviation;
      }
      tail[WIDTH * back] = offsets;
      tail[WIDTH * back + 1] = deviations;
      tail[WIDTH * back + 2] = products;
    }
  }

  protected advance({ values, first, from, to, start, pivot, present }: Stretch, out: Float64Array): void {
    const { anchor, tail } = this;
    let { head1: offsets, head2: deviations, head3: products } = this;
    for (let at = from, back = pivot - start; at < to; at++, back--) {
      const deviation = values[at] - anchor;
      if (!Number.isNaN(deviation)) {
        offsets += at - pivot;
        deviations += deviation;
        products += (at - pivot) * deviation;
      }
      const entry = WIDTH * back;
      const weight = offsets + tail[entry] + (back + 1) * present;
      const weighted = products + tail[entry + 2] + (back + 1) * (deviations + tail[entry + 1]);
      out[at - first] = anchor + weighted / weight;
    }
    this.head1 = offsets;
    this.head2 = deviations;
    this.head3 = products;
  }
}
