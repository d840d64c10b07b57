import type { Block, History } from "../../../../../src/authoring.js";
import { copyRange } from "../../../../../src/math/arrays.js";

export type BarHistory = { open: History; high: History; low: History; close: History };

/** The bars of a block, laid out after those before it, and the position of the one that is being judged. */
export class Chart {
  readonly open: Float64Array;
  readonly high: Float64Array;
  readonly low: Float64Array;
  readonly close: Float64Array;
  readonly earlierBars: number;
  now = 0;

  /** Pushes the block. */
  constructor(block: Block, { open, high, low, close }: BarHistory) {
    this.earlierBars = close.length;
    this.open = fromOldest(block, open, block.inputs[0]);
    this.high = fromOldest(block, high, block.inputs[1]);
    this.low = fromOldest(block, low, block.inputs[2]);
    this.close = fromOldest(block, close, block.inputs[3]);
  }

  moveTo(row: number): void {
    this.now = this.earlierBars + row;
  }
}

/** Each history has its own positions. In copies that start at the oldest bar, they agree. */
function fromOldest(block: Block, history: History, input: Float64Array): Float64Array {
  const { values, first, oldest } = history.push(block, input);
  const count = first - oldest + block.length;
  const copy = block.scratch(count);
  copyRange(values, oldest, count, copy, 0);
  return copy;
}
