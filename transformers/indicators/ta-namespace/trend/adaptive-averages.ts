import { AdaptiveAverage } from "../../../../src/authoring.js";
import {
  KAUFMAN_FAST_PERIOD,
  KAUFMAN_SLOW_PERIOD,
  KaufmanAverage,
  McGinleyAverage,
} from "../../common/adaptive-averages.js";
import { defineIndicator, GainsAndLosses, periodOption } from "../../common/index.js";
import { runAverage } from "./run-average.js";

/**
 * Starts from the nth value, and then moves by `(ER (f - s) + s)² (x - y)`. ER is the
 * `ta.KaufmanEfficiencyRatio`; f and s are `2 / (period + 1)` of the fast and the slow period.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const kama = new ta.KaufmanAdaptiveMovingAverage({ period: 2, fastEmaPeriod: 3 }); // ER is 1
 * kama.fit({ close: [1, 2, 6] }).column("close__kama_2"); // => [NaN, NaN, 3]
 */
export class KaufmanAdaptiveMovingAverage extends defineIndicator({
  type: "ta.KaufmanAdaptiveMovingAverage",
  summary: "An average that speeds up while the input moves in one direction (KAMA).",
  options: {
    period: periodOption(10, "The changes that the efficiency ratio covers."),
    fastEmaPeriod: periodOption(KAUFMAN_FAST_PERIOD, "The period at a ratio of 1."),
    slowEmaPeriod: periodOption(KAUFMAN_SLOW_PERIOD, "The period at a ratio of 0."),
  },
  name: ({ period }) => `kama_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({
    average: new KaufmanAverage(options.period, options.fastEmaPeriod, options.slowEmaPeriod),
  }),
  run: runAverage,
}) {}

/**
 * Starts at the mean of the first n values, and then moves by `(x - y) / (n (x / y)⁴)`, but never past x.
 * Without that limit, which LEAN lacks, it would diverge after a deep fall. From 0 it moves straight to x.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const mgd = new ta.McGinleyDynamic({ period: 2 });
 * mgd.fit({ close: [1, 3, 4] }).column("close__mgd_2"); // => [NaN, 2, 2 + 2 / 32]
 */
export class McGinleyDynamic extends defineIndicator({
  type: "ta.McGinleyDynamic",
  summary: "An average that follows a fall faster than a rise (MGD).",
  options: { period: periodOption(14, "The n of the formula.") },
  name: ({ period }) => `mgd_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ average: new McGinleyAverage(options.period) }),
  run: runAverage,
}) {}

/**
 * Starts from the nth value, and then moves by `2 / (n + 1) × |CMO| / 100 × (x - y)`, where CMO is the
 * `ta.ChandeMomentumOscillator` of the same period.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const vidya = new ta.VariableIndexDynamicAverage({ period: 2 }); // CMO is 50
 * vidya.fit({ close: [1, 10, 7] }).column("close__vidya_2"); // => [NaN, NaN, 9]
 */
export class VariableIndexDynamicAverage extends defineIndicator({
  type: "ta.VariableIndexDynamicAverage",
  summary: "An exponential average whose speed follows the strength of the momentum (VIDYA).",
  options: { period: periodOption(9, "The n of the formula.") },
  name: ({ period }) => `vidya_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options }) => ({ moves: new GainsAndLosses(options.period), average: new AdaptiveAverage() }),
  run(block, { moves, average }, { options }) {
    const input = block.inputs[0];
    const gainPerPoint = 2 / (options.period + 1) / 100;
    const gains = moves.balance(block, input);
    for (let row = 0; row < block.length; row++) {
      // Until the oscillator is ready, a gain of 1 keeps the average on the input.
      gains[row] = Number.isNaN(gains[row]) ? 1 : gainPerPoint * Math.abs(gains[row]);
    }
    average.run(block, input, gains, block.outputs[0]);
  },
}) {}
