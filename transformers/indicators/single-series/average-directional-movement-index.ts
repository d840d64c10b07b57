import {
  type Block,
  checkMinPeriods,
  defineFeature,
  ExponentialAverage,
  History,
  option,
  RollingWindow,
  ratio,
  subtract,
} from "../../../src/authoring.js";
import { warnOnBars } from "./bar-warning.js";
import {
  averageRange,
  averageRangeWarmUp,
  checkRange,
  createRangeWindows,
  RANGE_OPTIONS,
} from "./true-range.js";

/** Keeps, in place, only the larger of each row's two moves, and only if it is positive. */
function keepLargerMove(
  block: Block,
  up: Float64Array,
  down: Float64Array,
  counts: Float64Array,
  minPeriods: number,
): void {
  for (let row = 0; row < block.length; row++) {
    const rise = up[row];
    const fall = down[row];
    const otherwise = counts[row] < minPeriods || Number.isNaN(rise) ? Number.NaN : 0;
    up[row] = otherwise + (rise > fall && rise > 0 ? rise : 0);
    down[row] = otherwise + (fall > rise && fall > 0 ? fall : 0);
  }
}

/**
 * In a window of 2n rows of **one** column, the last n are new and the rest are old:
 *
 *     up = max(new) - max(old)      down = min(old) - min(new)
 *     +DM = up if up > down and up > 0, else 0; -DM likewise with down
 *     ±DI = 100 EMA(±DM) / ATR
 *     DX = 100 |+DI - -DI| / (+DI + -DI)
 *
 * The output is the exponential mean of DX, from 0 to 100. Each mean has `alpha = 1 / period`.
 *
 * Warm-up: 8 rows by default. It is longer if the series has not moved by then.
 *
 * Missing values: a row without a movement repeats the DIs. A row whose ATR is NaN or 0, or whose DIs are both
 * 0, repeats the last output.
 *
 * @example
 * const adx = new AverageDirectionalMovementIndex({ directionalMovementLookbackPeriod: 1, trueRangeLookback: 2 });
 * adx.fit([1, 2, 4]).column("value__adx_14"); // => [NaN, 100, 100]
 */
export class AverageDirectionalMovementIndex extends defineFeature({
  type: "AverageDirectionalMovementIndex",
  summary: "The strength of a trend in one column, whatever its direction (ADX).",
  options: {
    directionalMovementLookbackPeriod: option.count("The n of the formula.", { default: 4 }),
    directionalMovementMinPeriods: option.count(
      "The non-missing values that the window needs. By default, all 2n.",
      {
        min: 0,
        optional: true,
      },
    ),
    directionalMovementSmoothingPeriod: option.number("The period of the movements' means.", {
      min: 1,
      default: 14,
    }),
    directionalMovementSmoothingMinPeriods: option.count("The movements that those means need.", {
      min: 0,
      default: 0,
    }),
    averageDirectionalMovementSmoothingPeriod: option.number("The period of the mean of DX.", {
      min: 1,
      default: 14,
    }),
    averageDirectionalMovementMinPeriods: option.count("The values of DX that it needs.", {
      min: 0,
      default: 0,
    }),
    ...RANGE_OPTIONS,
  },
  check: (options) =>
    checkMinPeriods(
      options,
      "directionalMovementMinPeriods",
      2 * options.directionalMovementLookbackPeriod,
    ) ?? checkRange(options),
  name: (options) => `adx_${options.averageDirectionalMovementSmoothingPeriod}`,
  warmUp(options) {
    const lookback = options.directionalMovementLookbackPeriod;
    const movement = Math.max(lookback + 1, options.directionalMovementMinPeriods ?? 2 * lookback);
    const smoothed = movement + Math.max(1, options.directionalMovementSmoothingMinPeriods) - 1;
    return (
      Math.max(smoothed, averageRangeWarmUp(options)) +
      Math.max(1, options.averageDirectionalMovementMinPeriods) -
      1
    );
  },
  concern: warnOnBars("ta.AverageDirectionalIndex"),
  infallible: true,
  fixedState: true,
  state({ options }) {
    const lookback = options.directionalMovementLookbackPeriod;
    const smoothing = {
      alpha: 1 / options.directionalMovementSmoothingPeriod,
      minPeriods: options.directionalMovementSmoothingMinPeriods,
    };
    return {
      whole: new RollingWindow(2 * lookback),
      recent: new RollingWindow(lookback, 1),
      highs: new History(lookback),
      lows: new History(lookback),
      plus: new ExponentialAverage(smoothing),
      minus: new ExponentialAverage(smoothing),
      range: createRangeWindows(options),
      index: new ExponentialAverage({
        alpha: 1 / options.averageDirectionalMovementSmoothingPeriod,
        minPeriods: options.averageDirectionalMovementMinPeriods,
      }),
    };
  },
  run(block, state, { options }) {
    const lookback = options.directionalMovementLookbackPeriod;
    const high = state.recent.push(block, block.inputs[0]).max();
    const low = state.recent.min();
    const up = subtract(block, high, state.highs.push(block, high).lag(block, lookback));
    const down = subtract(block, state.lows.push(block, low).lag(block, lookback), low);
    const counts = state.whole.push(block, block.inputs[0]).count();
    keepLargerMove(block, up, down, counts, options.directionalMovementMinPeriods ?? 2 * lookback);

    const plus = state.plus.run(block, up);
    const minus = state.minus.run(block, down);
    const range = averageRange(block, state.range);
    const strength = block.scratch();
    for (let row = 0; row < block.length; row++) {
      // The range divides both DIs, so it cancels wherever it has a usable value.
      strength[row] =
        range[row] > 0 ? 100 * ratio(Math.abs(plus[row] - minus[row]), plus[row] + minus[row]) : Number.NaN;
    }
    state.index.run(block, strength, block.outputs[0]);
  },
}) {}
