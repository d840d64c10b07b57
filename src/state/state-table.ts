import type { Undo } from "./journal.js";
import { type Memory, readNumbers, writeNumbers } from "./memory.js";

const PAGE_BITS = 10;
const ROWS_IN_PAGE = 1 << PAGE_BITS;
const ROW_GROWTH = 1.125;
const NUMBERS_IN_CACHE_LINE = 8;
const LONGEST_PREFETCH = 160;

/** The slot of a group for which nothing is carried. */
export const NO_SLOT = -1;
const NO_PAGE: Float64Array = /* @__PURE__ */ new Float64Array(0);

/** Plain numbers of a state, which are copied to a group's memory and back when another group takes its turn. */
export interface Mirror {
  readonly memory: Memory;
  put(): void;
  take(): void;
}

/** What a kernel keeps for each slot outside the table, because it is more than numbers. */
export interface Annex {
  /** Of the selected slot. */
  checkpoint(): Undo;
  drop(slot: number): void;
  dropAll(): void;
}

/**
 * The carried numbers of many groups, a row for each group's slot. One set of kernels serves them all: `select`
 * points each kernel's memory at a row. A live row then reads a few neighbouring cache lines, where an object for
 * each kernel of each group would have it chase pointers through the heap.
 */
export class StateTable {
  slot = NO_SLOT;
  readonly annexes: Annex[] = [];
  private readonly mirrors: Mirror[] = [];
  private readonly memories: Memory[] = [];
  /** What a new row starts with; the rest of it is zeros. The leading 1 tells a row in use from a free one. */
  private readonly initial: number[] = [1];
  /** The numbers of a row that are in use, and those from one row to the next. */
  private width = 1;
  private stride = 1;
  private pages: Float64Array[] = [];
  private page = NO_PAGE;
  private base = 0;
  /** Keeps the compiler from dropping the reads of `prefetch`. */
  private readonly prefetched = [0.5];

  /** Takes a memory in before the first `select`. What it holds now is what each new group starts with. */
  add(memory: Memory): void {
    for (const value of memory.read()) this.initial.push(value);
    this.addZeros(memory);
  }

  addMirror(mirror: Mirror): void {
    mirror.put();
    this.add(mirror.memory);
    this.mirrors.push(mirror);
  }

  /** Takes a memory in at any time, as zeros in every row. */
  addZeros(memory: Memory): void {
    memory.table = this;
    memory.offset = this.width;
    this.memories.push(memory);
    this.width += memory.size;
    if (this.width > this.stride) this.widenRows();
    if (this.slot === NO_SLOT) return;
    memory.store = this.page;
    memory.at = this.base + memory.offset;
  }

  /** Makes the kernels work on a slot's row, which starts afresh if it was free. */
  select(slot: number): void {
    if (slot === this.slot) return;
    const hasMirrors = this.mirrors.length > 0;
    if (hasMirrors) this.putMirrors();
    this.pointAt(slot);
    if (this.page[this.base] === 0) writeNumbers(this.initial, this.page, this.base);
    if (hasMirrors) this.takeMirrors();
  }

  /**
   * Reads the start of a slot's row, to have it in the processor's cache. Many tables' rows load side by side that
   * way, and one after another if each is first read when it is needed.
   */
  prefetch(slot: number): void {
    const page = this.pages[slot >> PAGE_BITS] ?? NO_PAGE;
    const base = this.baseOf(slot);
    const end = Math.min(page.length, base + Math.min(this.width, LONGEST_PREFETCH));
    let total = 0;
    for (let at = base; at < end; at += NUMBERS_IN_CACHE_LINE) total += page[at];
    this.prefetched[0] = total;
  }

  /** Returns a function that puts the selected row back as it is now. */
  checkpoint(): Undo {
    const { slot } = this;
    const row = this.readRow(this.width);
    const undos = this.annexes.map((annex) => annex.checkpoint());
    return () => {
      this.select(slot);
      this.writeRow(row);
      for (const undo of undos) undo();
      for (const annex of this.annexes.slice(undos.length)) annex.drop(slot);
    };
  }

  /** Takes over the selected row of a table with the same kernels. Trackers start afresh, as after a load. */
  copyFrom(other: StateTable): void {
    this.writeRow(other.readRow(this.initial.length));
    for (const annex of this.annexes) annex.drop(this.slot);
  }

  drop(slot: number): void {
    const base = this.baseOf(slot);
    this.pages[slot >> PAGE_BITS]?.fill(0, base, base + this.width);
    for (const annex of this.annexes) annex.drop(slot);
    if (slot === this.slot) this.slot = NO_SLOT;
  }

  dropAll(): void {
    this.pages = [];
    for (const annex of this.annexes) annex.dropAll();
    this.slot = NO_SLOT;
  }

  /** Rows that exist get room to spare, or a state with thousands of trackers would be copied for each. */
  private widenRows(): void {
    const { stride, width } = this;
    this.stride = this.pages.length > 0 ? Math.max(width, Math.ceil(stride * ROW_GROWTH)) : width;
    this.pages = this.pages.map((page) => widen(page, stride, this.stride));
    if (this.slot !== NO_SLOT) this.pointAt(this.slot);
  }

  private pointAt(slot: number): void {
    const { memories } = this;
    const base = this.baseOf(slot);
    let page = this.pages[slot >> PAGE_BITS];
    if (page === undefined || page.length <= base) page = this.extendPage(slot);
    for (let position = 0; position < memories.length; position++) {
      const memory = memories[position];
      memory.at = base + memory.offset;
      if (memory.store !== page) memory.store = page;
    }
    this.slot = slot;
    this.base = base;
    if (this.page !== page) this.page = page;
  }

  private baseOf(slot: number): number {
    return (slot & (ROWS_IN_PAGE - 1)) * this.stride;
  }

  /** The first page doubles as it fills, so that a lone series pays for one row. */
  private extendPage(slot: number): Float64Array {
    const number = slot >> PAGE_BITS;
    const page = new Float64Array(Math.min(ROWS_IN_PAGE, 2 * slot + 1) * this.stride);
    page.set(this.pages[number] ?? NO_PAGE);
    this.pages[number] = page;
    return page;
  }

  private readRow(count: number): number[] {
    this.putMirrors();
    return readNumbers(this.page, this.base, count);
  }

  private writeRow(row: readonly number[]): void {
    const { page, base, width } = this;
    writeNumbers(row, page, base);
    if (row.length < width) page.fill(0, base + row.length, base + width);
    this.takeMirrors();
  }

  private putMirrors(): void {
    if (this.slot !== NO_SLOT) for (const mirror of this.mirrors) mirror.put();
  }

  private takeMirrors(): void {
    for (const mirror of this.mirrors) mirror.take();
  }
}

function widen(page: Float64Array, stride: number, newStride: number): Float64Array {
  const rows = page.length / stride;
  const wider = new Float64Array(rows * newStride);
  for (let row = 0; row < rows; row++) {
    if (page[row * stride] !== 0) wider.set(page.subarray(row * stride, (row + 1) * stride), row * newStride);
  }
  return wider;
}
