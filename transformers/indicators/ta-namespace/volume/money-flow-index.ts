import { add, RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, Lag, periodOption, quotient, typicalPrice } from "../../common/index.js";
import { compare } from "../../common/rounding.js";

/**
 * `100 P / (P + N)`. A bar's money flow is its typical price `(H + L + C) / 3` times its volume.
 * P, the output `positiveMoneyFlow`, sums it over the bars whose typical price rose, and N,
 * `negativeMoneyFlow`, over those where it fell. A flat window, or one without volume, gives 100.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 13, 11], low: [9, 11, 9], close: [10, 12, 10], volume: [10, 25, 10] };
 * new ta.MoneyFlowIndex({ period: 2 }).fit(bars).column("mfi_2"); // => [NaN, NaN, 75]
 */
export class MoneyFlowIndex extends defineIndicator({
  type: "ta.MoneyFlowIndex",
  summary: "The fraction of recent turnover that came on rising prices, from 0 to 100 (MFI).",
  reads: ["high", "low", "close", "volume"],
  options: { period: periodOption(14) },
  name: ({ period }) => `mfi_${period}`,
  warmUp: ({ period }) => period + 1,
  outputs: () => ["", "positiveMoneyFlow", "negativeMoneyFlow"],
  state: ({ options: { period } }) => ({
    prices: new Lag(1),
    inflows: new RollingWindow(period),
    outflows: new RollingWindow(period),
  }),
  run(block, { prices, inflows, outflows }) {
    const volume = block.inputs[3];
    const price = typicalPrice(block);
    const lastPrice = prices.run(block, price);
    const inflow = block.scratch();
    const outflow = block.scratch();
    for (let row = 0; row < block.length; row++) {
      const direction = compare(price[row], lastPrice[row]);
      const flow = price[row] * volume[row];
      inflow[row] = direction > 0 ? flow : 0;
      outflow[row] = direction < 0 ? flow : 0;
    }
    const positive = inflows.push(block, inflow).sum(block.outputs[1]);
    const negative = outflows.push(block, outflow).sum(block.outputs[2]);
    quotient(block, 100, positive, add(block, positive, negative), 100, block.outputs[0]);
  },
}) {}
