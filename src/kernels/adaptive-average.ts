import { RecordKernel } from "../state/carried.js";
import type { Block } from "./block.js";

// A class, for the reason given at `ExponentialState`.
class AdaptiveState {
  [name: string]: number;
  average = Number.NaN;
}

/**
 * `y += gain * (x - y)`, with a gain for each row. It starts at the first x that has a gain, and a row
 * that lacks either repeats y.
 */
export class AdaptiveAverage extends RecordKernel {
  protected readonly state = new AdaptiveState();

  run(block: Block, input: Float64Array, gains: Float64Array, out = block.scratch()): Float64Array {
    let { average } = this.state;
    for (let row = 0; row < block.length; row++) {
      const value = input[row];
      const gain = gains[row];
      if (!Number.isNaN(value) && !Number.isNaN(gain)) {
        average = Number.isNaN(average) || gain === 1 ? value : average + gain * (value - average);
      }
      out[row] = average;
    }
    this.state.average = average;
    return out;
  }
}
