import { type Heap, NO_ADDRESS, PINNED } from "./heap.js";

/** A copy of a group's row. It may be shorter than rows have since become. */
type RowCopy = readonly number[];

/** The places in every row that hold the address of a block, and what a checkpoint does with those blocks. */
export class RowBlocks {
  readonly offsets: number[] = [];
  private readonly headSizes: number[] = [];

  constructor(private readonly heap: Heap) {}

  add(offset: number, headSize: number): void {
    this.offsets.push(offset);
    this.headSizes.push(headSize);
  }

  /** Returns the pins and heads as they were, one after another. Pins are counted, since a listener may preview. */
  pin(rows: readonly RowCopy[]): number[] {
    const heads: number[] = [];
    this.each(rows, (page, pinAt, position) => {
      for (let at = pinAt; at <= pinAt + this.headSizes[position]; at++) heads.push(page[at]);
      page[pinAt]++;
    });
    return heads;
  }

  restoreHeads(rows: readonly RowCopy[], heads: readonly number[]): void {
    let next = 0;
    this.each(rows, (page, pinAt, position) => {
      for (let at = pinAt; at <= pinAt + this.headSizes[position]; at++) page[at] = heads[next++];
    });
  }

  /** Frees the blocks that a row has left since it was pinned. `addressNow` gets the number of the row. */
  unpin(rows: readonly RowCopy[], addressNow: (row: number, offset: number) => number): void {
    this.each(rows, (page, pinAt, position, row) => {
      const offset = this.offsets[position];
      if (--page[pinAt] === 0 && addressNow(row, offset) !== rows[row][offset])
        this.heap.free(rows[row][offset]);
    });
  }

  freeUnpinned(row: RowCopy): void {
    this.each([row], (page, pinAt, position) => {
      if (page[pinAt] === 0) this.heap.free(row[this.offsets[position]]);
    });
  }

  private each(
    rows: readonly RowCopy[],
    visit: (page: Float64Array, pinAt: number, position: number, row: number) => void,
  ): void {
    const { heap, offsets } = this;
    for (let row = 0; row < rows.length; row++) {
      for (let position = 0; position < offsets.length && offsets[position] < rows[row].length; position++) {
        const address = rows[row][offsets[position]];
        if (address !== NO_ADDRESS)
          visit(heap.pageOf(address), heap.startOf(address) - PINNED, position, row);
      }
    }
  }
}
