import { type Block, RunningSum } from "../../../src/authoring.js";
import { EMPTY } from "../../../src/kernels/block.js";
import { kurtosis, skewness } from "../../../src/kernels/window/shape.js";
import { RecordKernel } from "../../../src/state/carried.js";
import type { FunctionName, WindowFunction } from "./window-functions.js";

/** The functions that need no memory of the values themselves. */
type RunningFunction = Exclude<FunctionName, "median" | "quantile" | "rank">;

export function isRunning(what: WindowFunction): what is RunningFunction {
  return typeof what === "string" && what !== "median" && what !== "quantile" && what !== "rank";
}

/** Statistics of all present values so far, in constant state. `push` a block, then `write` any of them. */
export class RunningStatistics extends RecordKernel {
  protected readonly state = {
    rows: 0,
    count: 0,
    min: Number.NaN,
    max: Number.NaN,
    sum: new RunningSum(),
    /** The first value. The moments are those of the distances from it, so a large offset costs no digits. */
    origin: Number.NaN,
    meanDistance: 0,
    /** The sums of the second, third and fourth powers of the deviations from the mean. */
    squares: 0,
    cubes: 0,
    fourths: 0,
  };
  // The state after each row of the pushed block.
  private counts = EMPTY;
  private sums = EMPTY;
  private minima = EMPTY;
  private maxima = EMPTY;
  private squares = EMPTY;
  private cubes = EMPTY;
  private fourths = EMPTY;

  constructor(private readonly minPeriods: number) {
    super();
  }

  push(block: Block, input: Float64Array): void {
    this.state.rows += block.length;
    this.sums = this.state.sum.run(block, input);
    this.trackExtremes(block, input);
    this.trackMoments(block, input);
  }

  write(block: Block, what: RunningFunction, out: Float64Array): void {
    const { counts, minPeriods } = this;
    const firstRowCount = this.state.rows - block.length + 1;
    const isCount = what === "count";
    for (let row = 0; row < block.length; row++) {
      const periods = isCount ? firstRowCount + row : counts[row];
      out[row] = periods < minPeriods ? Number.NaN : this.valueAt(what, row);
    }
  }

  private valueAt(what: RunningFunction, row: number): number {
    const count = this.counts[row];
    switch (what) {
      case "mean":
        return this.minima[row] === this.maxima[row] ? this.minima[row] : this.sums[row] / count;
      case "std":
        return count < 2 ? Number.NaN : Math.sqrt(this.squares[row] / (count - 1));
      case "var":
        return count < 2 ? Number.NaN : this.squares[row] / (count - 1);
      case "sum":
        return this.sums[row];
      case "min":
        return this.minima[row];
      case "max":
        return this.maxima[row];
      case "skew":
        return skewness(count, 0, this.squares[row], this.cubes[row]);
      case "kurt":
        return kurtosis(count, 0, this.squares[row], this.cubes[row], this.fourths[row]);
      case "count":
        return count;
    }
  }

  private trackExtremes(block: Block, input: Float64Array): void {
    const minima = block.scratch();
    const maxima = block.scratch();
    let { min, max } = this.state;
    for (let row = 0; row < block.length; row++) {
      const value = input[row];
      if (value < min || Number.isNaN(min)) min = value;
      if (value > max || Number.isNaN(max)) max = value;
      minima[row] = min;
      maxima[row] = max;
    }
    this.state.min = min;
    this.state.max = max;
    this.minima = minima;
    this.maxima = maxima;
  }

  /** Welford's update, carried on to the third and fourth moments. */
  private trackMoments(block: Block, input: Float64Array): void {
    const { state } = this;
    this.counts = block.scratch();
    this.squares = block.scratch();
    this.cubes = block.scratch();
    this.fourths = block.scratch();
    let { count, origin, meanDistance, squares, cubes, fourths } = state;
    for (let row = 0; row < block.length; row++) {
      if (!Number.isNaN(input[row])) {
        if (count === 0) origin = input[row];
        count++;
        const deviation = input[row] - origin - meanDistance;
        const shift = deviation / count;
        const added = deviation * shift * (count - 1);
        meanDistance += shift;
        fourths += shift * (shift * (added * (count * (count - 3) + 3) + 6 * squares) - 4 * cubes);
        cubes += shift * (added * (count - 2) - 3 * squares);
        squares += added;
      }
      this.counts[row] = count;
      this.squares[row] = squares;
      this.cubes[row] = cubes;
      this.fourths[row] = fourths;
    }
    state.count = count;
    state.origin = origin;
    state.meanDistance = meanDistance;
    state.squares = squares;
    state.cubes = cubes;
    state.fourths = fourths;
  }
}
