/** A block's own numbers follow these two, which lie this far before it. */
export const CAPACITY = 2;
export const PINNED = 1;
export const BLOCK_HEADER = 2;

/** The address of the one empty block, whose first numbers read as zeros and are never written. */
export const NO_ADDRESS = 0;
export const EMPTY_PAGE: Float64Array = new Float64Array(32);

const FIRST_PAGE_LENGTH = 64;
const PAGE_LENGTH = 2 ** 15;
/** A longer block gets a page of its own, which the garbage collector takes when it is freed. */
const LONGEST_SHARING_A_PAGE = PAGE_LENGTH / 8;

/**
 * Blocks of numbers, cut from pages that never move. A block has an address, so a group's row can refer to it with
 * one number. Sizes are rounded up to a few classes, and a freed block serves the next request of its class.
 */
export class Heap {
  private pages: Float64Array[] = [EMPTY_PAGE];
  private readonly freePages: number[] = [];
  private readonly freeBlocks = new Map<number, number[]>();
  private openPage = 0;
  private used = EMPTY_PAGE.length;

  pageOf(address: number): Float64Array {
    return this.pages[Math.floor(address / PAGE_LENGTH)];
  }

  /** Where the block's own numbers start in its page. */
  startOf(address: number): number {
    return (address & (PAGE_LENGTH - 1)) + BLOCK_HEADER;
  }

  /** A view of a block's own numbers. */
  blockAt(address: number): Float64Array {
    const page = this.pageOf(address);
    const start = this.startOf(address);
    return page.subarray(start, start + page[start - CAPACITY]);
  }

  /** A block of at least `size` zeros. */
  allocate(size: number): number {
    const isLong = size > LONGEST_SHARING_A_PAGE;
    const capacity = isLong ? size : sizeClass(size);
    const length = BLOCK_HEADER + capacity;
    const address = isLong ? this.addPage(length) * PAGE_LENGTH : (this.reuse(capacity) ?? this.cut(length));
    this.pageOf(address)[this.startOf(address) - CAPACITY] = capacity;
    return address;
  }

  free(address: number): void {
    if (address === NO_ADDRESS) return;
    const capacity = this.pageOf(address)[this.startOf(address) - CAPACITY];
    if (capacity > LONGEST_SHARING_A_PAGE) {
      this.pages[address / PAGE_LENGTH] = EMPTY_PAGE;
      this.freePages.push(address / PAGE_LENGTH);
    } else if (!this.freeBlocks.get(capacity)?.push(address)) {
      this.freeBlocks.set(capacity, [address]);
    }
  }

  clear(): void {
    this.pages = [EMPTY_PAGE];
    this.freePages.length = 0;
    this.freeBlocks.clear();
    this.openPage = 0;
    this.used = EMPTY_PAGE.length;
  }

  private reuse(capacity: number): number | undefined {
    const address = this.freeBlocks.get(capacity)?.pop();
    if (address === undefined) return undefined;
    const page = this.pageOf(address);
    const start = this.startOf(address);
    for (let at = start - BLOCK_HEADER; at < start + capacity; at++) page[at] = 0;
    return address;
  }

  /** Pages double in length, so that a lone series pays for little more than it holds. */
  private cut(length: number): number {
    const { length: pageLength } = this.pages[this.openPage];
    if (this.used + length > pageLength) {
      const doubled = Math.max(FIRST_PAGE_LENGTH, 2 * pageLength, length);
      this.openPage = this.addPage(Math.min(PAGE_LENGTH, doubled));
      this.used = 0;
    }
    this.used += length;
    return this.openPage * PAGE_LENGTH + this.used - length;
  }

  private addPage(length: number): number {
    const number = this.freePages.pop() ?? this.pages.length;
    this.pages[number] = new Float64Array(length);
    return number;
  }
}

/** Rounds up by at most a quarter. */
function sizeClass(size: number): number {
  const step = 1 << Math.max(1, 29 - Math.clz32(size));
  return (size + step - 1) & -step;
}
