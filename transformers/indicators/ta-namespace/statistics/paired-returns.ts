// The returns of a target against those of a reference, such as a stock against its index.
import {
  type Block,
  option,
  PairedWindow,
  type ParsedOptions,
  RecordKernel,
} from "../../../../src/authoring.js";
import { defineIndicator, Lag, periodOption } from "../../common/index.js";
import { isOnlyRounding, RETURNS_IN_WINDOW, Returns, TRADING_DAYS_IN_YEAR } from "./returns.js";

const PAIR = { reads: "together", columnCount: { min: 2, max: 2 } } as const;

/** Of a block whose inputs are the target's and the reference's prices. Call one method once for each block. */
class PairedReturns extends RecordKernel {
  protected readonly state: { target: Returns; reference: Returns; window: PairedWindow };

  constructor(period: number) {
    super();
    this.state = { target: new Returns(), reference: new Returns(), window: new PairedWindow(period) };
  }

  covariance(block: Block, out?: Float64Array): Float64Array {
    const { target, reference, window } = this.state;
    window.push(block, reference.of(block, block.inputs[1]), target.of(block, block.inputs[0]));
    return window.covariance(1, out);
  }

  beta(block: Block, out = block.scratch()): Float64Array {
    const covariance = this.covariance(block);
    const variance = this.state.window.varianceOfX(1);
    for (let row = 0; row < block.length; row++) {
      out[row] = isOnlyRounding(Math.sqrt(variance[row])) ? 0 : covariance[row] / variance[row];
    }
    return out;
  }
}

/**
 * The sample covariance of the last n returns of two prices, `columns: [target, reference]`. It is 0 if either
 * is flat.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: a row that lacks either price is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const prices = { stock: [100, 120, 96], index: [100, 110, 99] };
 * const covariance = new ta.Covariance({ columns: ["stock", "index"], period: 2 });
 * covariance.fit(prices).column("cov_2"); // => [NaN, NaN, 0.04]
 */
export class Covariance extends defineIndicator({
  type: "ta.Covariance",
  summary: "How the returns of two prices vary together (COV).",
  ...PAIR,
  options: { period: periodOption(TRADING_DAYS_IN_YEAR, RETURNS_IN_WINDOW, 2) },
  name: ({ period }) => `cov_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ returns: new PairedReturns(options.period) }),
  run(block, { returns }) {
    returns.covariance(block, block.outputs[0]);
  },
}) {}

/**
 * The covariance of the last n returns of `columns: [target, reference]`, divided by the variance of the reference's.
 * It is 0 if either is flat, or the reference's returns do not vary.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: a row that lacks either price is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const prices = { stock: [100, 120, 96], index: [100, 110, 99] };
 * new ta.Beta({ columns: ["stock", "index"], period: 2 }).fit(prices).column("beta_2"); // => [NaN, NaN, 2]
 */
export class Beta extends defineIndicator({
  type: "ta.Beta",
  summary: "How strongly the returns of a price follow those of a reference (B).",
  ...PAIR,
  options: { period: periodOption(TRADING_DAYS_IN_YEAR, RETURNS_IN_WINDOW, 2) },
  name: ({ period }) => `beta_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ returns: new PairedReturns(options.period) }),
  run(block, { returns }) {
    returns.beta(block, block.outputs[0]);
  },
}) {}

const ALPHA_OPTIONS = {
  period: periodOption(TRADING_DAYS_IN_YEAR, "The default of the next two options."),
  alphaPeriod: option.count("The bars that the two returns span.", { optional: true }),
  betaPeriod: option.count("The returns that beta is measured on.", { min: 2, optional: true }),
  riskFreeRate: option.number("The risk-free return for one bar.", { default: 0 }),
};

function periodsOf(options: ParsedOptions<typeof ALPHA_OPTIONS>): { alpha: number; beta: number } {
  return { alpha: options.alphaPeriod ?? options.period, beta: options.betaPeriod ?? options.period };
}

/**
 * `t - (riskFreeRate + beta (r - riskFreeRate))` for `columns: [target, reference]`. t and r are their returns
 * over `alphaPeriod` bars, divided by that number, and beta is the `ta.Beta` over `betaPeriod`. Flat prices give
 * minus the risk-free rate.
 *
 * Warm-up: one row more than the longer period.
 *
 * Missing values: a row that lacks either price is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * // Beta is 2. For each bar, the stock lost 0.02 and the index 0.005.
 * const prices = { stock: [100, 120, 96], index: [100, 110, 99] };
 * new ta.Alpha({ columns: ["stock", "index"], period: 2 }).fit(prices).column("alpha_2"); // => [NaN, NaN, -0.01]
 */
export class Alpha extends defineIndicator({
  type: "ta.Alpha",
  summary: "The return of a price beyond what its beta to a reference explains (A).",
  ...PAIR,
  options: ALPHA_OPTIONS,
  check: (options) =>
    periodsOf(options).beta < 2
      ? 'beta needs 2 returns or more. Raise "period", or set "betaPeriod".'
      : undefined,
  name: (options) => `alpha_${periodsOf(options).alpha}`,
  warmUp: (options) => Math.max(periodsOf(options).alpha, periodsOf(options).beta) + 1,
  prepare: ({ options }) => periodsOf(options),
  state: ({ prepared: periods }) => ({
    target: new Lag(periods.alpha),
    reference: new Lag(periods.alpha),
    returns: new PairedReturns(periods.beta),
  }),
  run(block, state, { options: { riskFreeRate }, prepared: periods }) {
    const target = state.target.rateOfChange(block, block.inputs[0], 1 / periods.alpha);
    const reference = state.reference.rateOfChange(block, block.inputs[1], 1 / periods.alpha);
    const beta = state.returns.beta(block);
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) {
      out[row] = target[row] - (riskFreeRate + beta[row] * (reference[row] - riskFreeRate));
    }
  },
}) {}
