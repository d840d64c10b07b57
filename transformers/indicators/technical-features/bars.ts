import { type Block, RecordKernel, subtract } from "../../../src/authoring.js";
import { Lag, midpoint, TrueRanges, typicalPrice } from "../common/index.js";

/** A block's complete bars, with the measures that several indicators share. None may be written to. */
export interface Bars {
  readonly high: Float64Array;
  readonly low: Float64Array;
  readonly close: Float64Array;
  readonly volume: Float64Array;
  /** These four are NaN on the first bar. */
  readonly lastHigh: Float64Array;
  readonly lastLow: Float64Array;
  readonly lastClose: Float64Array;
  readonly change: Float64Array;
  readonly median: Float64Array;
  readonly typical: Float64Array;
  readonly range: Float64Array;
  readonly trueRange: Float64Array;
}

export class BarMeasures extends RecordKernel {
  protected readonly state = {
    highs: new Lag(1),
    lows: new Lag(1),
    closes: new Lag(1),
    trueRanges: new TrueRanges("range"),
  };

  run(block: Block): Bars {
    const { highs, lows, closes, trueRanges } = this.state;
    const [high, low, close, volume] = block.inputs;
    const lastClose = closes.run(block, close);
    return {
      high,
      low,
      close,
      volume,
      lastHigh: highs.run(block, high),
      lastLow: lows.run(block, low),
      lastClose,
      change: subtract(block, close, lastClose),
      median: midpoint(block, high, low),
      typical: typicalPrice(block),
      range: subtract(block, high, low),
      trueRange: trueRanges.run(block),
    };
  }
}
