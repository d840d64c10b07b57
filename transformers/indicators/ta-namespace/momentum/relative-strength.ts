// The RSI, and the oscillators that are a short step from it.
import { subtract } from "../../../../src/authoring.js";
import {
  AverageChain,
  averageOption,
  averageWarmUp,
  defineIndicator,
  exponentialAverage,
  GainsAndLosses,
  periodOption,
  SimpleAverage,
} from "../../common/index.js";

/**
 * `100 averageGain / (averageGain + averageLoss)`, the moving averages of the rises and of the falls from one bar to
 * the next. It is 100 while `averageLoss` is 0, as on a flat series. An average that swings below 0 counts as 0.
 *
 * Warm-up: one row more than the average's; n + 1 by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const rsi = new ta.RelativeStrengthIndex({ period: 2 });
 * rsi.fit({ close: [1, 4, 3, 2] }).column("close__rsi_2"); // => [NaN, NaN, 75, 50]
 */
export class RelativeStrengthIndex extends defineIndicator({
  type: "ta.RelativeStrengthIndex",
  summary: "The fraction of recent movement that was upward, from 0 to 100 (RSI).",
  options: {
    period: periodOption(14, "The period of both averages."),
    movingAverageType: averageOption("wilders"),
  },
  name: ({ period }) => `rsi_${period}`,
  warmUp: ({ period, movingAverageType }) => averageWarmUp(movingAverageType, period) + 1,
  outputs: () => ["", "averageGain", "averageLoss"],
  state: ({ options }) => ({ moves: new GainsAndLosses(options.period, options.movingAverageType) }),
  run(block, { moves }) {
    moves.strength(block, block.inputs[0], block.outputs[0], block.outputs[1], block.outputs[2]);
  },
}) {}

/**
 * `100 (gain - loss) / (gain + loss)`, with Wilder's averages of the rises and of the falls from one bar to the
 * next. A flat series gives 0.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const cmo = new ta.ChandeMomentumOscillator({ period: 2 });
 * cmo.fit({ close: [1, 4, 3, 2] }).column("close__cmo_2"); // => [NaN, NaN, 50, 0]
 */
export class ChandeMomentumOscillator extends defineIndicator({
  type: "ta.ChandeMomentumOscillator",
  summary: "Recent rises minus recent falls, as a fraction of both, from -100 to 100 (CMO).",
  options: { period: periodOption(14, "The period of both averages.") },
  name: ({ period }) => `cmo_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ moves: new GainsAndLosses(options.period) }),
  run(block, { moves }) {
    moves.balance(block, block.inputs[0], block.outputs[0]);
  },
}) {}

/**
 * `z - SMA(z)`, where z is `EMA(EMA(RSI))`. A flat series gives 0.
 *
 * Warm-up: the four periods added up, minus 2; 29 rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const periods = { rsiPeriod: 2, smoothingRsiPeriod: 1, doubleSmoothingRsiPeriod: 1, signalLinePeriod: 2 };
 * const oscillator = new ta.DerivativeOscillator(periods); // the RSI is 75, then 50
 * oscillator.fit({ close: [1, 4, 3, 2] }).column("close__do_2"); // => [NaN, NaN, NaN, -12.5]
 */
export class DerivativeOscillator extends defineIndicator({
  type: "ta.DerivativeOscillator",
  summary: "A twice smoothed RSI minus its own mean (DO).",
  options: {
    rsiPeriod: periodOption(14, "The period of the RSI."),
    smoothingRsiPeriod: periodOption(5, "The period of the first EMA."),
    doubleSmoothingRsiPeriod: periodOption(3, "The period of the second EMA."),
    signalLinePeriod: periodOption(9, "The period of the SMA."),
  },
  name: ({ rsiPeriod }) => `do_${rsiPeriod}`,
  warmUp: (options) =>
    options.rsiPeriod +
    options.smoothingRsiPeriod +
    options.doubleSmoothingRsiPeriod +
    options.signalLinePeriod -
    2,
  state: ({ options }) => ({
    moves: new GainsAndLosses(options.rsiPeriod),
    smoothing: new AverageChain(
      exponentialAverage(options.smoothingRsiPeriod),
      exponentialAverage(options.doubleSmoothingRsiPeriod),
    ),
    signal: new SimpleAverage(options.signalLinePeriod),
  }),
  run(block, { moves, smoothing, signal }) {
    const smoothed = smoothing.run(block, moves.strength(block, block.inputs[0]));
    subtract(block, smoothed, signal.run(block, smoothed), block.outputs[0]);
  },
}) {}
