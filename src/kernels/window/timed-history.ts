import { copyRange, EMPTY, toPlainArray } from "../../math/arrays.js";
import type { Undo } from "../../state/journal.js";
import { GrowingMemory, writeNumbers } from "../../state/memory.js";
import type { StateTable } from "../../state/state-table.js";
import type { Block } from "../block.js";

// The memory holds where the kept events start and end. Half of the rest is for their values, and half for their times.
const START = 0;
const END = 1;
const VALUES = 2;

/** Up to this many events are copied for each block, and kept with no room to spare. */
const FEW_EVENTS = 8;

/**
 * The values of a window of time, with their times. After `push`, they lie in `values` from `oldest`, and the block's
 * own from `first`; each one's time lies `timeShift` further on. `keepLast` must follow.
 */
export class TimedHistory {
  values: Float64Array = EMPTY;
  first = 0;
  oldest = 0;
  timeShift = 0;
  private readonly memory = new GrowingMemory(VALUES);
  private end = 0;

  get length(): number {
    const { store, at } = this.memory;
    return (store[at + END] - store[at + START]) | 0;
  }

  push(block: Block, input: Float64Array): this {
    const { memory } = this;
    const held = this.length;
    const count = block.length;
    if (held <= FEW_EVENTS || count > held) {
      const values = block.scratch(2 * (held + count));
      this.copyEvents(values, 0, held + count);
      this.layOut(values, 0, held, held + count);
    } else {
      if (memory.store[memory.at + END] + count > this.capacity) this.moveEvents(count + (held >> 1));
      const { store, at } = memory;
      this.layOut(store, at + VALUES + (store[at + START] | 0), held, this.capacity);
      store[at + END] += count;
    }
    copyRange(input, 0, count, this.values, this.first);
    copyRange(block.times, 0, count, this.values, this.first + this.timeShift);
    this.end = this.first + count;
    return this;
  }

  /** Forgets all but the last `count` events, from the next block on. */
  keepLast(count: number): void {
    const { store, at } = this.memory;
    if (this.values === store) store[at + START] = store[at + END] - count;
    else this.replace(this.values, this.end - count, this.timeShift, count);
  }

  save(): number[] {
    const { store, at } = this.memory;
    return toPlainArray(store, at + VALUES + store[at + START], this.length);
  }

  saveTimes(): number[] {
    const { store, at } = this.memory;
    return toPlainArray(store, at + VALUES + store[at + START] + this.capacity, this.length);
  }

  load(values: readonly number[], times: readonly number[]): void {
    if (values.length === 0) return;
    const timesAt = this.holdOnly(values.length, 0);
    const { store, at } = this.memory;
    writeNumbers(values, store, at + VALUES);
    writeNumbers(times, store, timesAt);
  }

  checkpoint(): Undo {
    return this.memory.checkpoint();
  }

  moveInto(table: StateTable): boolean {
    table.addGrowing(this.memory);
    return true;
  }

  private get capacity(): number {
    return Math.max(0, this.memory.size - VALUES) >> 1;
  }

  private layOut(values: Float64Array, oldest: number, held: number, timeShift: number): void {
    if (this.values !== values) this.values = values;
    this.oldest = oldest;
    this.first = oldest + held;
    this.timeShift = timeShift;
  }

  private copyEvents(target: Float64Array, to: number, timeShift: number): void {
    const { store, at } = this.memory;
    const from = at + VALUES + (store[at + START] | 0);
    copyRange(store, from, this.length, target, to);
    copyRange(store, from + this.capacity, this.length, target, to + timeShift);
  }

  private moveEvents(spare: number): void {
    const { store, at } = this.memory;
    this.replace(store, at + VALUES + (store[at + START] | 0), this.capacity, this.length, spare);
  }

  /** The source may be the memory's own block only if `spare` is given, which always takes a new one. */
  private replace(source: Float64Array, from: number, timeShift: number, count: number, spare = 0): void {
    const timesAt = this.holdOnly(count, spare);
    const { store, at } = this.memory;
    for (let event = 0; event < count; event++) {
      store[at + VALUES + event] = source[from + event];
      store[timesAt + event] = source[from + event + timeShift];
    }
  }

  /** Makes room for so many events, which the caller then writes from the start. Returns where their times go. */
  private holdOnly(count: number, spare: number): number {
    const { memory } = this;
    const fits = spare === 0 && this.capacity >= count && this.capacity <= 2 * count + 1;
    if (memory.isPinned || !fits) memory.move(VALUES + 2 * (count + spare), 0);
    const { store, at } = memory;
    store[at + START] = 0;
    store[at + END] = count;
    return at + VALUES + this.capacity;
  }
}
