import type { StateTable } from "./state-table.js";

const SLAB_LENGTH = 2048;
const LONGEST_FROM_SLAB = 256;

let slab: Float64Array = /* @__PURE__ */ new Float64Array(0);
let slabUsed = 0;

/**
 * The numbers that a kernel carries: `size` of them, in `store` from `at`. They start as zeros. Both members change
 * between blocks and when a tracker is added, so a kernel reads them afresh in each call.
 */
export class Memory {
  store: Float64Array = slab;
  at = 0;
  size = 0;
  /** Set once a table holds the numbers, at `offset` in each group's row. The size is then fixed. */
  table: StateTable | undefined = undefined;
  offset = 0;

  constructor(size: number) {
    this.resize(size, 0);
  }

  /**
   * Moves to new zeros, and takes the first `kept` numbers along. The old place is left as it is. Short runs are cut
   * from a shared slab: with thousands of groups, a buffer for each would cost more than their rows do.
   */
  resize(size: number, kept: number): void {
    const { store, at } = this;
    if (size > LONGEST_FROM_SLAB) {
      this.store = new Float64Array(size);
      this.at = 0;
    } else {
      if (slabUsed + size > slab.length) {
        slab = new Float64Array(SLAB_LENGTH);
        slabUsed = 0;
      }
      this.store = slab;
      this.at = slabUsed;
      slabUsed += size;
    }
    this.size = size;
    for (let position = 0; position < kept; position++) this.store[this.at + position] = store[at + position];
  }

  /** A copy of the first `count` numbers. */
  read(count: number = this.size): number[] {
    return readNumbers(this.store, this.at, count);
  }

  write(numbers: readonly number[]): void {
    writeNumbers(numbers, this.store, this.at);
  }
}

/** A plain array, which costs a tenth of a short `Float64Array` to make. */
export function readNumbers(store: Float64Array, at: number, count: number): number[] {
  const numbers = new Array<number>(count);
  for (let position = 0; position < count; position++) numbers[position] = store[at + position];
  return numbers;
}

export function writeNumbers(numbers: readonly number[], store: Float64Array, at: number): void {
  for (let position = 0; position < numbers.length; position++) store[at + position] = numbers[position];
}
