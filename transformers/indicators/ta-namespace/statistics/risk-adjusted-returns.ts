import { type Block, option, RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, periodOption, SimpleAverage } from "../../common/index.js";
import { isOnlyRounding, RETURNS_IN_WINDOW, Returns, TRADING_DAYS_IN_YEAR } from "./returns.js";

const DOWNSIDE_OPTIONS = {
  period: periodOption(TRADING_DAYS_IN_YEAR, RETURNS_IN_WINDOW),
  minimumAcceptableReturn: option.number("The target return for one bar.", { default: 0 }),
};

function downsideDeviation(
  block: Block,
  returns: Float64Array,
  target: number,
  squares: SimpleAverage,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) {
    const shortfall = Math.min(0, returns[row] - target);
    out[row] = shortfall * shortfall;
  }
  const meanSquare = squares.run(block, out);
  for (let row = 0; row < block.length; row++) out[row] = Math.sqrt(meanSquare[row]);
  return out;
}

/** Writes `(mean - hurdle) / risk`, and the last such ratio where there is no risk. */
function writeRatio(
  block: Block,
  means: Float64Array,
  hurdle: number,
  risks: Float64Array,
  state: { lastRatio: number },
): void {
  const out = block.outputs[0];
  let { lastRatio } = state;
  for (let row = 0; row < block.length; row++) {
    if (Number.isNaN(risks[row])) continue;
    if (!isOnlyRounding(risks[row])) lastRatio = (means[row] - hurdle) / risks[row];
    out[row] = lastRatio;
  }
  state.lastRatio = lastRatio;
}

/**
 * `(mean(r) - riskFreeRate) / SD(r)` over the last n returns of a price, with the population deviation. It is
 * not annualised. When the returns do not vary, as on a flat window, it repeats its last value, at first 0.
 *
 * Warm-up: n + 2 rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const prices = [100, 100, 130, 143];
 * new ta.SharpeRatio({ period: 2 }).fit(prices).column("value__sharpe_2"); // => [NaN, NaN, NaN, 2]
 */
export class SharpeRatio extends defineIndicator({
  type: "ta.SharpeRatio",
  summary: "The mean excess return for each unit of deviation (SR).",
  options: {
    period: periodOption(TRADING_DAYS_IN_YEAR, RETURNS_IN_WINDOW),
    riskFreeRate: option.number("The risk-free return for one bar.", { default: 0 }),
  },
  name: ({ period }) => `sharpe_${period}`,
  warmUp: ({ period }) => period + 2,
  state: ({ options }) => ({
    returns: new Returns(),
    window: new RollingWindow(options.period),
    lastRatio: 0,
  }),
  run(block, state, { options }) {
    const window = state.window.push(block, state.returns.of(block, block.inputs[0]));
    writeRatio(block, window.mean(), options.riskFreeRate, window.std(0), state);
  },
}) {}

/**
 * The root of the mean of `min(0, r - minimumAcceptableReturn)²` over the last n returns of a price. It divides
 * by all n, not only by those under the target. A flat window gives 0, or the target if that is above 0.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const downside = new ta.TargetDownsideDeviation({ period: 4 });
 * downside.fit([100, 80, 90, 95, 99]).column("value__tdd_4"); // => [NaN, NaN, NaN, NaN, 0.1]
 */
export class TargetDownsideDeviation extends defineIndicator({
  type: "ta.TargetDownsideDeviation",
  summary: "How far recent returns fell short of a target (TDD).",
  options: DOWNSIDE_OPTIONS,
  name: ({ period }) => `tdd_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ returns: new Returns(), squares: new SimpleAverage(options.period) }),
  run(block, { returns, squares }, { options }) {
    const changes = returns.of(block, block.inputs[0]);
    downsideDeviation(block, changes, options.minimumAcceptableReturn, squares, block.outputs[0]);
  },
}) {}

/**
 * `(mean(r) - minimumAcceptableReturn)` over the `ta.TargetDownsideDeviation`, for the last n returns of a price.
 * It is not annualised. When no return fell short, as on a flat window with the default target, it repeats its
 * last value, at first 0.
 *
 * Warm-up: n + 2 rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const prices = [100, 100, 80, 80, 80, 128];
 * new ta.SortinoRatio({ period: 4 }).fit(prices).column("value__sortino_4")[5]; // => 1
 */
export class SortinoRatio extends defineIndicator({
  type: "ta.SortinoRatio",
  summary: "The mean excess return for each unit of downside deviation (SORTINO).",
  options: DOWNSIDE_OPTIONS,
  name: ({ period }) => `sortino_${period}`,
  warmUp: ({ period }) => period + 2,
  state: ({ options: { period } }) => ({
    returns: new Returns(),
    average: new SimpleAverage(period),
    squares: new SimpleAverage(period),
    lastRatio: 0,
  }),
  run(block, state, { options: { minimumAcceptableReturn: target } }) {
    const returns = state.returns.of(block, block.inputs[0]);
    const risks = downsideDeviation(block, returns, target, state.squares);
    writeRatio(block, state.average.run(block, returns), target, risks, state);
  },
}) {}
