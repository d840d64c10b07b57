import { PivotTracker } from "./pivot-tracker.js";
import type { WindowView } from "./view.js";

const WIDTH = 3;

/** Which of several equal extremes counts. */
export type Tie = "oldest" | "newest";

/** The largest of `sign * value` or, if a rule for ties is given, how many rows ago it came. */
export class ExtremeTracker extends PivotTracker {
  constructor(
    private readonly sign: 1 | -1,
    private readonly tie?: Tie,
  ) {
    super(WIDTH);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { head, tail, sign } = this;
    const oldestWins = this.tie === "oldest";
    let count = 0;
    let best = -Infinity;
    let offset = 0;
    tail[1] = best;
    for (let back = 1; back <= reach; back++) {
      const value = sign * values[pivot - back];
      if (!Number.isNaN(value)) count++;
      if (value > best || (oldestWins && value === best)) {
        best = value;
        offset = -back;
      }
      tail[WIDTH * back] = count;
      tail[WIDTH * back + 1] = best;
      tail[WIDTH * back + 2] = offset;
    }
    head[0] = head[2] = 0;
    head[1] = -Infinity;
  }

  protected advance(view: WindowView, pivot: number, from: number, to: number, out: Float64Array): void {
    const { values, first, starts, minPeriods } = view;
    const { head, tail, sign } = this;
    const writesValue = this.tie === undefined;
    const newestWins = this.tie === "newest";
    let count = head[0];
    let best = head[1];
    let offset = head[2];
    for (let row = from; row < to; row++) {
      const value = sign * values[first + row];
      if (!Number.isNaN(value)) count++;
      if (value > best || (newestWins && value === best)) {
        best = value;
        offset = first + row - pivot;
      }
      const entry = WIDTH * (pivot - starts[row]);
      const tailBest = tail[entry + 1];
      const isInHead = best > tailBest || (newestWins && best === tailBest);
      if (count + tail[entry] < minPeriods) out[row] = NaN;
      else if (writesValue) out[row] = sign * (isInHead ? best : tailBest);
      else out[row] = first + row - pivot - (isInHead ? offset : tail[entry + 2]);
    }
    head[0] = count;
    head[1] = best;
    head[2] = offset;
  }
}
