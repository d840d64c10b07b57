import { type Block, RecordKernel, subtract } from "../../../../src/authoring.js";
import { defineIndicator, exponentialAverage, periodOption, typicalPrice } from "../../common/index.js";
import { compare } from "../../common/rounding.js";

/** NaN on the first two bars, which have no trend to compare with. */
class VolumeForce extends RecordKernel {
  protected readonly state = {
    lastPrice: Number.NaN,
    lastRange: Number.NaN,
    lastTrend: Number.NaN,
    trendRange: 0,
  };

  run(block: Block): Float64Array {
    const [high, low, , volume] = block.inputs;
    const price = typicalPrice(block);
    const out = block.scratch();
    let { lastPrice, lastRange, lastTrend, trendRange } = this.state;
    for (let row = 0; row < block.length; row++) {
      const range = high[row] - low[row];
      const trend = compare(price[row], lastPrice) || -1;
      if (Number.isNaN(lastTrend)) {
        out[row] = Number.NaN;
        trendRange = range;
      } else {
        trendRange = range + (trend === lastTrend ? trendRange : lastRange);
        const share = trendRange === 0 ? 0 : range / trendRange;
        out[row] = 200 * volume[row] * trend * Math.abs(share - 1);
      }
      if (!Number.isNaN(lastPrice)) lastTrend = trend;
      lastPrice = price[row];
      lastRange = range;
    }
    const { state } = this;
    state.lastPrice = lastPrice;
    state.lastRange = lastRange;
    state.lastTrend = lastTrend;
    state.trendRange = trendRange;
    return out;
  }
}

/**
 * The fast minus the slow exponential average of the volume force, `200 V T |R / S - 1|`, from the third bar.
 * T is 1 if `H + L + C` rose and else -1, and R is `H - L`. S sums R from the bar before T last changed.
 * On flat bars `R / S` counts as 0, and a bar without volume has no force. `signal` is an exponential average
 * of the oscillator, and is fed 0 until that exists.
 *
 * Warm-up: the longest period and 2 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [2, 3, 4, 3], low: [0, 1, 2, 1], close: [1, 2, 3, 2], volume: [1, 1, 3, 1] };
 * const klinger = new ta.KlingerVolumeOscillator({ fastPeriod: 1, slowPeriod: 2, signalPeriod: 2 });
 * const lines = klinger.fit(bars);
 * lines.column("kvo_1_2"); // => [NaN, NaN, NaN, -200]
 * lines.column("kvo_1_2__signal"); // => [NaN, NaN, NaN, -100]
 */
export class KlingerVolumeOscillator extends defineIndicator({
  type: "ta.KlingerVolumeOscillator",
  summary: "The momentum of volume, signed by the trend of the bars (KVO).",
  reads: ["high", "low", "close", "volume"],
  options: {
    fastPeriod: periodOption(34, "The bars of the fast average."),
    slowPeriod: periodOption(55, "The bars of the slow average."),
    signalPeriod: periodOption(13, "The bars of the signal line."),
  },
  name: ({ fastPeriod, slowPeriod }) => `kvo_${fastPeriod}_${slowPeriod}`,
  warmUp: ({ fastPeriod, slowPeriod, signalPeriod }) => Math.max(fastPeriod, slowPeriod, signalPeriod) + 2,
  outputs: () => ["", "signal"],
  state: ({ options }) => ({
    forces: new VolumeForce(),
    fast: exponentialAverage(options.fastPeriod),
    slow: exponentialAverage(options.slowPeriod),
    signal: exponentialAverage(options.signalPeriod),
  }),
  run(block, { forces, fast, slow, signal }) {
    const force = forces.run(block);
    const line = subtract(block, fast.run(block, force), slow.run(block, force), block.outputs[0]);
    for (let row = 0; row < block.length && Number.isNaN(line[row]); row++) {
      if (!Number.isNaN(force[row])) line[row] = 0;
    }
    signal.run(block, line, block.outputs[1]);
  },
}) {}
