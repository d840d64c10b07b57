import { PivotTracker } from "./pivot-tracker.js";
import type { Stretch } from "./view.js";

/** The sum or the mean. A flat window is worked out from the anchor, so that it is exact and does not flicker. */
export class SumTracker extends PivotTracker {
  /** How far back the tail holds nothing but the anchor. */
  private flatReach = 0;

  constructor(private readonly isMean: boolean) {
    super(1);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { anchor, tail } = this;
    let sum = 0;
    for (let back = 1; back <= reach; back++) {
      const value = values[pivot - back];
      if (!Number.isNaN(value)) sum += value;
      tail[back] = sum;
    }
    let flatReach = 0;
    while (flatReach < reach && !differs(values[pivot - flatReach - 1], anchor)) flatReach++;
    this.flatReach = flatReach;
  }

  protected advance({ values, first, from, to, start, pivot, present }: Stretch, out: Float64Array): void {
    const { anchor, tail, flatReach, isMean } = this;
    const divisor = isMean ? present : 1;
    let sum = this.head1;
    for (let at = from, back = pivot - start; at < to; at++, back--) {
      const value = values[at];
      if (!Number.isNaN(value)) sum += value;
      out[at - first] = (sum + tail[back]) / divisor;
    }
    this.head1 = sum;

    // The second total is 1 once the head has held another value than the anchor.
    for (let at = from, back = pivot - start; at < to && this.head2 === 0; at++, back--) {
      if (differs(values[at], anchor)) this.head2 = 1;
      else if (back <= flatReach) out[at - first] = isMean ? anchor : anchor * present;
    }
  }

  protected override sweep({ values, first, from, to, present }: Stretch, out: Float64Array): number {
    const { tail } = this;
    const divisor = this.isMean ? present : 1;
    let pivot = from;
    for (; pivot + present < to; pivot += present) {
      // Only a pivot that equals a neighbour can lie in a flat window of several rows.
      const anchor = values[pivot];
      if (present === 1 || anchor === values[pivot - 1] || anchor === values[pivot + 1]) break;
      let sum = 0;
      for (let back = 1; back < present; back++) {
        sum += values[pivot - back];
        tail[back] = sum;
      }
      sum = 0;
      for (let at = pivot, back = present - 1; back >= 0; at++, back--) {
        sum += values[at];
        out[at - first] = (sum + tail[back]) / divisor;
      }
    }
    return pivot;
  }
}

function differs(value: number, anchor: number): boolean {
  return value !== anchor && !Number.isNaN(value);
}
