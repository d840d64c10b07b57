import { type Block, kurtosis, RecordKernel, RunningSum, skewness } from "../../src/authoring.js";
import { copyRange, EMPTY } from "../../src/math/arrays.js";
import type { FunctionName, WindowFunction } from "./window-functions.js";

const KEEPS_VALUES = ["median", "quantile", "rank", "first", "last", "distinct"] as const;

/** The functions that need no memory of the values themselves. */
type RunningFunction = Exclude<FunctionName, (typeof KEEPS_VALUES)[number]>;

/** Where the functions that are tracked as they are have their values. */
const TRACKS = { sum: "sums", min: "minima", max: "maxima", count: "counts" } as const;

export function isRunning(what: WindowFunction): what is RunningFunction {
  return typeof what === "string" && !(KEEPS_VALUES as readonly string[]).includes(what);
}

/** Statistics of all non-missing values so far, in constant state. `push` a block, then `write` any of them. */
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
    const { length } = block;
    const { counts, minPeriods } = this;
    if (what === "mean") this.writeMeans(length, out);
    else if (what === "var" || what === "std") this.writeSpreads(length, what === "std", out);
    else if (what === "skew" || what === "kurt") this.writeShapes(length, what === "skew", out);
    else copyRange(this[TRACKS[what]], 0, length, out, 0);

    // `count` alone waits for rows, not for non-missing values.
    const earlierRows = this.state.rows - length;
    for (let row = 0; row < length; row++) {
      if ((what === "count" ? earlierRows + row + 1 : counts[row]) >= minPeriods) break;
      out[row] = Number.NaN;
    }
  }

  /** Exact while all values are equal. */
  private writeMeans(length: number, out: Float64Array): void {
    const { counts, sums, minima, maxima } = this;
    for (let row = 0; row < length; row++)
      out[row] = minima[row] === maxima[row] ? minima[row] : sums[row] / counts[row];
  }

  private writeSpreads(length: number, isRoot: boolean, out: Float64Array): void {
    const { counts, squares } = this;
    for (let row = 0; row < length; row++) {
      const variance = counts[row] < 2 ? Number.NaN : squares[row] / (counts[row] - 1);
      out[row] = isRoot ? Math.sqrt(variance) : variance;
    }
  }

  private writeShapes(length: number, isSkewness: boolean, out: Float64Array): void {
    const { counts, squares, cubes, fourths } = this;
    for (let row = 0; row < length; row++) {
      out[row] = isSkewness
        ? skewness(counts[row], 0, squares[row], cubes[row])
        : kurtosis(counts[row], 0, squares[row], cubes[row], fourths[row]);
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

  /** Welford's update, extended to the third and fourth moments. */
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
