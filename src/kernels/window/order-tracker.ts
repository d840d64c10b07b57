import type { Undo } from "../../state/journal.js";
import type { Tracker, WindowView } from "./view.js";

/** Values kept in some order, each in a numbered slot. They pass in arrays, where V8 need not box them. */
export interface OrderedSlots {
  /** Replaces what a slot holds by `values[at]`. NaN empties it. */
  set(slot: number, values: Float64Array, at: number): void;
  clear(slot: number): void;
  /** Puts the statistic in `out[row]`. */
  write(newestSlot: number, out: Float64Array, row: number): void;
}

/** An order statistic in O(log w) a row: the window's rows take turns in a ring of ordered slots. */
export class OrderTracker implements Tracker {
  private slots: OrderedSlots | undefined;
  private capacity = 0;
  /** The newest `held` rows are in the slots before `next`. */
  private held = 0;
  private next = 0;
  private rowsTaken = 0;
  private lastPush = 0;

  constructor(
    private readonly createSlots: (capacity: number) => OrderedSlots,
    private readonly ignoresMinPeriods = false,
  ) {}

  run(view: WindowView, out: Float64Array): void {
    if (this.lastPush !== view.pushes - 1) this.slots = undefined;
    this.lastPush = view.pushes;
    const slots = this.prepare(view);
    const { capacity } = this;
    let { held, next } = this;
    for (let number = 0; number < view.stretchCount; number++) {
      const { values, first, from, to, start, present } = view.stretch(number);
      const size = from - start + 1;
      const hasEnough = this.ignoresMinPeriods || present >= view.minPeriods;
      for (let at = from; at < to; at++) {
        for (; held >= size; held--) {
          // In a full ring the oldest row's slot is the one about to be overwritten.
          if (held < capacity) slots.clear(next >= held ? next - held : next - held + capacity);
        }
        slots.set(next, values, at);
        held++;
        if (hasEnough) slots.write(next, out, at - first);
        else out[at - first] = Number.NaN;
        next = next + 1 === capacity ? 0 : next + 1;
      }
    }
    this.held = held;
    this.next = next;
    this.rowsTaken += view.length;
  }

  checkpoint(): Undo {
    const { rowsTaken, lastPush, slots } = this;
    return () => {
      const extra = this.rowsTaken - rowsTaken;
      this.rowsTaken = rowsTaken;
      this.lastPush = lastPush;
      if (!slots || slots !== this.slots || extra > this.held) {
        this.slots = undefined;
        return;
      }
      // The rows that these pushed out come back in `prepare`, if the next window reaches them.
      for (let undone = 0; undone < extra; undone++) {
        this.next = this.slotBack(1);
        slots.clear(this.next);
        this.held--;
      }
    };
  }

  /** Makes room for the block's largest window, and fills in the earlier rows of its first. */
  private prepare(view: WindowView): OrderedSlots {
    const { values, first, start } = view.stretch(0);
    const earlier = first - start;
    if (!this.slots || this.capacity < view.largestWindow) {
      this.capacity = Math.min(view.maxRows, 2 * view.largestWindow);
      this.slots = this.createSlots(this.capacity);
      this.held = 0;
      this.next = 0;
    }
    while (this.held < earlier) {
      this.held++;
      this.slots.set(this.slotBack(this.held), values, first - this.held);
    }
    return this.slots;
  }

  private slotBack(rows: number): number {
    return (this.next - rows + this.capacity) % this.capacity;
  }
}
