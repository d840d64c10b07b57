import { type OrderedSlots, OrderTracker } from "./order-tracker.js";
import { cached, type Statistic } from "./trackers.js";
import type { WindowView } from "./view.js";

/** Up to this many rows are scanned, so a mostly idle key keeps no table of counts. */
const LONGEST_SCANNED = 32;

/** The number of different non-missing values, whatever `minPeriods` is. */
export const DISTINCT: Statistic = (_, firstView) => {
  const counting = cached(() => new OrderTracker((capacity) => new Tally(capacity), true), firstView);
  return {
    run: (view, out) => (view.largestWindow <= LONGEST_SCANNED ? scan(view, out) : counting.run(view, out)),
    checkpoint: () => counting.checkpoint(),
  };
};

function scan(view: WindowView, out: Float64Array): void {
  let oldest = view.stretch(0).start;
  let next = oldest;
  let count = 0;
  for (let number = 0; number < view.stretchCount; number++) {
    const { values, first, from, to, start } = view.stretch(number);
    for (let at = from; at < to; at++) {
      for (; oldest < start + at - from; oldest++) if (isAlone(values, oldest, oldest + 1, next)) count--;
      for (; next <= at; next++) if (isAlone(values, next, oldest, next)) count++;
      out[at - first] = count;
    }
  }
}

/** Whether a value is present, and none of `from..to` equals it. */
function isAlone(values: Float64Array, at: number, from: number, to: number): boolean {
  const value = values[at];
  for (let other = from; other < to; other++) if (values[other] === value) return false;
  return !Number.isNaN(value);
}

/** How often each value is in the slots. */
class Tally implements OrderedSlots {
  private readonly counts = new Map<number, number>();
  private readonly slots: Float64Array;

  constructor(capacity: number) {
    this.slots = new Float64Array(capacity).fill(Number.NaN);
  }

  set(slot: number, values: Float64Array, at: number): void {
    this.clear(slot);
    const value = values[at];
    this.slots[slot] = value;
    if (!Number.isNaN(value)) this.counts.set(value, (this.counts.get(value) ?? 0) + 1);
  }

  clear(slot: number): void {
    const value = this.slots[slot];
    const count = this.counts.get(value) ?? 0;
    if (count > 1) this.counts.set(value, count - 1);
    else this.counts.delete(value);
    this.slots[slot] = Number.NaN;
  }

  write(_newestSlot: number, out: Float64Array, row: number): void {
    out[row] = this.counts.size;
  }
}
