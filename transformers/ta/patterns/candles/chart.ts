import type { Block, History } from "../../../../src/authoring.js";

export type BarHistory = { open: History; high: History; low: History; close: History };

/** The bars of a block, laid out after those before it, and the position of the one that is being judged. */
export class Chart {
  readonly open: Float64Array;
  readonly high: Float64Array;
  readonly low: Float64Array;
  readonly close: Float64Array;
  readonly earlierBars: number;
  now = 0;
  private readonly first: number;

  /** Pushes the block. The four histories have always been pushed together, so their positions agree. */
  constructor(block: Block, { open, high, low, close }: BarHistory) {
    this.open = open.push(block, block.inputs[0]).values;
    this.high = high.push(block, block.inputs[1]).values;
    this.low = low.push(block, block.inputs[2]).values;
    this.close = close.push(block, block.inputs[3]).values;
    this.first = close.first;
    this.earlierBars = close.first - close.oldest;
  }

  moveTo(row: number): void {
    this.now = this.first + row;
  }
}
