import * as v from "valibot";
import { Kernel } from "../state/carried.js";
import type { Undo } from "../state/journal.js";
import { Memory } from "../state/memory.js";
import type { StateTable } from "../state/state-table.js";
import { double, readSaved } from "../state/validate.js";
import { type Block, copyRange, EMPTY } from "./block.js";

const SPARE_ROWS = 8;

/** A table gives each group room for all of its window at once, so a longer one grows with its rows instead. */
const LONGEST_IN_TABLE = 256;

// The memory holds where the kept values start and end, counted from its own start, and then the values.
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
  private readonly memory = new Memory(VALUES);
  /** The longest block that is laid out in the memory itself. */
  private longestInPlace: number;
  /** A checkpoint may refer to the memory, so what it holds must not be moved. */
  private isPinned = false;

  constructor(private readonly keep: number) {
    super();
    this.longestInPlace = keep + SPARE_ROWS;
    this.memory.write([VALUES, VALUES]);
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
    if (memory.store[memory.at + END] + count > memory.size) this.makeRoom(count);
    const { store, at } = memory;
    const start = store[at + START] | 0;
    const end = store[at + END] | 0;
    copyRange(input, 0, count, store, at + end);
    store[at + END] = end + count;
    if (end + count - start > keep) store[at + START] = end + count - keep;
    if (this.values !== store) this.values = store;
    this.oldest = at + start;
    this.first = at + end;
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
    return Array.from(store.subarray(at + store[at + START], at + store[at + END]));
  }

  load(saved: unknown): void {
    const values = readSaved(v.pipe(v.array(double), v.maxLength(this.keep)), saved, "history");
    this.replace(Float64Array.from(values), 0, values.length);
  }

  checkpoint(): Undo {
    const { memory } = this;
    // Room is made first, or every preview of one row would make it again and throw it away.
    if (memory.store[memory.at + END] === memory.size) this.makeRoom(1);
    const { store, at, size } = memory;
    const start = store[at + START];
    const end = store[at + END];
    this.isPinned = true;
    return () => {
      memory.store = store;
      memory.at = at;
      memory.size = size;
      store[at + START] = start;
      store[at + END] = end;
      this.isPinned = true;
    };
  }

  /** @internal */
  override moveInto(table: StateTable): boolean {
    if (this.keep > LONGEST_IN_TABLE) return false;
    this.longestInPlace = SPARE_ROWS + (this.keep >> 1);
    this.memory.resize(VALUES + this.keep + this.longestInPlace, VALUES);
    table.add(this.memory);
    return true;
  }

  /** A long block is laid out in scratch, so that each group's own memory stays as small as its window. */
  private pushLong(block: Block, input: Float64Array): this {
    const { store, at } = this.memory;
    const held = this.length;
    const total = held + block.length;
    const values = block.scratch(total);
    copyRange(store, at + (store[at + START] | 0), held, values, 0);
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
    if (memory.store[memory.at + END] + count > memory.size) this.makeRoom(count);
    const { store, at } = memory;
    copyRange(source, from, count, store, at + (store[at + END] | 0));
    store[at + END] += count;
  }

  /** Leaves room in proportion to the values, so moving them costs O(1) a row over time. */
  private makeRoom(count: number): void {
    const { memory } = this;
    const held = this.length;
    const source = memory.store;
    const from = memory.at + (source[memory.at + START] | 0);
    const wanted = VALUES + 2 * held + count;
    if (!memory.table && (this.isPinned || memory.size < wanted)) {
      memory.resize(wanted + SPARE_ROWS, 0);
      this.isPinned = false;
    }
    const { store, at } = memory;
    copyRange(source, from, held, store, at + VALUES);
    store[at + START] = VALUES;
    store[at + END] = VALUES + held;
  }
}
