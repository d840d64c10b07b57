// The two ways to keep something for each group. A group is known here only by its slot, a small whole number.
import { copyRange, toPlainArray } from "../math/arrays.js";
import type { Journal, Undo } from "./journal.js";
import { writeNumbers } from "./memory.js";

/** The slot of a group for which nothing is carried. */
export const NO_SLOT = -1;

const PAGE_BITS = 10;
const ROWS_IN_PAGE = 1 << PAGE_BITS;
const ROW_GROWTH = 1.125;
const NO_PAGE: Float64Array = new Float64Array(0);

/** A row of numbers for each slot, in pages. `open` leaves the row in `page`, from `base`. */
export class SlotRows {
  page = NO_PAGE;
  base = 0;
  /** What a new row starts with. The leading 1 tells a row in use from a free one. */
  private readonly initial: number[] = [1];
  private stride = 1;
  private pages: Float64Array[] = [];

  /** @param onMove Called when rows have moved to other pages. It may open any row that is in use. */
  constructor(private readonly onMove: () => void) {}

  /** Adds numbers to every row, and returns their offset in it. */
  reserve(numbers: readonly number[]): number {
    const { initial } = this;
    const offset = initial.length;
    for (const value of numbers) initial.push(value);
    if (initial.length > this.stride) this.widen();
    if (numbers.every((value) => Object.is(value, 0))) return offset;
    for (const page of this.pages) {
      for (let base = 0; page && base < page.length; base += this.stride)
        if (page[base] !== 0) writeNumbers(numbers, page, base + offset);
    }
    return offset;
  }

  /** A free row starts afresh. */
  open(slot: number): void {
    const base = this.baseOf(slot);
    let page = this.pages[slot >> PAGE_BITS];
    if (page === undefined || page.length <= base) page = this.extendPage(slot);
    if (page[base] === 0) writeNumbers(this.initial, page, base);
    this.base = base;
    if (this.page !== page) this.page = page;
  }

  read(slot: number): number[] {
    this.open(slot);
    return toPlainArray(this.page, this.base, this.initial.length);
  }

  /** The reverse of `read`. Numbers that were reserved since then start afresh. */
  restore(slot: number, row: readonly number[]): void {
    if (row.length < this.initial.length) this.drop(slot);
    this.open(slot);
    writeNumbers(row, this.page, this.base);
  }

  drop(slot: number): void {
    const base = this.baseOf(slot);
    this.pages[slot >> PAGE_BITS]?.fill(0, base, base + this.stride);
  }

  clear(): void {
    this.pages = [];
    this.page = NO_PAGE;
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
    if (number === 0) this.onMove();
    return page;
  }

  /** Rows that exist get room to spare, or thousands of small additions would each copy them all. */
  private widen(): void {
    const { stride } = this;
    const spacious = this.pages.length > 0 ? Math.ceil(stride * ROW_GROWTH) : 0;
    this.stride = Math.max(this.initial.length, spacious);
    this.pages = this.pages.map((page) => {
      const rows = page.length / stride;
      const wider = new Float64Array(rows * this.stride);
      for (let row = 0; row < rows; row++) copyRange(page, row * stride, stride, wider, row * this.stride);
      return wider;
    });
    if (this.pages.length > 0) this.onMove();
  }
}

/** An object for each slot, for what cannot lie in a row. */
export class SlotObjects<Item> {
  private items: (Item | undefined)[] = [];

  /** @param checkpointItem Left out where an item is replaced and never changed. */
  constructor(private readonly checkpointItem?: (item: Item) => Undo) {}

  get(slot: number): Item | undefined {
    return this.items[slot];
  }

  set(slot: number, item: Item): Item {
    this.items[slot] = item;
    return item;
  }

  checkpoint(slots: readonly number[], journal: Journal): void {
    const { checkpointItem } = this;
    const items = slots.map((slot) => this.items[slot]);
    const undos = checkpointItem && items.map((item) => item !== undefined && checkpointItem(item));
    journal.record(() => {
      for (const [at, slot] of slots.entries())
        if (items[at] !== this.items[slot]) this.items[slot] = items[at];
      for (const undo of undos ?? []) if (undo) undo();
    });
  }

  drop(slot: number): void {
    if (slot < this.items.length) this.items[slot] = undefined;
  }

  keepOnly(slots: readonly number[]): void {
    this.items = slots.map((slot) => this.items[slot]);
  }
}
