// What several indicators share. Unlike in the `ta` family, a quotient is NaN where its divisor is 0.
import {
  type Block,
  divide,
  ExponentialAverage,
  RecordKernel,
  RollingWindow,
  subtract,
} from "../../../src/authoring.js";
import { type Average, quotient } from "../common/index.js";

/** Starts at its first input, not at a mean, and is NaN until it has had `span` inputs. */
export function ema(span: number): ExponentialAverage {
  return new ExponentialAverage({ alpha: 2 / (span + 1), minPeriods: span });
}

/** `100 a / b`. */
export function percent(block: Block, a: Float64Array, b: Float64Array, out?: Float64Array): Float64Array {
  return quotient(block, 100, a, b, Number.NaN, out);
}

/** `100 (value / base - 1)`. */
export function percentAbove(
  block: Block,
  value: Float64Array,
  base: Float64Array,
  out?: Float64Array,
): Float64Array {
  return percent(block, subtract(block, value, base), base, out);
}

/** Where a value lies from `lower`, which is 0, to `upper`, which is 1. */
export function positionBetween(
  block: Block,
  value: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
  out: Float64Array,
): void {
  divide(block, subtract(block, value, lower, out), subtract(block, upper, lower), out);
}

/** The sum of one series over that of another, in a window. */
export class RatioOfSums extends RecordKernel {
  protected readonly state: { dividends: RollingWindow; divisors: RollingWindow };

  constructor(rows: number) {
    super();
    this.state = { dividends: new RollingWindow(rows), divisors: new RollingWindow(rows) };
  }

  run(block: Block, dividend: Float64Array, divisor: Float64Array, out?: Float64Array): Float64Array {
    const { dividends, divisors } = this.state;
    return divide(block, dividends.push(block, dividend).sum(), divisors.push(block, divisor).sum(), out);
  }
}

/** From a line in the first output, writes its average to the second and the line minus that to the third. */
export function writeSignal(block: Block, average: Average, outputs: readonly Float64Array[]): void {
  const [line, signal, histogram] = outputs;
  subtract(block, line, average.run(block, line, signal), histogram);
}
