// Measures of bars, and of windows of them, that several indicators use.
import { type Block, combine, type History, RollingWindow } from "../../../src/authoring.js";
import { RecordKernel } from "../../../src/state/carried.js";

/** `(a + b) / 2`. Of the high and the low, it is the bar's median price. */
export function midpoint(block: Block, a: Float64Array, b: Float64Array, out?: Float64Array): Float64Array {
  return combine(block, 0.5, a, 0.5, b, out);
}

/** `(H + L + C) / 3`, of a block whose first inputs are these three. */
export function typicalPrice(block: Block, out = block.scratch()): Float64Array {
  const high = block.inputs[0];
  const low = block.inputs[1];
  const close = block.inputs[2];
  for (let row = 0; row < block.length; row++) out[row] = (high[row] + low[row] + close[row]) / 3;
  return out;
}

/** `scale a / b`, and `whenZero` where b is 0. */
export function quotient(
  block: Block,
  scale: number,
  a: Float64Array,
  b: Float64Array,
  whenZero: number,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) {
    out[row] = b[row] === 0 && !Number.isNaN(a[row]) ? whenZero : scale * (a[row] / b[row]);
  }
  return out;
}

/** `max(H, C[1]) - min(L, C[1])`, of a block whose first inputs are the high, the low and the close. */
export class TrueRanges extends RecordKernel {
  protected readonly state = { lastClose: Number.NaN };

  /** @param firstBar What the bar without a close before it gives: `H - L`, or NaN. */
  constructor(private readonly firstBar: "range" | "missing") {
    super();
  }

  run(block: Block, out = block.scratch()): Float64Array {
    const high = block.inputs[0];
    const low = block.inputs[1];
    const close = block.inputs[2];
    let { lastClose } = this.state;
    const startsWithRange = this.firstBar === "range" && Number.isNaN(lastClose);
    for (let row = 0; row < block.length; row++) {
      out[row] = Math.max(high[row], lastClose) - Math.min(low[row], lastClose);
      lastClose = close[row];
    }
    if (startsWithRange) out[0] = high[0] - low[0];
    this.state.lastClose = lastClose;
    return out;
  }
}

/** The highest high and the lowest low of the last n bars. */
export class PriceChannel extends RecordKernel {
  protected readonly state: { highs: RollingWindow; lows: RollingWindow };

  constructor(highRows: number, lowRows = highRows) {
    super();
    this.state = { highs: new RollingWindow(highRows), lows: new RollingWindow(lowRows) };
  }

  /** Call it once for each block. */
  highest(block: Block, high: Float64Array, out?: Float64Array): Float64Array {
    return this.state.highs.push(block, high).max(out);
  }

  /** Call it once for each block. */
  lowest(block: Block, low: Float64Array, out?: Float64Array): Float64Array {
    return this.state.lows.push(block, low).min(out);
  }

  /** Stands for both calls. */
  middle(block: Block, high: Float64Array, low: Float64Array, out?: Float64Array): Float64Array {
    return midpoint(block, this.highest(block, high), this.lowest(block, low), out);
  }
}

/**
 * The mean distance of the last n values from their mean, in O(n) a row. The history keeps n - 1 values and
 * has just been pushed; `means` is NaN until the window is full.
 */
export function meanDeviation(
  block: Block,
  { values, first }: History,
  period: number,
  means: Float64Array,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) {
    const mean = means[row];
    const end = first + row + 1;
    let total = 0;
    if (Number.isNaN(mean)) total = Number.NaN;
    else for (let at = end - period; at < end; at++) total += Math.abs(values[at] - mean);
    out[row] = total / period;
  }
  return out;
}
