import { option } from "../../../../src/authoring.js";
import { defineIndicator, midpoint, PriceChannel, periodOption } from "../../common/index.js";

/**
 * `upperBand` is the highest high and `lowerBand` the lowest low of the last n bars, this one included. The main output
 * is their mean.
 *
 * Warm-up: the longer of the two periods.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [5, 9, 7], low: [1, 4, 3] };
 * const channel = new ta.DonchianChannel({ period: 2 }).fit(bars);
 * channel.toRows()[2]; // => { dch_2: 6, dch_2__upperBand: 9, dch_2__lowerBand: 3 }
 */
export class DonchianChannel extends defineIndicator({
  type: "ta.DonchianChannel",
  summary: "The highest high and the lowest low of the last n bars (DCH).",
  reads: ["high", "low"],
  options: {
    period: periodOption(20, "The bars of both bands."),
    upperPeriod: option.count("The bars of the upper band, in place of `period`.", { optional: true }),
    lowerPeriod: option.count("The bars of the lower band, in place of `period`.", { optional: true }),
  },
  name: ({ period, upperPeriod = period, lowerPeriod = period }) =>
    upperPeriod === lowerPeriod ? `dch_${upperPeriod}` : `dch_${upperPeriod}_${lowerPeriod}`,
  warmUp: ({ period, upperPeriod = period, lowerPeriod = period }) => Math.max(upperPeriod, lowerPeriod),
  outputs: () => ["", "upperBand", "lowerBand"],
  state: ({ options: { period, upperPeriod = period, lowerPeriod = period } }) => ({
    channel: new PriceChannel(upperPeriod, lowerPeriod),
  }),
  run(block, { channel }) {
    const [high, low] = block.inputs;
    const [out, upper, lower] = block.outputs;
    midpoint(block, channel.highest(block, high, upper), channel.lowest(block, low, lower), out);
  },
}) {}
