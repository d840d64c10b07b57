import { PivotTracker } from "./pivot-tracker.js";
import type { Stretch } from "./view.js";

/** The maximum, or with the sign -1 the minimum. A missing value loses every comparison. */
export class ExtremeTracker extends PivotTracker {
  constructor(private readonly sign: 1 | -1) {
    super(1);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { tail, sign } = this;
    let best = Number.NEGATIVE_INFINITY;
    tail[0] = this.head1 = best;
    for (let back = 1; back <= reach; back++) {
      const value = sign * values[pivot - back];
      if (value > best) best = value;
      tail[back] = best;
    }
  }

  protected advance({ values, first, from, to, start, pivot }: Stretch, out: Float64Array): void {
    const { tail, sign } = this;
    let best = this.head1;
    for (let at = from, back = pivot - start; at < to; at++, back--) {
      const value = sign * values[at];
      if (value > best) best = value;
      const tailBest = tail[back];
      out[at - first] = sign * (best > tailBest ? best : tailBest);
    }
    this.head1 = best;
  }
}

/** How many rows ago the extreme came. Head and tail each hold their best value and its offset from the pivot. */
export class ExtremeAgeTracker extends PivotTracker {
  constructor(
    private readonly sign: 1 | -1,
    private readonly newestWins: boolean,
  ) {
    super(2);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { tail, sign, newestWins } = this;
    tail[0] = this.head1 = Number.NEGATIVE_INFINITY;
    for (let back = 1; back <= reach; back++) {
      const value = sign * values[pivot - back];
      const newer = 2 * (back - 1);
      const wins = newestWins ? value > tail[newer] : value >= tail[newer];
      tail[2 * back] = wins ? value : tail[newer];
      tail[2 * back + 1] = wins ? -back : tail[newer + 1];
    }
  }

  protected advance({ values, first, from, to, start, pivot }: Stretch, out: Float64Array): void {
    const { tail, sign, newestWins } = this;
    for (let at = from, entry = 2 * (pivot - start); at < to; at++, entry -= 2) {
      const value = sign * values[at];
      if (newestWins ? value >= this.head1 : value > this.head1) {
        this.head1 = value;
        this.head2 = at - pivot;
      }
      const isInHead = newestWins ? this.head1 >= tail[entry] : this.head1 > tail[entry];
      out[at - first] = at - pivot - (isInHead ? this.head2 : tail[entry + 1]);
    }
  }
}
