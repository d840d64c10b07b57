import { interpolate } from "../../math/statistics.js";
import type { OrderedSlots } from "./order-tracker.js";

const EMPTY_SLOT = 0;
const LOWER = 0;

/**
 * One quantile, as the point where a min-heap of the lower values (negated) meets a min-heap of the upper ones.
 *
 * Both heaps lie in the same arrays, each after its base: entry k (from 1) is at `base + k`. The key -Infinity
 * at the base and Infinity past the end save the loops their tests for the edges.
 */
export class QuantileHeaps implements OrderedSlots {
  private readonly keys: Float64Array;
  private readonly slots: Int32Array;
  /** Each slot's position in `keys`. */
  private readonly places: Int32Array;
  private readonly upper: number;
  private lowerSize = 0;
  private upperSize = 0;
  /** How far the quantile lies from the top of the lower heap towards the top of the upper. */
  private fraction = 0;

  constructor(
    capacity: number,
    private readonly share: number,
  ) {
    this.upper = capacity + 2;
    this.keys = new Float64Array(2 * this.upper).fill(Number.POSITIVE_INFINITY);
    this.keys[LOWER] = this.keys[this.upper] = Number.NEGATIVE_INFINITY;
    this.slots = new Int32Array(2 * this.upper);
    this.places = new Int32Array(capacity);
  }

  set(slot: number, values: Float64Array, at: number): void {
    const { keys, slots, upper } = this;
    // Adding 0 turns -0 into 0, whose order would depend on how the heaps were filled.
    const value = values[at] + 0;
    const place = this.places[slot];
    if (Number.isNaN(value)) {
      this.clear(slot);
    } else if (place === EMPTY_SLOT) {
      const isLower = value <= -keys[LOWER + 1];
      this.append(isLower ? LOWER : upper, slot, isLower ? -value : value);
      this.rebalance();
    } else {
      const side = +(place > upper);
      const home = side * upper;
      const other = upper - home;
      const key = (2 * side - 1) * value;
      if (-key > keys[other + 1]) {
        // The value belongs across the divide, and the value nearest the divide comes over in return.
        keys[place] = -keys[other + 1];
        keys[other + 1] = -key;
        this.raise(home, place, slots[other + 1]);
        this.sink(other, other + 1, slot);
      } else {
        keys[place] = key;
        this.settle(home, place, slot);
      }
    }
  }

  clear(slot: number): void {
    if (this.places[slot] === EMPTY_SLOT) return;
    this.remove(slot);
    this.rebalance();
  }

  write(_newestSlot: number, out: Float64Array, row: number): void {
    out[row] = interpolate(-this.keys[LOWER + 1], this.keys[this.upper + 1], this.fraction);
  }

  private append(base: number, slot: number, key: number): void {
    const place = base + (base === LOWER ? ++this.lowerSize : ++this.upperSize);
    this.keys[place] = key;
    this.raise(base, place, slot);
  }

  private remove(slot: number): void {
    const { keys } = this;
    const place = this.places[slot];
    const base = place > this.upper ? this.upper : LOWER;
    const last = base + (base === LOWER ? this.lowerSize-- : this.upperSize--);
    this.places[slot] = EMPTY_SLOT;
    keys[place] = keys[last];
    keys[last] = Number.POSITIVE_INFINITY;
    if (place !== last) this.settle(base, place, this.slots[last]);
  }

  private rebalance(): void {
    const count = this.lowerSize + this.upperSize;
    const position = this.share * (count - 1);
    const wanted = count === 0 ? 0 : Math.floor(position) + 1;
    this.fraction = position - Math.floor(position);
    while (this.lowerSize !== wanted) {
      const from = this.lowerSize > wanted ? LOWER : this.upper;
      const slot = this.slots[from + 1];
      const key = this.keys[from + 1];
      this.remove(slot);
      this.append(this.upper - from, slot, -key);
    }
  }

  /** Takes the key at `place`, which belongs to `slot`, to where the heap's order wants it. */
  private settle(base: number, place: number, slot: number): void {
    if (this.keys[place] < this.keys[base + ((place - base) >> 1)]) this.raise(base, place, slot);
    else this.sink(base, place, slot);
  }

  private raise(base: number, from: number, slot: number): void {
    const { keys, slots, places } = this;
    const key = keys[from];
    let place = from;
    for (;;) {
      const parent = base + ((place - base) >> 1);
      const parentKey = keys[parent];
      if (parentKey <= key) break;
      const moved = slots[parent];
      keys[place] = parentKey;
      slots[place] = moved;
      places[moved] = place;
      place = parent;
    }
    keys[place] = key;
    slots[place] = slot;
    places[slot] = place;
  }

  private sink(base: number, from: number, slot: number): void {
    const { keys, slots, places } = this;
    const key = keys[from];
    const last = base + (base === LOWER ? this.lowerSize : this.upperSize);
    let place = from;
    for (let child = 2 * place - base; child <= last; child = 2 * place - base) {
      // Arithmetic, not a branch: which child is smaller cannot be predicted.
      child += +(keys[child + 1] < keys[child]);
      const childKey = keys[child];
      if (childKey >= key) break;
      const moved = slots[child];
      keys[place] = childKey;
      slots[place] = moved;
      places[moved] = place;
      place = child;
    }
    keys[place] = key;
    slots[place] = slot;
    places[slot] = place;
  }
}
