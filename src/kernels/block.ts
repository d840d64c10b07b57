/**
 * Consecutive rows of one group, in time order. The arrays may be longer than `length`, and the next
 * block reuses them. Missing inputs are NaN, and outputs start as NaN.
 */
export interface Block {
  readonly length: number;
  readonly inputs: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  /** Epoch milliseconds, for a feature that `needsTime`. */
  readonly times: Float64Array;
  /** A buffer of unknown content that lasts until the block ends; `length` long unless a size is given. */
  scratch(size?: number): Float64Array;
  /** The same, for positions. */
  indexScratch(): Int32Array;
}

/** Small enough that a chain of kernels works inside the processor's cache. */
export const BLOCK_ROWS = 1024;

export const EMPTY: Float64Array = new Float64Array(0);

/** The block that the engine fills again and again, so that a row in live use allocates nothing. */
export class ReusableBlock implements Block {
  length = 0;
  inputs: Float64Array[];
  outputs: Float64Array[];
  times: Float64Array = EMPTY;
  private capacity = 0;
  private readonly buffers: Float64Array[] = [];
  private buffersInUse = 0;
  private readonly indexBuffers: Int32Array[] = [];
  private indexBuffersInUse = 0;

  constructor(inputCount: number, outputCount: number) {
    this.inputs = Array.from({ length: inputCount }, () => EMPTY);
    this.outputs = Array.from({ length: outputCount }, () => EMPTY);
  }

  begin(length: number): void {
    if (length > this.capacity) this.grow(length);
    this.length = length;
    this.buffersInUse = 0;
    this.indexBuffersInUse = 0;
    const { outputs } = this;
    for (let position = 0; position < outputs.length; position++) {
      if (length === 1) outputs[position][0] = NaN;
      else outputs[position].fill(NaN, 0, length);
    }
  }

  scratch(size: number = this.length): Float64Array {
    const slot = this.buffersInUse++;
    if (slot === this.buffers.length || this.buffers[slot].length < size) {
      this.buffers[slot] = new Float64Array(size > this.capacity ? 2 * size : this.capacity);
    }
    return this.buffers[slot];
  }

  indexScratch(): Int32Array {
    const slot = this.indexBuffersInUse++;
    if (slot === this.indexBuffers.length || this.indexBuffers[slot].length < this.length) {
      this.indexBuffers[slot] = new Int32Array(this.capacity);
    }
    return this.indexBuffers[slot];
  }

  private grow(length: number): void {
    this.capacity = Math.max(length, Math.min(2 * this.capacity, BLOCK_ROWS));
    const allocate = (): Float64Array => new Float64Array(this.capacity);
    this.inputs = this.inputs.map(allocate);
    this.outputs = this.outputs.map(allocate);
    this.times = allocate();
  }
}

const SHORTEST_BULK_COPY = 96;

export function copyRange(
  source: Float64Array,
  from: number,
  count: number,
  target: Float64Array,
  to: number,
): void {
  if (count >= SHORTEST_BULK_COPY) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}
