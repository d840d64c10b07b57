import { type Block, NumberKernel } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  createAverage,
  defineIndicator,
  periodOption,
} from "../../common/index.js";

const LAST_CLOSE = 0;
const BALANCE = 1;

/** Of a block whose inputs are the close and the volume. */
class VolumeBalance extends NumberKernel {
  constructor() {
    // Every close is above this one, so the first volume is added.
    super({ lastClose: Number.NEGATIVE_INFINITY, balance: 0 }, {});
  }

  run(block: Block, out: Float64Array): Float64Array {
    const { length } = block;
    const closes = block.inputs[0];
    const volumes = block.inputs[1];
    const { store, at } = this.memory;
    let lastClose = store[at + LAST_CLOSE];
    let balance = store[at + BALANCE];
    for (let row = 0; row < length; row++) {
      const close = closes[row];
      // Arithmetic, because a branch on the direction of a price is mispredicted half the time.
      const next = balance + (+(close > lastClose) - +(close < lastClose)) * volumes[row];
      if (Number.isFinite(next)) balance = next;
      out[row] = balance;
      lastClose = close;
    }
    store[at + LAST_CLOSE] = lastClose;
    store[at + BALANCE] = balance;
    return out;
  }
}

/**
 * Starts at the first bar's volume, then adds the volume on a higher close and subtracts it on a lower one.
 * An equal close or a bar without volume leaves it unchanged.
 *
 * Warm-up: none.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { close: [10, 11, 11, 9], volume: [100, 20, 30, 50] };
 * new ta.OnBalanceVolume().fit(bars).column("obv"); // => [100, 120, 120, 70]
 */
export class OnBalanceVolume extends defineIndicator({
  type: "ta.OnBalanceVolume",
  summary: "The running total of volume, signed by the direction of the close (OBV).",
  reads: ["close", "volume"],
  name: () => "obv",
  state: () => ({ balance: new VolumeBalance() }),
  run(block, { balance }) {
    balance.run(block, block.outputs[0]);
  },
}) {}

/**
 * The moving average of `ta.OnBalanceVolume`, which is the output `onBalanceVolume`. Equal closes and bars
 * without volume leave that unchanged.
 *
 * Warm-up: that of the average; n rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { close: [10, 11, 11, 9], volume: [100, 20, 30, 50] };
 * new ta.SmoothedOnBalanceVolume({ period: 2 }).fit(bars).column("sobv_2"); // => [NaN, 110, 120, 95]
 */
export class SmoothedOnBalanceVolume extends defineIndicator({
  type: "ta.SmoothedOnBalanceVolume",
  summary: "A moving average of the on-balance volume (SOBV).",
  reads: ["close", "volume"],
  options: { period: periodOption(20), movingAverageType: averageOption("simple") },
  name: ({ period }) => `sobv_${period}`,
  warmUp: ({ period, movingAverageType }) => averageWarmUp(movingAverageType, period),
  outputs: () => ["", "onBalanceVolume"],
  state: ({ options }) => ({
    balance: new VolumeBalance(),
    average: createAverage(options.movingAverageType, options.period),
  }),
  run(block, { balance, average }) {
    average.run(block, balance.run(block, block.outputs[1]), block.outputs[0]);
  },
}) {}
