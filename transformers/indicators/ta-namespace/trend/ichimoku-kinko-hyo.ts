import { copy, defineIndicator, Lag, midpoint, PriceChannel, periodOption } from "../../common/index.js";

/**
 * With `middle(n) = (max H + min L) / 2` over n bars:
 *
 *     tenkan = middle(tenkanPeriod)
 *     kijun = middle(kijunPeriod)
 *     senkouA = (tenkan + kijun) / 2, as it was senkouADelayPeriod bars ago
 *     senkouB = middle(senkouBPeriod), as it was senkouBDelayPeriod bars ago
 *     chikou = the close of senkouADelayPeriod bars ago
 *
 * A chart draws `chikou` as a later close moved back in time. That would be look-ahead, so here it is a past
 * close. The main output is the close itself.
 *
 * Warm-up: the longer of the two spans with its delay; 78 rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const periods = { tenkanPeriod: 1, kijunPeriod: 2, senkouBPeriod: 2, senkouADelayPeriod: 1, senkouBDelayPeriod: 1 };
 * const cloud = new ta.IchimokuKinkoHyo(periods).fit({ high: [5, 9, 7], low: [1, 5, 3], close: [2, 8, 4] });
 * cloud.column("ichimoku__senkouA"); // => [NaN, NaN, (7 + 5) / 2]
 * cloud.column("ichimoku__chikou"); // => [NaN, NaN, 8]
 */
export class IchimokuKinkoHyo extends defineIndicator({
  type: "ta.IchimokuKinkoHyo",
  summary: "The lines of the Ichimoku cloud, each on the row where it is known.",
  reads: ["high", "low", "close"],
  options: {
    tenkanPeriod: periodOption(9, "The bars of the conversion line."),
    kijunPeriod: periodOption(26, "The bars of the base line."),
    senkouAPeriod: periodOption(26, "Has no effect. It is accepted because LEAN takes it."),
    senkouBPeriod: periodOption(52, "The bars of the leading span B."),
    senkouADelayPeriod: periodOption(26, "The delay of the leading span A, and of the lagging close.", 0),
    senkouBDelayPeriod: periodOption(26, "The delay of the leading span B.", 0),
  },
  name: () => "ichimoku",
  warmUp: (options) =>
    Math.max(
      Math.max(options.tenkanPeriod, options.kijunPeriod) + options.senkouADelayPeriod,
      options.senkouBPeriod + options.senkouBDelayPeriod,
    ),
  outputs: () => ["", "tenkan", "kijun", "senkouA", "senkouB", "chikou"],
  state: ({ options }) => ({
    conversion: new PriceChannel(options.tenkanPeriod),
    base: new PriceChannel(options.kijunPeriod),
    spanB: new PriceChannel(options.senkouBPeriod),
    delayA: new Lag(options.senkouADelayPeriod),
    delayB: new Lag(options.senkouBDelayPeriod),
    closes: new Lag(options.senkouADelayPeriod),
  }),
  run(block, { conversion, base, spanB, delayA, delayB, closes }) {
    const [high, low, close] = block.inputs;
    const [out, tenkan, kijun, senkouA, senkouB, chikou] = block.outputs;
    copy(block, close, out);
    conversion.middle(block, high, low, tenkan);
    base.middle(block, high, low, kijun);
    delayA.run(block, midpoint(block, tenkan, kijun), senkouA);
    delayB.run(block, spanB.middle(block, high, low), senkouB);
    closes.run(block, close, chikou);
  },
}) {}
