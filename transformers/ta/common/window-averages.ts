// Averages with fixed weights over the last n rows.
import { type Block, combine, History, RollingWindow } from "../../../src/authoring.js";
import { RecordKernel } from "../../../src/state/carried.js";
import { type Average, AverageChain, halfToEven } from "./average.js";

export class SimpleAverage extends RollingWindow implements Average {
  run(block: Block, input: Float64Array, out?: Float64Array): Float64Array {
    return this.push(block, input).mean(out);
  }
}

export class LinearAverage extends RollingWindow implements Average {
  run(block: Block, input: Float64Array, out?: Float64Array): Float64Array {
    return this.push(block, input).linearMean(out);
  }
}

export function triangularAverage(period: number): Average {
  return new AverageChain(
    new SimpleAverage(Math.ceil(period / 2)),
    new SimpleAverage(Math.floor(period / 2) + 1),
  );
}

export function hullSmoothingRows(period: number): number {
  return Math.round(Math.sqrt(period));
}

export class HullAverage extends RecordKernel implements Average {
  protected readonly state: { half: Average; whole: Average; smoothing: Average };

  constructor(period: number) {
    super();
    this.state = {
      half: new LinearAverage(Math.max(1, halfToEven(period))),
      whole: new LinearAverage(period),
      smoothing: new LinearAverage(hullSmoothingRows(period)),
    };
  }

  run(block: Block, input: Float64Array, out?: Float64Array): Float64Array {
    const { half, whole, smoothing } = this.state;
    return smoothing.run(block, combine(block, 2, half.run(block, input), -1, whole.run(block, input)), out);
  }
}

export const GAUSSIAN_SIGMA = 6;
export const GAUSSIAN_OFFSET = 0.85;

/** Arnaud Legoux's average. Its weights follow no recursion, so it costs O(n) a row. */
export class GaussianAverage extends History implements Average {
  /** Oldest first; they sum to 1. */
  private readonly weights: Float64Array;

  constructor(period: number, sigma = GAUSSIAN_SIGMA, offset = GAUSSIAN_OFFSET) {
    super(period - 1);
    const peak = Math.floor(offset * (period - 1));
    const bell = new Float64Array(period).map((_, at) =>
      Math.exp(-((((at - peak) * sigma) / period) ** 2) / 2),
    );
    const total = bell.reduce((sum, weight) => sum + weight);
    this.weights = bell.map((weight) => weight / total);
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const { weights } = this;
    const { values, first, oldest } = this.push(block, input);
    const earlier = weights.length - 1;
    for (let row = 0; row < block.length; row++) {
      const start = first + row - earlier;
      // Weighing the distances from the newest value keeps a flat window exact.
      const newest = values[first + row];
      let shift = 0;
      if (start < oldest) shift = Number.NaN;
      else for (let at = 0; at < earlier; at++) shift += weights[at] * (values[start + at] - newest);
      out[row] = newest + shift;
    }
    return out;
  }
}
