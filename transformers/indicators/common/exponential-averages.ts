// The exponential average and those built from it. Each stage starts at the mean of its first n inputs.
import { type Block, combine, ExponentialAverage, RecordKernel } from "../../../src/authoring.js";
import { type Average, AverageChain, halfToEven } from "./average.js";
import { Lag } from "./lag.js";

export function exponentialAverage(period: number, alpha = 2 / (period + 1)): ExponentialAverage {
  return new ExponentialAverage({ alpha, seedCount: period, ignoreNa: true });
}

export function wilderAverage(period: number): ExponentialAverage {
  return exponentialAverage(period, 1 / period);
}

export class DoubleExponentialAverage extends RecordKernel implements Average {
  protected readonly state: { first: Average; second: Average };

  constructor(
    period: number,
    private readonly volumeFactor = 1,
  ) {
    super();
    this.state = { first: exponentialAverage(period), second: exponentialAverage(period) };
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const { volumeFactor } = this;
    const once = this.state.first.run(block, input);
    const twice = this.state.second.run(block, once);
    for (let row = 0; row < block.length; row++)
      out[row] = once[row] + volumeFactor * (once[row] - twice[row]);
    return out;
  }
}

export class TripleExponentialAverage extends RecordKernel implements Average {
  protected readonly state: { first: Average; second: Average; third: Average };

  constructor(period: number) {
    super();
    this.state = {
      first: exponentialAverage(period),
      second: exponentialAverage(period),
      third: exponentialAverage(period),
    };
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const once = this.state.first.run(block, input);
    const twice = this.state.second.run(block, once);
    const thrice = this.state.third.run(block, twice);
    for (let row = 0; row < block.length; row++) out[row] = 3 * (once[row] - twice[row]) + thrice[row];
    return out;
  }
}

export const T3_VOLUME_FACTOR = 0.7;

export function t3Average(period: number, volumeFactor = T3_VOLUME_FACTOR): Average {
  const stage = (): Average => new DoubleExponentialAverage(period, volumeFactor);
  return new AverageChain(stage(), stage(), stage());
}

export function zeroLagRows(period: number): number {
  return halfToEven(period - 1);
}

export class ZeroLagAverage extends RecordKernel implements Average {
  protected readonly state: { earlier: Lag; average: Average };

  constructor(period: number) {
    super();
    this.state = { earlier: new Lag(zeroLagRows(period)), average: exponentialAverage(period) };
  }

  run(block: Block, input: Float64Array, out?: Float64Array): Float64Array {
    const { earlier, average } = this.state;
    return average.run(block, combine(block, 2, input, -1, earlier.run(block, input)), out);
  }
}
