import { RecordKernel } from "../state/carried.js";
import type { Block } from "./block.js";

export interface ExponentialSettings {
  /** The weight of a new value, in (0, 1]. */
  readonly alpha: number;
  readonly statistic?: "mean" | "var" | "std";
  /** Starts from the plain statistic of this many present values. Default 1. */
  readonly seedCount?: number;
  /** NaN until this many values were present. */
  readonly minPeriods?: number;
  /** Whether a missing row leaves the weight of the past as it is. By default the past fades on. */
  readonly ignoreNa?: boolean;
}

// A class has a layout of its own in V8. An object literal shares one with any other that starts with `mean`,
// and if that one holds no number there, every store of ours allocates.
class ExponentialState {
  [name: string]: number;
  mean = Number.NaN;
  spread = 0;
  squaredWeights = 1;
  pastWeight = 1;
  count = 0;
}

/** The exponentially weighted mean, variance or standard deviation. A missing row repeats the output. */
export class ExponentialAverage extends RecordKernel {
  protected readonly state = new ExponentialState();
  private readonly alpha: number;
  private readonly statistic: "mean" | "var" | "std";
  private readonly seedCount: number;
  private readonly readyCount: number;
  private readonly gapDecay: number;

  constructor({ alpha, statistic = "mean", seedCount = 1, minPeriods = 0, ignoreNa }: ExponentialSettings) {
    super();
    this.alpha = alpha;
    this.statistic = statistic;
    this.seedCount = seedCount;
    this.readyCount = Math.max(seedCount, minPeriods);
    this.gapDecay = ignoreNa ? 1 : 1 - alpha;
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const { alpha, state } = this;
    const { length } = block;
    const isPlainMean = this.statistic === "mean" && alpha < 1;
    let row = 0;
    while (row < length) {
      if (isPlainMean && state.count >= this.readyCount && state.pastWeight === 1) {
        // Once started and with no gap pending, `step` comes down to this.
        let { mean } = state;
        for (; row < length; row++) {
          const value = input[row];
          if (Number.isNaN(value)) break;
          mean += alpha * (value - mean);
          out[row] = mean;
        }
        state.mean = mean;
      }
      if (row < length) this.step(input, row++, out);
    }
    return out;
  }

  private step(input: Float64Array, row: number, out: Float64Array): void {
    const { alpha, state, statistic } = this;
    const value = input[row];
    if (Number.isNaN(value)) {
      if (state.count >= this.seedCount) state.pastWeight *= this.gapDecay;
    } else {
      // While seeding, a gain of 1/count makes the same recursion give the plain mean and variance.
      let gain = alpha;
      if (state.count < this.seedCount) gain = 1 / (state.count + 1);
      else if (state.pastWeight !== 1) gain = alpha / (state.pastWeight * (1 - alpha) + alpha);

      const error = state.count === 0 ? 0 : value - state.mean;
      state.mean = gain === 1 ? value : state.mean + gain * error;
      if (statistic !== "mean") {
        const rest = 1 - gain;
        state.spread = rest * (state.spread + gain * error * error);
        state.squaredWeights = rest * rest * state.squaredWeights + gain * gain;
      }
      state.pastWeight = 1;
      if (state.count < this.readyCount) state.count++;
    }

    if (state.count < this.readyCount) {
      out[row] = Number.NaN;
    } else if (statistic === "mean") {
      out[row] = state.mean;
    } else {
      const variance = state.squaredWeights < 1 ? state.spread / (1 - state.squaredWeights) : Number.NaN;
      out[row] = statistic === "std" ? Math.sqrt(variance) : variance;
    }
  }
}
