export const PAGE_BYTES = 65_536;
/** A module's constants lie in its first page; the build refuses one that needs more. */
const CONSTANT_PAGES = 1;
export const FIRST_FREE_ADDRESS = CONSTANT_PAGES * PAGE_BYTES;

/** The points or windows that a kernel takes at once. It runs up to this far past the ends of its arrays. */
export const TILE = 8;

const VECTOR_BYTES = 16;

/** Hands out the addresses of arrays that lie one after the other, before there is a memory for them. */
export class Layout {
  constructor(public end = FIRST_FREE_ADDRESS) {}

  /** What to ask of `LazyModule.open`. */
  get bytes(): number {
    return this.end - FIRST_FREE_ADDRESS;
  }

  vectors(count: number): number {
    const address = this.end;
    this.end += count * VECTOR_BYTES;
    return address;
  }

  doubles(count: number): number {
    return this.vectors(Math.ceil(count / 2));
  }

  ints(count: number): number {
    return this.vectors(Math.ceil(count / 4));
  }
}
