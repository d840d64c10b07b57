import { RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, Lag, periodOption, quotient } from "../../common/index.js";

/**
 * `(x - x[1]) / (x[1] s)`, where s is the standard deviation, divided by n, of the n log returns before this bar. It
 * is 0 where s or `x[1]` is 0, as after a flat window. A return without a logarithm enters s as 0.
 *
 * Warm-up: n + 2 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const spike = new ta.AugenPriceSpike({ period: 2 }); // s is ln 2
 * spike.fit({ close: [1, 2, 1, 3] }).column("close__aps_2"); // => [NaN, NaN, NaN, 2 / Math.LN2]
 */
export class AugenPriceSpike extends defineIndicator({
  type: "ta.AugenPriceSpike",
  summary: "This bar's return, in standard deviations of the returns before it (APS).",
  options: { period: periodOption(3, "The returns that the deviation covers.", 2) },
  name: ({ period }) => `aps_${period}`,
  warmUp: ({ period }) => period + 2,
  state: ({ options }) => ({
    values: new Lag(1),
    logReturns: new RollingWindow(options.period),
    deviations: new Lag(1),
  }),
  run(block, { values, logReturns, deviations }) {
    const returns = values.rateOfChange(block, block.inputs[0], 1);
    const logs = block.scratch();
    for (let row = 0; row < block.length; row++)
      logs[row] = returns[row] <= -1 ? 0 : Math.log1p(returns[row]);
    const deviation = deviations.run(block, logReturns.push(block, logs).std(0));
    quotient(block, 1, returns, deviation, 0, block.outputs[0]);
  },
}) {}
