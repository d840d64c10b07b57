import { RecordKernel } from "../state/carried.js";
import type { Block } from "./block.js";

/** The sum of all present values so far, 0 before the first. Rounding errors are carried, so it does not drift. */
export class RunningSum extends RecordKernel {
  protected readonly state = { sum: 0, roundingError: 0 };

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    let { sum, roundingError } = this.state;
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
    this.state.sum = sum;
    this.state.roundingError = roundingError;
    return out;
  }
}
