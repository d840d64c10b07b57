import { PivotTracker } from "./pivot-tracker.js";
import type { WindowView } from "./view.js";

const WIDTH = 4;

/**
 * The mean with weights 1, 2, 3, … from the oldest row, over the present rows. A row's weight is its
 * offset from the pivot plus the pivot's weight, so totals over offsets serve every window.
 */
export class LinearMeanTracker extends PivotTracker {
  constructor() {
    super(WIDTH);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { anchor, head, tail } = this;
    let count = 0;
    let offsets = 0;
    let deviations = 0;
    let products = 0;
    for (let back = 1; back <= reach; back++) {
      const deviation = values[pivot - back] - anchor;
      if (!Number.isNaN(deviation)) {
        count++;
        offsets -= back;
        deviations += deviation;
        products -= back * deviation;
      }
      tail[WIDTH * back] = count;
      tail[WIDTH * back + 1] = offsets;
      tail[WIDTH * back + 2] = deviations;
      tail[WIDTH * back + 3] = products;
    }
    head[0] = head[1] = head[2] = head[3] = 0;
  }

  protected advance(view: WindowView, pivot: number, from: number, to: number, out: Float64Array): void {
    const { values, first, starts, minPeriods } = view;
    const { anchor, head, tail } = this;
    for (let row = from; row < to; row++) {
      const deviation = values[first + row] - anchor;
      if (!Number.isNaN(deviation)) {
        const offset = first + row - pivot;
        head[0]++;
        head[1] += offset;
        head[2] += deviation;
        head[3] += offset * deviation;
      }
      const pivotWeight = pivot - starts[row] + 1;
      const entry = WIDTH * (pivotWeight - 1);
      const present = head[0] + tail[entry];
      const weight = head[1] + tail[entry + 1] + pivotWeight * present;
      const weighted = head[3] + tail[entry + 3] + pivotWeight * (head[2] + tail[entry + 2]);
      out[row] = present < minPeriods ? NaN : anchor + weighted / weight;
    }
  }
}
