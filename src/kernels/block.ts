import { copyRange, EMPTY } from "../math/arrays.js";

/**
 * Consecutive rows of one group, in time order; for a feature without state, any rows. The arrays may be longer than `length`, and the next
 * block reuses them. Missing inputs are NaN, and outputs start as NaN.
 */
export interface Block {
  readonly length: number;
  readonly inputs: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  /** True only if no input is missing, which spares a kernel its own search for gaps. */
  readonly isComplete?: boolean;
  /** @internal Its one row is no event and has no inputs. It only moves windows of time on. */
  readonly isTick?: boolean;
  /** Epoch milliseconds, for a feature that `needsTime`. */
  readonly times: Float64Array;
  /** A buffer of unknown content that lasts until the block ends; `length` long unless a size is given. */
  scratch(size?: number): Float64Array;
  /** The same, for positions. */
  indexScratch(size: number): Int32Array;
}

/**
 * Small enough that a chain of kernels works inside the processor's cache. Not a power of two: on some
 * processors, copies between buffers a whole number of pages apart are ten times as slow.
 */
export const BLOCK_ROWS = 1200;

/** The block that the engine fills again and again, so that a row in live use allocates nothing. */
export class ReusableBlock implements Block {
  length = 0;
  isComplete = false;
  isTick = false;
  inputs: Float64Array[];
  outputs: Float64Array[];
  times: Float64Array = EMPTY;
  /** All NaN. Copying it is three times as fast as `fill`. */
  private blank: Float64Array = EMPTY;
  private capacity = 0;
  private readonly buffers: Float64Array[] = [];
  private buffersInUse = 0;
  private readonly indexBuffers: Int32Array[] = [];
  private indexBuffersInUse = 0;

  constructor(inputCount: number, outputCount: number) {
    this.inputs = Array.from({ length: inputCount }, () => EMPTY);
    this.outputs = Array.from({ length: outputCount }, () => EMPTY);
  }

  /** A block whose inputs, outputs and time are the first of `numbers`, one each. */
  static ofOneRow(numbers: Float64Array, inputCount: number, outputCount: number): ReusableBlock {
    const block = new ReusableBlock(inputCount, outputCount);
    let position = 0;
    const view = (): Float64Array => numbers.subarray(position, ++position);
    block.length = block.capacity = 1;
    block.inputs = block.inputs.map(view);
    block.outputs = block.outputs.map(view);
    block.times = view();
    return block;
  }

  begin(length: number): void {
    if (length > this.capacity) this.grow(length);
    this.length = length;
    this.isComplete = this.isTick = false;
    this.releaseScratch();
    const { outputs } = this;
    for (let position = 0; position < outputs.length; position++) {
      if (length === 1) outputs[position][0] = Number.NaN;
      else copyRange(this.blank, 0, length, outputs[position], 0);
    }
  }

  releaseScratch(): void {
    this.buffersInUse = 0;
    this.indexBuffersInUse = 0;
  }

  scratch(size: number = this.length): Float64Array {
    const slot = this.buffersInUse++;
    if (slot === this.buffers.length || this.buffers[slot].length < size) {
      this.buffers[slot] = new Float64Array(size > this.capacity ? 2 * size : this.capacity);
    }
    return this.buffers[slot];
  }

  indexScratch(size: number): Int32Array {
    const slot = this.indexBuffersInUse++;
    if (slot === this.indexBuffers.length || this.indexBuffers[slot].length < size) {
      this.indexBuffers[slot] = new Int32Array(2 * size);
    }
    return this.indexBuffers[slot];
  }

  private grow(length: number): void {
    this.capacity = Math.max(length, Math.min(2 * this.capacity, BLOCK_ROWS));
    const allocate = (): Float64Array => new Float64Array(this.capacity);
    this.inputs = this.inputs.map(allocate);
    this.outputs = this.outputs.map(allocate);
    this.times = allocate();
    this.blank = allocate().fill(Number.NaN);
  }
}
