// Oscillators of the distance between a price and its average.
import { History, subtract } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  copy,
  createAverage,
  defineIndicator,
  exponentialAverage,
  Lag,
  meanDeviation,
  periodOption,
  quotient,
  SimpleAverage,
  typicalPrice,
} from "../../common/index.js";

/** Lambert's constant, which puts most values of the index between -100 and 100. */
const CHANNEL_SCALE = 1 / 0.015;

/**
 * `(TP - typicalPriceAverage) / (0.015 typicalPriceMeanDeviation)`, where `TP = (H + L + C) / 3`. The deviation is
 * the mean distance of the last n TP from their simple mean, whatever the kind of average. A flat window gives 0.
 * It costs O(n) a row.
 *
 * Warm-up: that of the average; n rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [2, 3, 7], low: [0, 1, 5], close: [1, 2, 6] };
 * new ta.CommodityChannelIndex({ period: 3 }).fit(bars).column("cci_3"); // => [NaN, NaN, 100]
 */
export class CommodityChannelIndex extends defineIndicator({
  type: "ta.CommodityChannelIndex",
  summary: "The typical price's distance from its average, in mean deviations (CCI).",
  reads: ["high", "low", "close"],
  options: { period: periodOption(20), movingAverageType: averageOption("simple") },
  name: ({ period }) => `cci_${period}`,
  warmUp: ({ period, movingAverageType }) => averageWarmUp(movingAverageType, period),
  outputs: () => ["", "typicalPriceAverage", "typicalPriceMeanDeviation"],
  state: ({ options: { period, movingAverageType } }) => ({
    prices: new History(period - 1),
    mean: new SimpleAverage(period),
    ...(movingAverageType !== "simple" && { otherAverage: createAverage(movingAverageType, period) }),
  }),
  run(block, { prices, mean, otherAverage }, { options }) {
    const [out, average, deviation] = block.outputs;
    const price = typicalPrice(block);
    meanDeviation(
      block,
      prices.push(block, price),
      options.period,
      mean.run(block, price, average),
      deviation,
    );
    otherAverage?.run(block, price, average);
    quotient(block, CHANNEL_SCALE, subtract(block, price, average, out), deviation, 0, out);
  },
}) {}

/**
 * With `TP = (H + L + C) / 3`:
 *
 *     channelAverage = EMA(TP, channelPeriod)
 *     channelDeviation = EMA(|TP - channelAverage|, channelPeriod)
 *     channelIndexAverage = EMA((TP - channelAverage) / (0.015 channelDeviation), averagePeriod)
 *
 * The last is also the main output, and `signal` is its simple average. A flat series gives 0.
 *
 * Warm-up: `2 channelPeriod + averagePeriod + signalPeriod - 3` rows; 42 by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const prices = [1, 3, 8]; // the channel's average is 2, then 6; its deviation is 1.5
 * const wto = new ta.WaveTrendOscillator({ channelPeriod: 2, averagePeriod: 1, signalPeriod: 1 });
 * wto.fit({ high: prices, low: prices, close: prices }).column("wto_2"); // => [NaN, NaN, 2 / (0.015 * 1.5)]
 */
export class WaveTrendOscillator extends defineIndicator({
  type: "ta.WaveTrendOscillator",
  summary: "A smoothed channel index, built from exponential averages (WTO).",
  reads: ["high", "low", "close"],
  options: {
    channelPeriod: periodOption(10, "The period of the channel's average and deviation."),
    averagePeriod: periodOption(21, "The period of the index's average."),
    signalPeriod: periodOption(4, "The period of the signal line."),
  },
  name: ({ channelPeriod }) => `wto_${channelPeriod}`,
  warmUp: ({ channelPeriod, averagePeriod, signalPeriod }) =>
    2 * channelPeriod + averagePeriod + signalPeriod - 3,
  outputs: () => ["", "signal", "channelAverage", "channelDeviation", "channelIndexAverage"],
  state: ({ options }) => ({
    average: exponentialAverage(options.channelPeriod),
    deviation: exponentialAverage(options.channelPeriod),
    index: exponentialAverage(options.averagePeriod),
    signal: new SimpleAverage(options.signalPeriod),
  }),
  run(block, state, { options }) {
    const [out, signal, average, deviation, indexAverage] = block.outputs;
    const price = typicalPrice(block);
    const gap = subtract(block, price, state.average.run(block, price, average));
    // Rounding stops an average just short of a flat price. That residue over its own deviation would look like a trend.
    const residue = options.channelPeriod * Number.EPSILON;
    for (let row = 0; row < block.length; row++) {
      if (Math.abs(gap[row]) <= residue * Math.abs(price[row])) gap[row] = 0;
      deviation[row] = Math.abs(gap[row]);
    }
    state.deviation.run(block, deviation, deviation);
    state.index.run(block, quotient(block, CHANNEL_SCALE, gap, deviation, 0), out);
    state.signal.run(block, copy(block, out, indexAverage), signal);
  },
}) {}

function detrendingLag(period: number): number {
  return Math.floor(period / 2) + 1;
}

/**
 * `x[k] - SMA(x)`, with `k = floor(n / 2) + 1`. A flat series gives 0.
 *
 * Warm-up: n rows, or k + 1 if that is more.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const dpo = new ta.DetrendedPriceOscillator({ period: 3 });
 * dpo.fit({ close: [1, 2, 6, 7] }).column("close__dpo_3"); // => [NaN, NaN, -2, -3]
 */
export class DetrendedPriceOscillator extends defineIndicator({
  type: "ta.DetrendedPriceOscillator",
  summary: "A past value minus the mean of the window around it (DPO).",
  options: { period: periodOption(20) },
  name: ({ period }) => `dpo_${period}`,
  warmUp: ({ period }) => Math.max(period, detrendingLag(period) + 1),
  state: ({ options: { period } }) => ({
    earlier: new Lag(detrendingLag(period)),
    mean: new SimpleAverage(period),
  }),
  run(block, { earlier, mean }) {
    const input = block.inputs[0];
    subtract(block, earlier.run(block, input), mean.run(block, input), block.outputs[0]);
  },
}) {}
