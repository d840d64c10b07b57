import { PivotTracker } from "./pivot-tracker.js";
import type { WindowView } from "./view.js";

const WIDTH = 3;

/**
 * The distance from the first present value to this row's, over the length of the path through those
 * between. Head and tail each hold a count, their path from the anchor, and the value at its far end.
 */
export class EfficiencyTracker extends PivotTracker {
  constructor(private readonly whenFlat: number) {
    super(WIDTH);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { anchor, head, tail } = this;
    let count = 0;
    let path = 0;
    let oldest = anchor;
    tail[2] = oldest;
    for (let back = 1; back <= reach; back++) {
      const value = values[pivot - back];
      if (!Number.isNaN(value)) {
        count++;
        path += Math.abs(oldest - value);
        oldest = value;
      }
      tail[WIDTH * back] = count;
      tail[WIDTH * back + 1] = path;
      tail[WIDTH * back + 2] = oldest;
    }
    head[0] = head[1] = 0;
    head[2] = anchor;
  }

  protected advance(view: WindowView, pivot: number, from: number, to: number, out: Float64Array): void {
    const { values, first, starts, minPeriods } = view;
    const { head, tail, whenFlat } = this;
    for (let row = from; row < to; row++) {
      const value = values[first + row];
      out[row] = NaN;
      if (Number.isNaN(value)) continue;
      head[0]++;
      head[1] += Math.abs(value - head[2]);
      head[2] = value;
      const entry = WIDTH * (pivot - starts[row]);
      if (head[0] + tail[entry] < minPeriods) continue;
      const path = head[1] + tail[entry + 1];
      // Rounding in the path could take a straight line just past 1.
      out[row] = path === 0 ? whenFlat : Math.min(1, Math.abs(value - tail[entry + 2]) / path);
    }
  }
}
