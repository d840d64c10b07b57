import { type Block, NumberKernel } from "../../../../src/authoring.js";
import { allFinite } from "../../../../src/math/arrays.js";
import { completeBars } from "../../common/complete-bars.js";
import {
  type Average,
  AverageChain,
  copy,
  defineIndicator,
  exponentialAverage,
  keepsAny,
  PriceChannel,
  periodOption,
  SimpleAverage,
  zeroForMissing,
} from "../../common/index.js";
import { fastStochastic, percentOfRange } from "./range-position.js";

/** The mean of the last n values that exist. A row without one repeats it. */
class PausingAverage extends NumberKernel<{ average: Average }> {
  constructor(period: number) {
    super({ latest: Number.NaN }, { average: new SimpleAverage(period) });
  }

  run(block: Block, input: Float64Array, out: Float64Array): Float64Array {
    const { average } = this.state;
    const present = allFinite(input, 0, block.length) ? block : completeBars(block, [input]);
    if (present === block) average.run(block, input, out);
    else this.runWithPauses(block, input, present, out);
    this.memory.store[this.memory.at] = out[block.length - 1];
    return out;
  }

  private runWithPauses(block: Block, input: Float64Array, present: Block, out: Float64Array): void {
    const means = present.length > 0 ? this.state.average.run(present, present.inputs[0]) : input;
    let latest = this.memory.store[this.memory.at];
    for (let row = 0, next = 0; row < block.length; row++) {
      if (!Number.isNaN(input[row])) latest = means[next++];
      out[row] = latest;
    }
  }
}

/**
 * The main output, also named `fastStoch`, is `100 (C - min L) / (max H - min L)` over the last n bars. `stochK` is
 * its simple average, and `stochD` is the simple average of `stochK`.
 *
 * A flat window gives 0, which does not enter `stochK`: that keeps its value, or stays NaN if it has none yet.
 *
 * Warm-up: the three periods added up, minus 2.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [4, 4, 4], low: [0, 0, 0], close: [1, 2, 4] };
 * const stochastic = new ta.Stochastic({ period: 1, kPeriod: 2, dPeriod: 2 }).fit(bars);
 * stochastic.column("sto_1"); // => [NaN, NaN, 100]
 * stochastic.column("sto_1__stochD"); // => [NaN, NaN, (37.5 + 75) / 2]
 */
export class Stochastic extends defineIndicator({
  type: "ta.Stochastic",
  summary: "Where the close lies in the range of the last n bars, from 0 to 100, with %K and %D (STO).",
  reads: ["high", "low", "close"],
  options: {
    period: periodOption(14),
    kPeriod: periodOption(3, "The period of %K."),
    dPeriod: periodOption(3, "The period of %D."),
  },
  name: ({ period }) => `sto_${period}`,
  warmUp: ({ period, kPeriod, dPeriod }) => period + kPeriod + dPeriod - 2,
  outputs: () => ["", "fastStoch", "stochK", "stochD"],
  prepare: ({ options }) => keepsAny(options, ["main", "fastStoch"]),
  state: ({ options }) => ({
    channel: new PriceChannel(options.period),
    k: new PausingAverage(options.kPeriod),
    d: new SimpleAverage(options.dPeriod),
  }),
  run(block, { channel, k, d }, { prepared: hasFast }) {
    const [out, fastStoch, stochK, stochD] = block.outputs;
    fastStochastic(block, channel, Number.NaN, out);
    d.run(block, k.run(block, out, stochK), stochD);
    if (hasFast) copy(block, zeroForMissing(block, out), fastStoch);
  },
}) {}

/**
 * `-100 (maximum - C) / (maximum - minimum)`, where these two outputs are the highest high and the lowest low of
 * the last n bars. A flat window gives 0.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [5, 9], low: [1, 4], close: [2, 7] };
 * new ta.WilliamsPercentR({ period: 2 }).fit(bars).column("wilr_2"); // => [NaN, -25]
 */
export class WilliamsPercentR extends defineIndicator({
  type: "ta.WilliamsPercentR",
  summary: "How far the close lies below the highest high, from 0 to -100 (%R).",
  reads: ["high", "low", "close"],
  options: { period: periodOption(14) },
  name: ({ period }) => `wilr_${period}`,
  warmUp: ({ period }) => period,
  outputs: () => ["", "maximum", "minimum"],
  state: ({ options }) => ({ channel: new PriceChannel(options.period) }),
  run(block, { channel }) {
    const [high, low, close] = block.inputs;
    const [out, maximum, minimum] = block.outputs;
    percentOfRange(
      block,
      close,
      channel.lowest(block, low, minimum),
      channel.highest(block, high, maximum),
      100,
      out,
    );
    for (let row = 0; row < block.length; row++) out[row] -= 100;
  },
}) {}

/**
 * `tanh(z / 2)`, where z is `EMA(EMA((K - 50) / 10))` and K is the main output of `ta.Stochastic`. On a flat series
 * K is 0, which gives `tanh(-2.5)`.
 *
 * Warm-up: `period + 2 emaPeriod - 2` rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [5, 9], low: [1, 4], close: [2, 7] }; // K is 75
 * const pso = new ta.PremierStochasticOscillator({ period: 2, emaPeriod: 1 });
 * pso.fit(bars).column("pso_2"); // => [NaN, Math.tanh(1.25)]
 */
export class PremierStochasticOscillator extends defineIndicator({
  type: "ta.PremierStochasticOscillator",
  summary: "A twice smoothed stochastic, squeezed between -1 and 1 (PSO).",
  reads: ["high", "low", "close"],
  options: { period: periodOption(8), emaPeriod: periodOption(5, "The period of both averages.") },
  name: ({ period }) => `pso_${period}`,
  warmUp: ({ period, emaPeriod }) => period + 2 * emaPeriod - 2,
  state: ({ options: { period, emaPeriod } }) => ({
    channel: new PriceChannel(period),
    smoothing: new AverageChain(exponentialAverage(emaPeriod), exponentialAverage(emaPeriod)),
  }),
  run(block, { channel, smoothing }) {
    const centered = fastStochastic(block, channel, 0);
    for (let row = 0; row < block.length; row++) centered[row] = (centered[row] - 50) / 10;
    const out = smoothing.run(block, centered, block.outputs[0]);
    for (let row = 0; row < block.length; row++) out[row] = Math.tanh(out[row] / 2);
  },
}) {}
