import {
  averageOption,
  averageWarmUp,
  copy,
  createAverage,
  defineIndicator,
  multiplierOption,
  PriceChannel,
  periodOption,
  TrueRanges,
} from "../../common/index.js";

/**
 * With the `ta.AverageTrueRange`, the highest high and the lowest low all taken over `atrPeriod` bars:
 *
 *     shortStop = the maximum, over period bars, of highest high - atrMult ATR
 *     longStop = the minimum, over period bars, of lowest low + atrMult ATR
 *
 * The main output is the close. On flat bars both stops are the price.
 *
 * Warm-up: that of the average, and `period - 1` rows more.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 14], low: [9, 12], close: [10, 13] }; // the true ranges are 2 and 4
 * const stops = new ta.ChandeKrollStop({ atrPeriod: 1, period: 2 }).fit(bars);
 * stops.toRows()[1]; // => { cks_1: 13, cks_1__shortStop: 10, cks_1__longStop: 11 }
 */
export class ChandeKrollStop extends defineIndicator({
  type: "ta.ChandeKrollStop",
  summary: "Two stops, set a multiple of the average true range inside the recent extremes (CKS).",
  reads: ["high", "low", "close"],
  options: {
    atrPeriod: periodOption(10, "The bars of the average true range and of the extremes."),
    atrMult: multiplierOption(1, "The distance from each extreme, in average true ranges."),
    period: periodOption(9, "The bars over which each stop is held."),
    movingAverageType: averageOption("wilders"),
  },
  name: ({ atrPeriod }) => `cks_${atrPeriod}`,
  warmUp: ({ atrPeriod, period, movingAverageType }) =>
    averageWarmUp(movingAverageType, atrPeriod) + period - 1,
  outputs: () => ["", "shortStop", "longStop"],
  state: ({ options }) => ({
    trueRanges: new TrueRanges("range"),
    average: createAverage(options.movingAverageType, options.atrPeriod),
    prices: new PriceChannel(options.atrPeriod),
    stops: new PriceChannel(options.period),
  }),
  run(block, { trueRanges, average, prices, stops }, { options: { atrMult } }) {
    const [high, low, close] = block.inputs;
    const [out, shortStop, longStop] = block.outputs;
    const range = trueRanges.averaged(block, average);
    const upper = prices.highest(block, high);
    const lower = prices.lowest(block, low);
    for (let row = 0; row < block.length; row++) {
      upper[row] -= atrMult * range[row];
      lower[row] += atrMult * range[row];
    }
    stops.highest(block, upper, shortStop);
    stops.lowest(block, lower, longStop);
    copy(block, close, out);
  },
}) {}
