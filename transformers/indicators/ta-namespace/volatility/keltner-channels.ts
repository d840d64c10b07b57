import { RollingWindow, writeBands } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  copy,
  createAverage,
  defineIndicator,
  exponentialAverage,
  multiplierOption,
  periodOption,
  SimpleAverage,
  TrueRanges,
  typicalPrice,
} from "../../common/index.js";

/**
 * The main output, also named `middleBand`, is the moving average of the typical price `(H + L + C) / 3`. `upperBand`
 * and `lowerBand` lie k times `averageTrueRange` either side of it. That is the simple mean of the last n true
 * ranges, whatever the kind of average. On flat bars the bands meet at the price.
 *
 * Warm-up: that of the average; n rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 14], low: [9, 12], close: [10, 13] };
 * new ta.KeltnerChannels({ period: 2 }).fit(bars).column("kch_2__upperBand"); // => [NaN, 11.5 + 2 * 3]
 */
export class KeltnerChannels extends defineIndicator({
  type: "ta.KeltnerChannels",
  summary: "Bands around the average typical price, k average true ranges away (KCH).",
  reads: ["high", "low", "close"],
  options: {
    period: periodOption(20),
    k: multiplierOption(2, "The distance of each band, in average true ranges."),
    movingAverageType: averageOption("simple", "The kind of average of the middle band."),
  },
  name: ({ period }) => `kch_${period}`,
  warmUp: ({ period, movingAverageType }) => averageWarmUp(movingAverageType, period),
  outputs: () => ["", "middleBand", "upperBand", "lowerBand", "averageTrueRange"],
  state: ({ options }) => ({
    average: createAverage(options.movingAverageType, options.period),
    trueRanges: new TrueRanges("range"),
    meanRange: new SimpleAverage(options.period),
  }),
  run(block, { average, trueRanges, meanRange }, { options }) {
    const [out, middle, upper, lower, range] = block.outputs;
    copy(block, average.run(block, typicalPrice(block), middle), out);
    writeBands(block, middle, options.k, meanRange.run(block, trueRanges.run(block), range), upper, lower);
  },
}) {}

/**
 * 1 while the `ta.BollingerBands` of the close lie strictly inside the `ta.KeltnerChannels` with an exponential middle
 * band, and otherwise -1. A flat series gives -1.
 *
 * Warm-up: the longer of the two periods.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 11, 21], low: [9, 9, 19], close: [10, 10, 20] };
 * const squeeze = new ta.SqueezeMomentum({ bollingerPeriod: 2, keltnerPeriod: 2 });
 * squeeze.fit(bars).column("squeeze_2"); // => [NaN, 1, -1]
 */
export class SqueezeMomentum extends defineIndicator({
  type: "ta.SqueezeMomentum",
  summary: "Whether the Bollinger bands have narrowed to inside the Keltner channels (SM).",
  reads: ["high", "low", "close"],
  options: {
    bollingerPeriod: periodOption(20, "The period of the Bollinger bands."),
    bollingerMultiplier: multiplierOption(2, "Their distance, in standard deviations."),
    keltnerPeriod: periodOption(20, "The period of the Keltner channels."),
    keltnerMultiplier: multiplierOption(1.5, "Their distance, in average true ranges."),
  },
  name: ({ bollingerPeriod }) => `squeeze_${bollingerPeriod}`,
  warmUp: ({ bollingerPeriod, keltnerPeriod }) => Math.max(bollingerPeriod, keltnerPeriod),
  state: ({ options }) => ({
    closes: new RollingWindow(options.bollingerPeriod),
    average: exponentialAverage(options.keltnerPeriod),
    trueRanges: new TrueRanges("range"),
    meanRange: new SimpleAverage(options.keltnerPeriod),
  }),
  run(block, { closes, average, trueRanges, meanRange }, { options }) {
    const { bollingerMultiplier, keltnerMultiplier } = options;
    const mean = closes.push(block, block.inputs[2]).mean();
    const deviation = closes.std(0);
    const middle = average.run(block, typicalPrice(block));
    const range = meanRange.run(block, trueRanges.run(block));
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) {
      const furthestBand = Math.abs(mean[row] - middle[row]) + bollingerMultiplier * deviation[row];
      out[row] = furthestBand < keltnerMultiplier * range[row] ? 1 : -1;
    }
  },
}) {}
