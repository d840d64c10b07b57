// Measures of bars, and of windows of them, that several indicators use.

import {
  approach,
  type Block,
  CommonTotals,
  isSettled,
  NumberKernel,
  RecordKernel,
  WindowStatistic,
} from "../../../src/authoring.js";
import type { Average } from "./average.js";
import { midpoint, positivePart } from "./row-formulas.js";

/** `(H + L + C) / 3`, of a block whose first inputs are these three. */
export function typicalPrice(block: Block, out = block.scratch()): Float64Array {
  const high = block.inputs[0];
  const low = block.inputs[1];
  const close = block.inputs[2];
  for (let row = 0; row < block.length; row++) out[row] = (high[row] + low[row] + close[row]) / 3;
  return out;
}

function trueRange(high: number, low: number, lastClose: number): number {
  return high - low + positivePart(lastClose - high) + positivePart(low - lastClose);
}

/** `max(H, C[1]) - min(L, C[1])`, of a block whose first inputs are the high, the low and the close. */
export class TrueRanges extends NumberKernel {
  /** @param firstBar What the bar without a close before it gives: `H - L`, or NaN. */
  constructor(private readonly firstBar: "range" | "missing") {
    super({ lastClose: Number.NaN }, {});
  }

  run(block: Block, out = block.scratch()): Float64Array {
    const high = block.inputs[0];
    const low = block.inputs[1];
    const close = block.inputs[2];
    const { store, at: lastCloseAt } = this.memory;
    let lastClose = store[lastCloseAt];
    const startsWithRange = this.firstBar === "range" && Number.isNaN(lastClose);
    for (let row = 0; row < block.length; row++) {
      out[row] = trueRange(high[row], low[row], lastClose);
      lastClose = close[row];
    }
    if (startsWithRange) out[0] = high[0] - low[0];
    store[lastCloseAt] = lastClose;
    return out;
  }

  /** Stands for `run`, and writes the average of the ranges to `out`. */
  averaged(block: Block, average: Average, out = block.scratch(), ranges = block.scratch()): Float64Array {
    if (!isSettled(average)) return average.run(block, this.run(block, ranges), out);
    const [high, low, close] = block.inputs;
    const { store, at: lastCloseAt } = this.memory;
    const { alpha } = average;
    let { mean } = average;
    let lastClose = store[lastCloseAt];
    for (let row = 0; row < block.length; row++) {
      const range = trueRange(high[row], low[row], lastClose);
      lastClose = close[row];
      ranges[row] = range;
      out[row] = mean = approach(mean, range, alpha);
    }
    store[lastCloseAt] = lastClose;
    average.mean = mean;
    return out;
  }
}

/** The highest high and the lowest low of the last n bars. */
export class PriceChannel extends RecordKernel {
  protected readonly state: { highs: WindowStatistic; lows: WindowStatistic };

  constructor(highRows: number, lowRows = highRows) {
    super();
    this.state = {
      highs: new WindowStatistic(new CommonTotals("max"), highRows),
      lows: new WindowStatistic(new CommonTotals("min"), lowRows),
    };
  }

  /** Call it once for each block. */
  highest(block: Block, high: Float64Array, out?: Float64Array): Float64Array {
    return this.state.highs.run(block, high, out);
  }

  /** Call it once for each block. */
  lowest(block: Block, low: Float64Array, out?: Float64Array): Float64Array {
    return this.state.lows.run(block, low, out);
  }

  /** Stands for both calls. */
  middle(block: Block, high: Float64Array, low: Float64Array, out?: Float64Array): Float64Array {
    return midpoint(block, this.highest(block, high), this.lowest(block, low), out);
  }
}

/** `V (2C - H - L) / (H - L)`, and 0 on a flat bar, of a block whose inputs are the high, low, close and volume. */
export function moneyFlowVolume(block: Block, out = block.scratch()): Float64Array {
  const [high, low, close, volume] = block.inputs;
  for (let row = 0; row < block.length; row++) {
    const range = high[row] - low[row];
    const lean = close[row] - low[row] - (high[row] - close[row]);
    out[row] = range === 0 ? 0 : (volume[row] * lean) / range;
  }
  return out;
}
