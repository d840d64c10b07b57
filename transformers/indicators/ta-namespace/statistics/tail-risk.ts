import { History, option, RollingWindow } from "../../../../src/authoring.js";
import { normalQuantile } from "../../../../src/math/distributions.js";
import { defineIndicator, periodOption } from "../../common/index.js";
import { roundUp } from "../../common/rounding.js";
import { RETURNS_IN_WINDOW, Returns, TRADING_DAYS_IN_YEAR } from "./returns.js";

/**
 * `mean(r) + z SD(r)` over the last n returns of a price, with the sample deviation and z the normal quantile at
 * `1 - confidenceLevel`. A loss is negative. A flat window gives 0.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * // The returns -0.1, 0 and 0.1 have a mean of 0 and a deviation of 0.1.
 * const risk = new ta.ValueAtRisk({ period: 3, confidenceLevel: 0.975 });
 * risk.fit([100, 90, 90, 99]).column("value__value_at_risk_3")[3]; // => -0.1959963984540054
 */
export class ValueAtRisk extends defineIndicator({
  type: "ta.ValueAtRisk",
  summary: "The return that a bar rarely falls below, if returns are normal (VaR).",
  options: {
    period: periodOption(TRADING_DAYS_IN_YEAR, RETURNS_IN_WINDOW, 2),
    confidenceLevel: option.number("The confidence level: the probability of a better return.", {
      above: 0,
      below: 1,
      default: 0.95,
    }),
  },
  name: ({ period }) => `value_at_risk_${period}`,
  warmUp: ({ period }) => period + 1,
  prepare: ({ options }) => -normalQuantile(options.confidenceLevel),
  state: ({ options }) => ({ returns: new Returns(), window: new RollingWindow(options.period) }),
  run(block, { returns, window }, { prepared: z }) {
    window.push(block, returns.of(block, block.inputs[0]));
    const mean = window.mean();
    const deviation = window.std(1);
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) out[row] = mean[row] + z * deviation[row];
  },
}) {}

/** The total distance by which values lie below a limit. */
function depthBelow(limit: number, values: Float64Array, from: number, to: number): number {
  let depth = 0;
  for (let at = from; at < to; at++) if (values[at] < limit) depth += limit - values[at];
  return depth;
}

/**
 * The last n prices give n - 1 returns, and the lowest `ceil(n alpha)` of them are the tail. The main output is
 * the tail's mean, and `valueAtRisk` its highest return. A loss is negative. A flat window gives 0.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const risk = new ta.ExpectedShortfall({ period: 4, alpha: 0.5 }).fit([100, 80, 100, 90]);
 * risk.column("value__es_4")[3]; // => -0.15
 * risk.column("value__es_4__valueAtRisk")[3]; // => -0.1
 */
export class ExpectedShortfall extends defineIndicator({
  type: "ta.ExpectedShortfall",
  summary: "The mean of the worst recent returns (ES, CVaR).",
  options: {
    period: periodOption(TRADING_DAYS_IN_YEAR, "The prices in the window.", 2),
    alpha: option.number("The fraction of the window that is its tail.", { above: 0, max: 1, default: 0.05 }),
  },
  name: ({ period }) => `es_${period}`,
  warmUp: ({ period }) => period,
  outputs: () => ["", "valueAtRisk"],
  prepare({ options: { period, alpha } }) {
    const size = period - 1;
    const tailSize = Math.min(size, roundUp(period * alpha));
    return { size, tailSize, tailShare: (tailSize - 1) / Math.max(1, size - 1) };
  },
  state: ({ prepared: { size } }) => ({
    returns: new Returns(),
    window: new RollingWindow(size),
    recent: new History(size - 1),
  }),
  run(block, state, { prepared: { size, tailSize, tailShare } }) {
    const [shortfall, valueAtRisk] = block.outputs;
    const returns = state.returns.of(block, block.inputs[0]);
    state.window.push(block, returns).quantile(tailShare, valueAtRisk);
    const { values, first } = state.recent.push(block, returns);
    for (let row = 0; row < block.length; row++) {
      const limit = valueAtRisk[row];
      if (Number.isNaN(limit)) continue;
      const end = first + row + 1;
      // On most rows no return enters or leaves the tail, and the window need not be read again.
      const isSameTail =
        row > 0 && limit === valueAtRisk[row - 1] && returns[row] >= limit && values[end - size - 1] >= limit;
      if (isSameTail) shortfall[row] = shortfall[row - 1];
      else shortfall[row] = limit - depthBelow(limit, values, end - size, end) / tailSize;
    }
  },
}) {}
