import * as v from "valibot";
import { Kernel } from "../state/carried.js";
import type { Undo } from "../state/journal.js";
import { double, readSaved } from "../state/validate.js";
import { allocate } from "./allocate.js";
import { type Block, copyRange, EMPTY } from "./block.js";

const SPARE_ROWS = 8;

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
  private store: Float64Array = EMPTY;
  private start = 0;
  private end = 0;
  /** A checkpoint may refer to the store, so what it holds must not be moved. */
  private isPinned = false;

  constructor(private readonly keep: number) {
    super();
  }

  /** How many values are kept for the next block. */
  get length(): number {
    return this.end - this.start;
  }

  push(block: Block, input: Float64Array): this {
    const count = block.length;
    if (count <= this.keep + SPARE_ROWS) {
      this.append(input, 0, count);
      this.values = this.store;
      this.oldest = this.start;
      this.first = this.end - count;
    } else {
      // A long block is laid out in scratch, so that each group's own store stays as small as its window.
      const held = this.length;
      this.values = block.scratch(held + count);
      this.oldest = 0;
      this.first = held;
      copyRange(this.store, this.start, held, this.values, 0);
      copyRange(input, 0, count, this.values, held);
      this.start = this.end;
      this.append(input, count - this.keep, this.keep);
    }
    this.trim(this.keep);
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
    if (this.length > count) this.start = this.end - count;
  }

  save(): number[] {
    return Array.from(this.store.subarray(this.start, this.end));
  }

  load(saved: unknown): void {
    const values = readSaved(v.pipe(v.array(double), v.maxLength(this.keep)), saved, "history");
    this.append(Float64Array.from(values), 0, values.length);
  }

  checkpoint(): Undo {
    // Room is made first, or every preview of one row would make it again and throw it away.
    if (this.end === this.store.length) this.makeRoom(1);
    const { store, start, end } = this;
    this.isPinned = true;
    return () => {
      this.store = store;
      this.start = start;
      this.end = end;
      this.isPinned = true;
    };
  }

  private append(source: Float64Array, from: number, count: number): void {
    if (this.end + count > this.store.length) this.makeRoom(count);
    copyRange(source, from, count, this.store, this.end);
    this.end += count;
  }

  /** Leaves as much room as there are values, so moving them costs O(1) a row over time. */
  private makeRoom(count: number): void {
    const held = this.length;
    const wanted = 2 * held + count;
    if (this.isPinned || this.store.length < wanted) {
      const store = allocate(wanted + SPARE_ROWS);
      copyRange(this.store, this.start, held, store, 0);
      this.store = store;
      this.isPinned = false;
    } else {
      this.store.copyWithin(0, this.start, this.end);
    }
    this.start = 0;
    this.end = held;
  }
}
