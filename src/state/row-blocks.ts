import { type Heap, NO_ADDRESS, PINNED } from "./heap.js";

/** A copy of a group's row. It may be shorter than rows have since become. */
type RowCopy = readonly number[];

/** The places in every row that hold the address of a block, and what a checkpoint does with those blocks. */
export class RowBlocks {
  readonly offsets: number[] = [];
  /** Where each block's pin and head start in a copy of all, and where the last ends. */
  private readonly headBounds = [0];

  constructor(private readonly heap: Heap) {}

  add(offset: number, headSize: number): void {
    this.headBounds.push(this.headBounds[this.offsets.length] + PINNED + headSize);
    this.offsets.push(offset);
  }

  /** Returns the pins and heads as they were. Pins are counted, since a listener may preview. */
  pin(row: RowCopy): number[] {
    const { headBounds } = this;
    const heads = new Array<number>(headBounds[this.offsets.length]);
    this.each(row, (page, pinAt, position) => {
      for (let at = headBounds[position], from = pinAt; at < headBounds[position + 1]; at++)
        heads[at] = page[from++];
      page[pinAt]++;
    });
    return heads;
  }

  restoreHeads(row: RowCopy, heads: readonly number[]): void {
    const { headBounds } = this;
    this.each(row, (page, pinAt, position) => {
      for (let at = headBounds[position], to = pinAt; at < headBounds[position + 1]; at++)
        page[to++] = heads[at];
    });
  }

  /** Frees the blocks that a row has left since it was pinned. It now lies in `rows` from `base`. */
  unpin(row: RowCopy, rows: Float64Array, base: number): void {
    this.each(row, (page, pinAt, position) => {
      const offset = this.offsets[position];
      if (--page[pinAt] === 0 && rows[base + offset] !== row[offset]) this.heap.free(row[offset]);
    });
  }

  freeUnpinned(row: RowCopy): void {
    this.each(row, (page, pinAt, position) => {
      if (page[pinAt] === 0) this.heap.free(row[this.offsets[position]]);
    });
  }

  private each(row: RowCopy, visit: (page: Float64Array, pinAt: number, position: number) => void): void {
    const { heap, offsets } = this;
    for (let position = 0; position < offsets.length && offsets[position] < row.length; position++) {
      const address = row[offsets[position]];
      if (address !== NO_ADDRESS) visit(heap.pageOf(address), heap.startOf(address) - PINNED, position);
    }
  }
}
