import { NumberKernel } from "../state/number-kernel.js";
import type { Block } from "./block.js";

const SUM = 0;
const ROUNDING_ERROR = 1;

/** The sum of all present values so far, 0 before the first. Rounding errors are carried, so it does not drift. */
export class RunningSum extends NumberKernel {
  constructor() {
    super({ sum: 0, roundingError: 0 }, {});
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const { store, at } = this.memory;
    let sum = store[at + SUM];
    let roundingError = store[at + ROUNDING_ERROR];
    for (let row = 0; row < block.length; row++) {
      const value = input[row];
      if (!Number.isNaN(value)) {
        const next = sum + value;
        const added = next - sum;
        roundingError += sum - (next - added) + (value - added);
        sum = next;
      }
      out[row] = sum + roundingError;
    }
    store[at + SUM] = sum;
    store[at + ROUNDING_ERROR] = roundingError;
    return out;
  }
}
