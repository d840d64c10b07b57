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

/** The exponentially weighted mean, variance or standard deviation. A missing row repeats the output. */
export class ExponentialAverage extends RecordKernel {
  protected readonly state = { mean: NaN, spread: 0, squaredWeights: 1, pastWeight: 1, count: 0 };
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
    const { alpha, statistic, seedCount, readyCount, state } = this;
    const { length } = block;
    const needsSpread = statistic !== "mean";
    const isRoot = statistic === "std";
    let { mean, spread, squaredWeights, pastWeight, count } = state;

    for (let row = 0; row < length; row++) {
      const value = input[row];
      if (Number.isNaN(value)) {
        if (count >= seedCount) pastWeight *= this.gapDecay;
      } else {
        // While seeding, a gain of 1/count makes the same recursion give the plain mean and variance.
        let gain = alpha;
        if (count < seedCount) gain = 1 / (count + 1);
        else if (pastWeight !== 1) gain = alpha / (pastWeight * (1 - alpha) + alpha);

        const error = count === 0 ? 0 : value - mean;
        mean = gain === 1 ? value : mean + gain * error;
        if (needsSpread) {
          const rest = 1 - gain;
          spread = rest * (spread + gain * error * error);
          squaredWeights = rest * rest * squaredWeights + gain * gain;
        }
        pastWeight = 1;
        if (count < readyCount) count++;
      }

      if (count < readyCount) {
        out[row] = NaN;
      } else if (needsSpread) {
        const variance = squaredWeights < 1 ? spread / (1 - squaredWeights) : NaN;
        out[row] = isRoot ? Math.sqrt(variance) : variance;
      } else {
        out[row] = mean;
      }
    }

    state.mean = mean;
    state.spread = spread;
    state.squaredWeights = squaredWeights;
    state.pastWeight = pastWeight;
    state.count = count;
    return out;
  }
}
