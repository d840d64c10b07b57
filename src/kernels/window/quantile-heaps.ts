import { interpolate } from "../../math/statistics.js";
import type { OrderedSlots } from "./order-tracker.js";
import { SlotHeap } from "./slot-heap.js";

/** One quantile, as the point where a heap of the lower values (negated) meets a heap of the upper ones. */
export class QuantileHeaps implements OrderedSlots {
  count = 0;
  private readonly lower: SlotHeap;
  private readonly upper: SlotHeap;
  /** How far the quantile lies from the top of the lower heap towards the top of the upper. */
  private fraction = 0;

  constructor(
    capacity: number,
    private readonly share: number,
  ) {
    this.lower = new SlotHeap(capacity);
    this.upper = new SlotHeap(capacity);
  }

  set(slot: number, value: number): void {
    const { lower, upper } = this;
    const isLower = lower.has(slot);
    const home = isLower ? lower : upper;
    if (!home.has(slot)) {
      if (!Number.isNaN(value)) this.add(slot, value);
    } else if (Number.isNaN(value)) {
      home.remove(slot);
      this.rebalance();
    } else {
      const other = isLower ? upper : lower;
      const key = isLower ? -value : value;
      if (-key <= other.keys[0]) {
        home.replace(slot, slot, key);
      } else {
        // The value belongs across the divide, and the value nearest the divide comes over in return.
        const returning = other.slots[0];
        home.replace(slot, returning, -other.keys[0]);
        other.replace(returning, slot, -key);
      }
    }
  }

  result(): number {
    return interpolate(-this.lower.keys[0], this.upper.keys[0], this.fraction);
  }

  private add(slot: number, value: number): void {
    if (value <= -this.lower.keys[0]) this.lower.add(slot, -value);
    else this.upper.add(slot, value);
    this.rebalance();
  }

  private rebalance(): void {
    const { lower, upper } = this;
    this.count = lower.size + upper.size;
    const position = this.share * (this.count - 1);
    const lowerSize = this.count === 0 ? 0 : Math.floor(position) + 1;
    this.fraction = position - Math.floor(position);
    while (lower.size > lowerSize) moveTop(lower, upper);
    while (lower.size < lowerSize) moveTop(upper, lower);
  }
}

function moveTop(from: SlotHeap, to: SlotHeap): void {
  to.add(from.slots[0], -from.keys[0]);
  from.remove(from.slots[0]);
}
