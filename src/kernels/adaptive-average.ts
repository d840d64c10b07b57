import { NumberKernel } from "../state/number-kernel.js";
import type { Block } from "./block.js";
import { approach } from "./exponential-average.js";

/**
 * `y += gain * (x - y)`, with a gain for each row. It starts at the first x that has a gain, and a row
 * that lacks either repeats y.
 */
export class AdaptiveAverage extends NumberKernel {
  constructor() {
    super({ average: Number.NaN }, {});
  }

  run(block: Block, input: Float64Array, gains: Float64Array, out = block.scratch()): Float64Array {
    const { store, at: averageAt } = this.memory;
    let average = store[averageAt];
    for (let row = 0; row < block.length; row++) {
      const value = input[row];
      const gain = gains[row];
      if (Number.isFinite(value) && Number.isFinite(gain)) {
        average = Number.isNaN(average) || gain === 1 ? value : approach(average, value, gain);
      }
      out[row] = average;
    }
    store[averageAt] = average;
    return out;
  }
}
