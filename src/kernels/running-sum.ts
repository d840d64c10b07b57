import { NumberKernel } from "../state/number-kernel.js";
import type { Block } from "./block.js";

const SUM = 0;
const ROUNDING_ERROR = 1;
/** A power of two, so that scaling by it is exact. */
const OVERFLOW_UNIT = 2 ** 64;

/**
 * The sum of all finite values so far, 0 before the first. Rounding errors are carried, so it does not drift.
 * While the total is out of range, `sum` is infinite and `roundingError` holds the total in units of 2^64, so that
 * later values can bring it back.
 */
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
      const next = sum + value;
      const added = next - sum;
      const error = sum - (next - added) + (value - added);
      if (Number.isFinite(error)) {
        roundingError += error;
        sum = next;
      } else if (Number.isFinite(value)) {
        const before = Number.isFinite(sum)
          ? sum / OVERFLOW_UNIT + roundingError / OVERFLOW_UNIT
          : roundingError;
        const units = before + value / OVERFLOW_UNIT;
        sum = units * OVERFLOW_UNIT;
        roundingError = Number.isFinite(sum) ? 0 : units;
      }
      out[row] = sum + roundingError;
    }
    store[at + SUM] = sum;
    store[at + ROUNDING_ERROR] = roundingError;
    return out;
  }
}
