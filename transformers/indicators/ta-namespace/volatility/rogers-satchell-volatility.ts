import { defineIndicator, periodOption, SimpleAverage } from "../../common/index.js";

/**
 * The root of the mean of `ln(H / C) ln(H / O) + ln(L / C) ln(L / O)` over the last n bars. It is not annualised. A
 * flat bar enters as 0, and so does one whose logarithms do not exist.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const volatility = new ta.RogersSatchellVolatility({ period: 1 });
 * volatility.update({ open: 2, high: 4, low: 1, close: 2 }); // => { rsv_1: Math.SQRT2 * Math.LN2 }
 */
export class RogersSatchellVolatility extends defineIndicator({
  type: "ta.RogersSatchellVolatility",
  summary: "The volatility of a bar, estimated from its four prices and unbiased by drift (RSV).",
  reads: ["open", "high", "low", "close"],
  options: { period: periodOption(20) },
  name: ({ period }) => `rsv_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ mean: new SimpleAverage(options.period) }),
  run(block, { mean }) {
    const [open, high, low, close] = block.inputs;
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) {
      const toClose = Math.log(close[row] / open[row]);
      const toHigh = Math.log(high[row] / open[row]);
      const toLow = Math.log(low[row] / open[row]);
      const variance = toHigh * (toHigh - toClose) + toLow * (toLow - toClose);
      out[row] = Number.isFinite(variance) ? variance : 0;
    }
    mean.run(block, out, out);
    // A close outside its bar's range can take the mean below 0.
    for (let row = 0; row < block.length; row++) out[row] = Math.sqrt(Math.max(0, out[row]));
  },
}) {}
