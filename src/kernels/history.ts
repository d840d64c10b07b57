import { copyRange, EMPTY, toPlainArray } from "../math/arrays.js";
import { Kernel } from "../state/carried.js";
import type { Undo } from "../state/journal.js";
import { GrowingMemory, writeNumbers } from "../state/memory.js";
import type { StateTable } from "../state/state-table.js";
import { damagedState, readDoubles } from "../state/validate.js";
import type { Block } from "./block.js";

const SPARE_ROWS = 8;

// The memory holds where the kept values start and end among its values, and then those.
const START = 0;
const END = 1;
const VALUES = 2;

/**
 * The last `keep` values of a series. After `push`, they lie in `values` right before the block's own:
 * row r of the block is `values[first + r]`, and the oldest known value is `values[oldest]`.
 *
 * Values are only ever appended, so a checkpoint is two positions and copies nothing.
 */
export class History extends Kernel {
  values: Float64Array = EMPTY;
  first = 0;
  oldest = 0;
  private readonly memory = new GrowingMemory(VALUES);
  /** The longest block that is laid out in the memory itself. */
  private readonly longestInPlace: number;

  constructor(private readonly keep: number) {
    super();
    this.longestInPlace = SPARE_ROWS + keep / 2;
  }

  /** How many values are kept for the next block. */
  get length(): number {
    const { store, at } = this.memory;
    return (store[at + END] - store[at + START]) | 0;
  }

  push(block: Block, input: Float64Array): this {
    const count = block.length;
    if (count > this.longestInPlace) return this.pushLong(block, input);
    const { memory, keep } = this;
    if (VALUES + memory.store[memory.at + END] + count > memory.size) this.makeRoom(count);
    const { store, at } = memory;
    const start = store[at + START] | 0;
    const end = store[at + END] | 0;
    copyRange(input, 0, count, store, at + VALUES + end);
    store[at + END] = end + count;
    if (end + count - start > keep) store[at + START] = end + count - keep;
    if (this.values !== store) this.values = store;
    this.oldest = at + VALUES + start;
    this.first = at + VALUES + end;
    return this;
  }

  /** For each row of the pushed block, the value `rows` earlier (at most `keep`); NaN before the first. */
  lag(block: Block, rows: number, out = block.scratch()): Float64Array {
    const source = this.first - rows;
    const unknown = Math.min(block.length, Math.max(0, this.oldest - source));
    for (let row = 0; row < unknown; row++) out[row] = Number.NaN;
    copyRange(this.values, source + unknown, block.length - unknown, out, unknown);
    return out;
  }

  /** Forgets all but the last `count` values, from the next block on. */
  trim(count: number): void {
    const { store, at } = this.memory;
    if (this.length > count) store[at + START] = store[at + END] - count;
  }

  save(): number[] {
    const { store, at } = this.memory;
    return toPlainArray(store, at + VALUES + store[at + START], this.length);
  }

  load(saved: unknown): void {
    const values = readDoubles(saved, "history");
    if (values.length > this.keep) throw damagedState(`history: it has over ${this.keep} values`);
    this.trim(0);
    if (values.length === 0) return;
    this.makeRoom(values.length);
    const { store, at } = this.memory;
    writeNumbers(values, store, at + VALUES + (store[at + END] | 0));
    store[at + END] += values.length;
  }

  checkpoint(): Undo {
    return this.memory.checkpoint();
  }

  /** @internal */
  override moveInto(table: StateTable): boolean {
    table.addGrowing(this.memory);
    return true;
  }

  /** A long block is laid out in scratch, so that each group's own memory stays as small as its window. */
  private pushLong(block: Block, input: Float64Array): this {
    const { store, at } = this.memory;
    const held = this.length;
    const total = held + block.length;
    const values = block.scratch(total);
    copyRange(store, at + VALUES + (store[at + START] | 0), held, values, 0);
    copyRange(input, 0, block.length, values, held);
    const kept = Math.min(total, this.keep);
    this.replace(values, total - kept, kept);
    this.values = values;
    this.oldest = 0;
    this.first = held;
    return this;
  }

  private replace(source: Float64Array, from: number, count: number): void {
    const { memory } = this;
    this.trim(0);
    if (count === 0) return;
    if (VALUES + memory.store[memory.at + END] + count > memory.size) this.makeRoom(count);
    const { store, at } = memory;
    copyRange(source, from, count, store, at + VALUES + (store[at + END] | 0));
    store[at + END] += count;
  }

  /** Leaves room in proportion to the values, so moving them costs O(1) a row over time. */
  private makeRoom(count: number): void {
    const { memory } = this;
    const held = this.length;
    const source = memory.store;
    const from = memory.at + VALUES + (source[memory.at + START] | 0);
    const needed = held + count;
    const wanted = VALUES + needed + (Math.min(needed, this.keep) >> 1) + Math.min(needed, SPARE_ROWS);
    if (memory.isPinned || memory.size < VALUES + needed + (held >> 2) || memory.size > 4 * wanted)
      memory.move(wanted, 0);
    const { store, at } = memory;
    copyRange(source, from, held, store, at + VALUES);
    store[at + START] = 0;
    store[at + END] = held;
  }
}
