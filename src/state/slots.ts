// The two ways to keep something for each group. A group is known here only by its slot, a small whole number.
import type { Journal, Undo } from "./journal.js";
import { readNumbers, writeNumbers } from "./memory.js";

/** The slot of a group for which nothing is carried. */
export const NO_SLOT = -1;

/** A part of the state store. */
export interface SlotStorage {
  /** Notes how to put a slot back as it is now. */
  checkpoint(slot: number, journal: Journal): void;
  drop(slot: number): void;
  clear(): void;
}

const PAGE_BITS = 10;
const ROWS_IN_PAGE = 1 << PAGE_BITS;
const ROW_GROWTH = 1.125;
const NO_PAGE: Float64Array = new Float64Array(0);

/** A row of numbers for each slot, in pages. `open` leaves the row in `page`, from `base`. */
export class SlotRows implements SlotStorage {
  page = NO_PAGE;
  base = 0;
  /** What a new row starts with. The leading 1 tells a row in use from a free one. */
  private readonly initial: number[] = [1];
  private stride = 1;
  private pages: Float64Array[] = [];

  /** Adds numbers to every row, and returns their offset in it. The pages may move. */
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

  private has(slot: number): boolean {
    return this.peek(slot, 0) === 1;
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

  /** A number of a row, without opening it; 0 if the row is free. */
  peek(slot: number, offset: number): number {
    const page = this.pages[slot >> PAGE_BITS] ?? NO_PAGE;
    const at = this.baseOf(slot) + offset;
    return at < page.length ? page[at] : 0;
  }

  /** Undefined for a free row. */
  read(slot: number): number[] | undefined {
    if (!this.has(slot)) return undefined;
    return readNumbers(this.pages[slot >> PAGE_BITS], this.baseOf(slot), this.initial.length);
  }

  /** The reverse of `read`. Numbers that were reserved since then start afresh. */
  restore(slot: number, row: readonly number[] | undefined): void {
    if (row?.length !== this.initial.length) this.drop(slot);
    if (!row) return;
    this.open(slot);
    writeNumbers(row, this.page, this.base);
  }

  checkpoint(slot: number, journal: Journal): void {
    const row = this.read(slot);
    journal.record(() => this.restore(slot, row));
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
      for (let row = 0; row < rows; row++)
        for (let at = 0; at < stride; at++) wider[row * this.stride + at] = page[row * stride + at];
      return wider;
    });
  }
}

/** An object for each slot, for what cannot lie in a row. */
export class SlotObjects<Item> implements SlotStorage {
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

  checkpoint(slot: number, journal: Journal): void {
    const item = this.items[slot];
    const undo = item === undefined ? undefined : this.checkpointItem?.(item);
    journal.record(() => {
      this.items[slot] = item;
      undo?.();
    });
  }

  drop(slot: number): void {
    if (slot < this.items.length) this.items[slot] = undefined;
  }

  clear(): void {
    this.items = [];
  }
}
