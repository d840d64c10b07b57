// Where a kernel keeps its numbers. On its own, a memory has an array to itself. In a state table it is pointed at
// one group after another, so a kernel reads `store` and `at` afresh in each call.
import { toPlainArray } from "../math/arrays.js";
import { BLOCK_HEADER, CAPACITY, EMPTY_PAGE, PINNED } from "./heap.js";
import type { Undo } from "./journal.js";

/** A fixed count of numbers, in `store` from `at`. */
export class Memory {
  store: Float64Array;
  at = 0;
  readonly size: number;

  constructor(initial: readonly number[]) {
    this.store = Float64Array.from(initial);
    this.size = initial.length;
  }

  read(): number[] {
    return toPlainArray(this.store, this.at, this.size);
  }

  write(numbers: readonly number[]): void {
    writeNumbers(numbers, this.store, this.at);
  }
}

/**
 * A block of numbers that grows and shrinks with a window. It starts empty, and its head reads as zeros.
 *
 * A checkpoint copies only the head, and pins the block. The rest of a pinned block may be appended to; to
 * overwrite any of it, a kernel first moves to a new block. So a checkpoint costs the same for any window.
 */
export class GrowingMemory {
  store: Float64Array = EMPTY_PAGE;
  at = BLOCK_HEADER;
  /** Points the memory at a new block of zeros. A state table puts its own in this place. */
  allocate = (size: number): void => {
    this.store = new Float64Array(BLOCK_HEADER + size);
    this.at = BLOCK_HEADER;
    this.store[this.at - CAPACITY] = size;
  };

  constructor(readonly headSize: number) {}

  get size(): number {
    return this.store[this.at - CAPACITY];
  }

  get isPinned(): boolean {
    return this.store[this.at - PINNED] !== 0;
  }

  /** Moves to a new block, with the first `kept` numbers. The old one can be read until any memory moves again. */
  move(size: number, kept: number): void {
    const { store, at } = this;
    this.allocate(size);
    for (let position = 0; position < kept; position++) this.store[this.at + position] = store[at + position];
  }

  /** For a memory on its own. A state table sees to the rollback of those in it. */
  checkpoint(): Undo {
    const { store, at } = this;
    const head = toPlainArray(store, at, this.headSize);
    if (store !== EMPTY_PAGE) store[at - PINNED] = 1;
    return () => {
      this.store = store;
      this.at = at;
      writeNumbers(head, store, at);
    };
  }
}

export function writeNumbers(numbers: readonly number[], store: Float64Array, at: number): void {
  for (let position = 0; position < numbers.length; position++) store[at + position] = numbers[position];
}
