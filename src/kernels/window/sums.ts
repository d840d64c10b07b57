import { PivotTracker } from "./pivot-tracker.js";
import type { WindowView } from "./view.js";

const WIDTH = 3;

/** The count, sum or mean. The total distance from the anchor shows when the window is flat. */
export class SumTracker extends PivotTracker {
  constructor(private readonly statistic: "count" | "sum" | "mean") {
    super(WIDTH);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { anchor, head, tail } = this;
    let count = 0;
    let sum = 0;
    let distance = 0;
    for (let back = 1; back <= reach; back++) {
      const value = values[pivot - back];
      if (!Number.isNaN(value)) {
        count++;
        sum += value;
        distance += Math.abs(value - anchor);
      }
      tail[WIDTH * back] = count;
      tail[WIDTH * back + 1] = sum;
      tail[WIDTH * back + 2] = distance;
    }
    head[0] = head[1] = head[2] = 0;
  }

  protected advance(view: WindowView, pivot: number, from: number, to: number, out: Float64Array): void {
    const { values, first, starts, minPeriods } = view;
    const { anchor, head, tail } = this;
    const isMean = this.statistic === "mean";
    const isCount = this.statistic === "count";
    let count = head[0];
    let sum = head[1];
    let distance = head[2];
    for (let row = from; row < to; row++) {
      const value = values[first + row];
      if (!Number.isNaN(value)) {
        count++;
        sum += value;
        distance += Math.abs(value - anchor);
      }
      const entry = WIDTH * (pivot - starts[row]);
      const present = count + tail[entry];
      if (isCount) out[row] = present;
      else if (present < minPeriods) out[row] = NaN;
      else if (distance + tail[entry + 2] === 0) out[row] = isMean ? anchor : anchor * present;
      else out[row] = isMean ? (sum + tail[entry + 1]) / present : sum + tail[entry + 1];
    }
    head[0] = count;
    head[1] = sum;
    head[2] = distance;
  }
}
