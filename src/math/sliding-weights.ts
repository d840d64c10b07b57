import { TILE } from "../wasm/layout.js";
import type { Shelf, ShelfMemory } from "../wasm/shelf.js";
import { copyRange } from "./arrays.js";

/** Few enough to stay in the processor's cache. */
const WINDOWS_IN_A_CALL = 1200;

/** Takes the addresses of the values, the weights and the results. */
type Kernel = (values: number, weights: number, size: number, windows: number, out: number) => void;

/** Weights that stay in WebAssembly's memory, and the kernel that applies them to windows which slide by one value. */
export class SlidingWeights<Exports> {
  readonly length: number;
  private readonly memory: ShelfMemory<Exports>;
  private readonly address: number;
  private readonly f64: Float64Array;
  private readonly kernel: Kernel;

  constructor(weights: Float64Array, shelf: Shelf<Exports>, kernelOf: (exports: Exports) => Kernel) {
    const { memory, address } = shelf.place(
      weights.byteLength,
      8 * (weights.length + 2 * (WINDOWS_IN_A_CALL + TILE)),
    );
    this.length = weights.length;
    this.memory = memory;
    this.address = address;
    this.f64 = memory.instance.f64;
    this.kernel = kernelOf(memory.instance.exports);
    this.f64.set(weights, address / 8);
  }

  /** Writes `out` from `from` up to `to`, for windows of `size` values of which the first begins at `start`. */
  apply(
    values: Float64Array,
    start: number,
    size: number,
    out: Float64Array,
    from: number,
    to: number,
  ): void {
    const { f64 } = this;
    const valuesAt = this.memory.workAddress >>> 3;
    for (let row = from; row < to; row += WINDOWS_IN_A_CALL) {
      const windows = Math.min(WINDOWS_IN_A_CALL, to - row);
      const outAt = valuesAt + size + windows + TILE;
      copyRange(values, start + row - from, size + windows - 1, f64, valuesAt);
      this.kernel(8 * valuesAt, this.address, size, windows, 8 * outAt);
      copyRange(f64, outAt, windows, out, row);
    }
  }
}
