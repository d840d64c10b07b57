import { NumberKernel } from "../state/number-kernel.js";
import type { Block } from "./block.js";

export interface ExponentialSettings {
  /** The weight of a new value, in (0, 1]. */
  readonly alpha: number;
  readonly statistic?: "mean" | "var" | "std";
  /** Starts from the plain statistic of this many non-missing values. Default 1. */
  readonly seedCount?: number;
  /** NaN until this many values were present. */
  readonly minPeriods?: number;
  /** Whether a missing row leaves the weight of the past as it is. By default the past fades on. */
  readonly ignoreNa?: boolean;
}

const INITIAL = { mean: Number.NaN, spread: 0, squaredWeights: 1, pastWeight: 1, count: 0 };
const MEAN = 0;
const SPREAD = 1;
const SQUARED_WEIGHTS = 2;
const PAST_WEIGHT = 3;
const COUNT = 4;

/**
 * `from + gain * (to - from)`, for a gain from 0 to 1: the step of every recursive average. It cannot overflow, and
 * stays at `from` if `to` is missing or infinite.
 */
export function approach(from: number, to: number, gain: number): number {
  const next = from + gain * (to - from);
  if (Number.isFinite(next)) return next;
  if (!Number.isFinite(to)) return from;
  // The distance overflowed, so the signs differ and this sum is in range.
  return Number.isFinite(from) ? (1 - gain) * from + gain * to : to;
}

/**
 * Whether `approach` is all that is left of an average's work. Each step of one waits for the last, so an indicator
 * that takes several along in one loop, through their `mean` and `alpha`, gets them for the price of one.
 */
export function isSettled(average: object): average is ExponentialAverage {
  return average instanceof ExponentialAverage && average.isSettled;
}

/**
 * The exponentially weighted mean, variance or standard deviation. A missing or infinite value repeats the output.
 * A variance that overflows gives NaN, and starts again on the next row.
 */
export class ExponentialAverage extends NumberKernel {
  /** @internal */
  readonly alpha: number;
  private readonly statistic: "mean" | "var" | "std";
  private readonly seedCount: number;
  private readonly readyCount: number;
  private readonly gapDecay: number;
  private readonly isPlainMean: boolean;

  constructor({ alpha, statistic = "mean", seedCount = 1, minPeriods = 0, ignoreNa }: ExponentialSettings) {
    super(INITIAL, {});
    this.alpha = alpha;
    this.statistic = statistic;
    this.seedCount = seedCount;
    this.readyCount = Math.max(seedCount, minPeriods);
    this.gapDecay = ignoreNa ? 1 : 1 - alpha;
    this.isPlainMean = statistic === "mean" && alpha < 1;
  }

  /** @internal */
  get isSettled(): boolean {
    return (
      this.isPlainMean && this.gapDecay === 1 && this.memory.store[this.memory.at + COUNT] >= this.readyCount
    );
  }

  /** @internal */
  get mean(): number {
    return this.memory.store[this.memory.at + MEAN];
  }

  /** @internal */
  set mean(value: number) {
    this.memory.store[this.memory.at + MEAN] = value;
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const { alpha, isPlainMean } = this;
    const { store, at } = this.memory;
    const { length } = block;
    let row = 0;
    while (row < length) {
      if (isPlainMean && store[at + COUNT] >= this.readyCount && store[at + PAST_WEIGHT] === 1) {
        // Once started and with no gap pending, `step` comes down to this.
        let mean = store[at + MEAN];
        for (; row < length; row++) {
          const value = input[row];
          const next = mean + alpha * (value - mean);
          // One test finds both a gap and an overflow.
          if (!Number.isFinite(next)) break;
          out[row] = mean = next;
        }
        store[at + MEAN] = mean;
      }
      if (row < length) this.step(input, row++, out);
    }
    return out;
  }

  private step(input: Float64Array, row: number, out: Float64Array): void {
    const { alpha, statistic } = this;
    const { store, at } = this.memory;
    const value = input[row];
    if (!Number.isFinite(value)) {
      if (store[at + COUNT] >= this.seedCount) store[at + PAST_WEIGHT] *= this.gapDecay;
    } else {
      // While seeding, a gain of 1/count makes the same recursion give the plain mean and variance.
      let gain = alpha;
      if (store[at + COUNT] < this.seedCount) gain = 1 / (store[at + COUNT] + 1);
      else if (store[at + PAST_WEIGHT] !== 1) gain = alpha / (store[at + PAST_WEIGHT] * (1 - alpha) + alpha);

      const error = store[at + COUNT] === 0 ? 0 : value - store[at + MEAN];
      store[at + MEAN] = gain === 1 ? value : approach(store[at + MEAN], value, gain);
      if (statistic !== "mean") {
        const rest = 1 - gain;
        store[at + SPREAD] = rest * (store[at + SPREAD] + gain * error * error);
        store[at + SQUARED_WEIGHTS] = rest * rest * store[at + SQUARED_WEIGHTS] + gain * gain;
      }
      store[at + PAST_WEIGHT] = 1;
      if (store[at + COUNT] < this.readyCount) store[at + COUNT]++;
      if (!Number.isFinite(store[at + SPREAD])) this.memory.write(Object.values(INITIAL));
    }

    if (store[at + COUNT] < this.readyCount) {
      out[row] = Number.NaN;
    } else if (statistic === "mean") {
      out[row] = store[at + MEAN];
    } else {
      const variance =
        store[at + SQUARED_WEIGHTS] < 1 ? store[at + SPREAD] / (1 - store[at + SQUARED_WEIGHTS]) : Number.NaN;
      out[row] = statistic === "std" ? Math.sqrt(variance) : variance;
    }
  }
}
