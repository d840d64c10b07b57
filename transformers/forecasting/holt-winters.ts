import { defineFeature, option } from "../../src/authoring.js";
import { mean } from "../../src/math/statistics.js";
import { LONGEST_ARRAY } from "../common/limits.js";

interface Smoothing {
  readonly period: number;
  readonly alpha: number;
  readonly beta: number;
  readonly gamma: number;
}

type Model = {
  /** The non-missing values in a row so far, until there are enough to start on. */
  opening: number[];
  /** NaN until then. */
  level: number;
  trend: number;
  /** One value for each row of the season. */
  seasonal: Float64Array;
  /** The next row's place in the season. */
  phase: number;
};

/**
 * Takes in one value, and returns the row's seasonal value. The three updates are written as corrections by the
 * forecast's error, which is 0 on a missing row.
 */
function advance(model: Model, value: number, { period, alpha, beta, gamma }: Smoothing): number {
  const { level, trend, seasonal, phase } = model;
  if (Number.isNaN(value)) {
    model.level = level + trend;
  } else {
    const error = value - (level + trend) - seasonal[phase];
    model.level = level + trend + alpha * error;
    model.trend = trend + alpha * beta * error;
    seasonal[phase] += gamma * (1 - alpha) * error;
  }
  model.phase = phase + 1 === period ? 0 : phase + 1;
  return seasonal[phase];
}

/** Collects the opening values. Once this one completes them, it starts the model on all before it. */
function collectOpening(model: Model, value: number, settings: Smoothing): boolean {
  const { period } = settings;
  if (Number.isNaN(value)) model.opening.length = 0;
  else model.opening.push(value);
  if (model.opening.length < 2 * period) return false;

  const values = Float64Array.from(model.opening);
  const level = mean(values.subarray(0, period));
  model.opening = [];
  model.level = level;
  model.trend = (mean(values.subarray(period)) - level) / period;
  model.seasonal.set(values.subarray(0, period).map((opening) => opening - level));
  model.phase = 0;
  for (const later of values.subarray(period, -1)) advance(model, later, settings);
  return true;
}

/**
 * Additive triple exponential smoothing. It starts on the first `2 * period` non-missing values in a row: the level l
 * is the mean of the first season, the trend b is the step to the mean of the second, divided by `period`, and the seasonal
 * values are the first season minus l. From the second season on, with s the row's seasonal value:
 *
 *     l' = alpha (x - s) + (1 - alpha) (l + b)
 *     b' = beta (l' - l) + (1 - beta) b
 *     s' = gamma (x - l') + (1 - gamma) s
 *
 * The outputs are `level` l', `trend` b', `seasonal` s', and `forecast`, the value expected on the next row.
 * The gamma of statsmodels is this one times `1 - alpha`.
 *
 * Warm-up: `2 * period` rows.
 *
 * Missing values: one in the warm-up starts it again. A later one gives NaN, and the model continues as if its
 * forecast had come true.
 *
 * @example
 * const smoothed = new HoltWinters({ period: 2 }).fit([1, 3, 1, 3, 1]);
 * smoothed.column("value__hw_2__level"); // => [NaN, NaN, NaN, 2, 2]
 * smoothed.column("value__hw_2__forecast"); // => [NaN, NaN, NaN, 1, 3]
 */
export class HoltWinters extends defineFeature({
  type: "HoltWinters",
  summary: "A smoothed level, trend and season, and the forecast of the next row.",
  options: {
    period: option.count("The rows in a season.", { max: LONGEST_ARRAY }),
    alpha: option.number("How fast the level adapts.", { min: 0, max: 1, default: 0.2 }),
    beta: option.number("How fast the trend adapts.", { min: 0, max: 1, default: 0.2 }),
    gamma: option.number("How fast the season adapts.", { min: 0, max: 1, default: 0.2 }),
  },
  name: ({ period }) => `hw_${period}`,
  warmUp: ({ period }) => 2 * period,
  countsRows: () => true,
  outputs: () => ["level", "trend", "seasonal", "forecast"],
  infallible: true,
  fixedState: true,
  state: ({ options }): Model => ({
    opening: [],
    level: Number.NaN,
    trend: Number.NaN,
    seasonal: new Float64Array(options.period),
    phase: 0,
  }),
  run(block, model, { options }) {
    const input = block.inputs[0];
    const [levels, trends, seasonals, forecasts] = block.outputs;
    for (let row = 0; row < block.length; row++) {
      const value = input[row];
      if (Number.isNaN(model.level) && !collectOpening(model, value, options)) continue;
      const seasonal = advance(model, value, options);
      if (!Number.isFinite(model.level + model.trend + seasonal)) {
        // The model overflowed, and starts again on the next two seasons.
        model.level = Number.NaN;
        continue;
      }
      if (Number.isNaN(value)) continue;
      levels[row] = model.level;
      trends[row] = model.trend;
      seasonals[row] = seasonal;
      forecasts[row] = model.level + model.trend + model.seasonal[model.phase];
    }
  },
}) {}
