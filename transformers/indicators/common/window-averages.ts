// Averages with fixed weights over the last n rows.

import {
  type Block,
  CommonTotals,
  combine,
  LINEAR_MEANS,
  RecordKernel,
  WindowStatistic,
} from "../../../src/authoring.js";
import { type Average, AverageChain, halfToEven } from "./average.js";

export class SimpleAverage extends WindowStatistic {
  constructor(rows: number, minPeriods?: number) {
    super(new CommonTotals("mean"), rows, minPeriods);
  }
}

export class LinearAverage extends WindowStatistic {
  constructor(rows: number) {
    super(LINEAR_MEANS, rows);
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
