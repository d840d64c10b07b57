import type { Block } from "../../../src/authoring.js";
import { NumberKernel } from "../../../src/state/number-kernel.js";
import type { Average } from "./average.js";
import { type AverageType, createAverage } from "./moving-average.js";
import { positivePart } from "./rows.js";

/** The average rise and the average fall from one row to the next. Call one method once for each block. */
export class GainsAndLosses extends NumberKernel<{ gain: Average; loss: Average }> {
  constructor(period: number, type: AverageType = "wilders") {
    super({ last: Number.NaN }, { gain: createAverage(type, period), loss: createAverage(type, period) });
  }

  /** The RSI: `100 gain / (gain + loss)`, and 100 without a loss. The averages go to `gains` and `losses`. */
  strength(
    block: Block,
    input: Float64Array,
    out = block.scratch(),
    gains = block.scratch(),
    losses = block.scratch(),
  ): Float64Array {
    this.average(block, input, gains, losses);
    for (let row = 0; row < block.length; row++) {
      // An average that cancels its lag can swing below 0.
      const gain = gains[row] < 0 ? 0 : gains[row];
      out[row] = losses[row] <= 0 ? 100 : 100 * (gain / (gain + losses[row]));
    }
    return out;
  }

  /** The CMO: `100 (gain - loss) / (gain + loss)`, and 0 without either. */
  balance(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const gains = block.scratch();
    const losses = block.scratch();
    this.average(block, input, gains, losses);
    for (let row = 0; row < block.length; row++) {
      const total = gains[row] + losses[row];
      out[row] = total === 0 ? 0 : 100 * ((gains[row] - losses[row]) / total);
    }
    return out;
  }

  private average(block: Block, input: Float64Array, gains: Float64Array, losses: Float64Array): void {
    const { state } = this;
    const { store, at: lastAt } = this.memory;
    let last = store[lastAt];
    for (let row = 0; row < block.length; row++) {
      const change = input[row] - last;
      gains[row] = positivePart(change);
      losses[row] = positivePart(-change);
      last = input[row];
    }
    store[lastAt] = last;
    state.gain.run(block, gains, gains);
    state.loss.run(block, losses, losses);
  }
}
