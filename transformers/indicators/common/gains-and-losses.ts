import {
  approach,
  type Block,
  type ExponentialAverage,
  isSettled,
  NumberKernel,
} from "../../../src/authoring.js";
import type { Average } from "./average.js";
import { type AverageType, createAverage } from "./moving-average.js";
import { positivePart } from "./row-formulas.js";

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
    const { gain, loss } = this.state;
    if (isSettled(gain) && isSettled(loss)) {
      this.settledStrength(block, input, gain, loss, out, gains, losses);
      return out;
    }
    this.average(block, input, gains, losses);
    for (let row = 0; row < block.length; row++) out[row] = relativeStrengthIndex(gains[row], losses[row]);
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

  private settledStrength(
    block: Block,
    input: Float64Array,
    averageGain: ExponentialAverage,
    averageLoss: ExponentialAverage,
    out: Float64Array,
    gains: Float64Array,
    losses: Float64Array,
  ): void {
    const { store, at: lastAt } = this.memory;
    const { alpha } = averageGain;
    let last = store[lastAt];
    let gain = averageGain.mean;
    let loss = averageLoss.mean;
    for (let row = 0; row < block.length; row++) {
      const change = input[row] - last;
      last = input[row];
      gains[row] = gain = approach(gain, positivePart(change), alpha);
      losses[row] = loss = approach(loss, positivePart(-change), alpha);
      out[row] = relativeStrengthIndex(gain, loss);
    }
    store[lastAt] = last;
    averageGain.mean = gain;
    averageLoss.mean = loss;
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

function relativeStrengthIndex(averageGain: number, loss: number): number {
  // An average that cancels its lag can swing below 0.
  const gain = averageGain < 0 ? 0 : averageGain;
  return loss <= 0 ? 100 : 100 * (gain / (gain + loss));
}
