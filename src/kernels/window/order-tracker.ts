import type { Undo } from "../../state/journal.js";
import type { Tracker, WindowView } from "./view.js";

/** Values kept in some order, each in a numbered slot. */
export interface OrderedSlots {
  /** How many slots hold a value. */
  readonly count: number;
  /** Replaces what a slot holds. NaN empties it. */
  set(slot: number, value: number): void;
  /** The statistic, given the value of the newest row. */
  result(newest: number): number;
}

/** An order statistic in O(log w) a row: the window's rows take turns in a ring of ordered slots. */
export class OrderTracker implements Tracker {
  private slots: OrderedSlots | undefined;
  private capacity = 0;
  /** The newest `held` rows are in the slots before `next`. */
  private held = 0;
  private next = 0;
  private rowsTaken = 0;

  constructor(private readonly createSlots: (capacity: number) => OrderedSlots) {}

  run(view: WindowView, out: Float64Array): void {
    const { values, first, starts, length, minPeriods } = view;
    const slots = this.prepare(view);
    const { capacity } = this;
    let { held, next } = this;
    for (let row = 0; row < length; row++) {
      const size = first + row - starts[row] + 1;
      for (; held >= size; held--) {
        // In a full ring the oldest row's slot is the one about to be overwritten.
        if (held < capacity) slots.set(next >= held ? next - held : next - held + capacity, NaN);
      }
      // Adding 0 turns -0 into 0, whose order would depend on how the slots were filled.
      const value = values[first + row] + 0;
      slots.set(next, value);
      held++;
      next = next + 1 === capacity ? 0 : next + 1;
      out[row] = slots.count < minPeriods ? NaN : slots.result(value);
    }
    this.held = held;
    this.next = next;
    this.rowsTaken += length;
  }

  invalidate(): void {
    this.slots = undefined;
  }

  checkpoint(): Undo {
    const { rowsTaken, slots } = this;
    return () => {
      const extra = this.rowsTaken - rowsTaken;
      this.rowsTaken = rowsTaken;
      if (!slots || slots !== this.slots || extra > this.held) return this.invalidate();
      // The rows that these pushed out come back in `prepare`, if the next window reaches them.
      for (let undone = 0; undone < extra; undone++) {
        this.next = this.slotBack(1);
        slots.set(this.next, NaN);
        this.held--;
      }
    };
  }

  /** Makes room for the block's largest window, and fills in the earlier rows of its first. */
  private prepare({ values, first, starts, length, maxRows }: WindowView): OrderedSlots {
    const earlier = first - starts[0];
    const needed = Math.min(maxRows, earlier + length);
    if (!this.slots || this.capacity < needed) {
      this.capacity = Math.min(maxRows, 2 * needed);
      this.slots = this.createSlots(this.capacity);
      this.held = 0;
      this.next = 0;
    }
    while (this.held < earlier) {
      this.held++;
      this.slots.set(this.slotBack(this.held), values[first - this.held] + 0);
    }
    return this.slots;
  }

  private slotBack(rows: number): number {
    return (this.next - rows + this.capacity) % this.capacity;
  }
}
