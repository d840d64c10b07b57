import * as v from "valibot";
import {
  type Block,
  cannotLearn,
  defineFeature,
  divide,
  listOf,
  option,
  ReusableBlock,
  RollingWindow,
  type Sample,
  splitByGroup,
  subtract,
} from "../../src/authoring.js";
import { mean } from "../../src/math/statistics.js";
import { LONGEST_ARRAY } from "../common/limits.js";

interface Settings {
  readonly period: number;
  readonly model: "additive" | "multiplicative";
}

type Average = { window: RollingWindow; lastMean: number };

/** How each model takes one part out of another. */
const REMOVERS = { additive: subtract, multiplicative: divide };

function newAverage(period: number): Average {
  return { window: new RollingWindow(period), lastMean: Number.NaN };
}

function rowsForTrend(period: number): number {
  return period % 2 === 0 ? period + 1 : period;
}

function trendOf(
  block: Block,
  input: Float64Array,
  average: Average,
  period: number,
  out = block.scratch(),
): Float64Array {
  average.window.push(block, input).mean(out);
  if (period % 2 === 1) return out;
  // The mean of two neighbouring windows weighs the two end rows by half.
  let { lastMean } = average;
  for (let row = 0; row < block.length; row++) {
    const windowMean = out[row];
    out[row] = (windowMean + lastMean) / 2;
    lastMean = windowMean;
  }
  average.lastMean = lastMean;
  return out;
}

/** The mean of the detrended values at each phase; NaN where there is none. */
function phaseMeans(sample: Sample, { period, model }: Settings): Float64Array {
  const totals = new Float64Array(period);
  const counts = new Float64Array(period);
  const block = new ReusableBlock(0, 0);
  for (const { part } of splitByGroup(sample)) {
    block.begin(part.length);
    const [input] = part.inputs;
    const detrended = REMOVERS[model](block, input, trendOf(block, input, newAverage(period), period));
    for (let row = 0; row < part.length; row++) {
      if (Number.isNaN(detrended[row])) continue;
      totals[row % period] += detrended[row];
      counts[row % period]++;
    }
  }
  return totals.map((total, phase) => total / counts[phase]);
}

function learnFactors(sample: Sample, settings: Settings): number[] {
  const { period, model } = settings;
  const means = phaseMeans(sample, settings);
  const unseen = means.findIndex(Number.isNaN);
  if (unseen >= 0) {
    const needed = rowsForTrend(period) + period - 1;
    const rows = model === "additive" ? "rows" : "rows that are not all 0";
    throw cannotLearn(
      `no training row at phase ${unseen} of the period has a trend. Fit on at least ${needed} ${rows}, without a gap.`,
    );
  }
  const overall = mean(means);
  if (model === "additive") return Array.from(means, (factor) => factor - overall);
  if (overall === 0) throw cannotLearn('the seasonal factors average 0. Use the model "additive".');
  return Array.from(means, (factor) => factor / overall);
}

/**
 * Splits a series into the outputs `trend`, `seasonal` and `residual`. The trend is the mean of the last `period`
 * rows; for an even period, of one row more, with both ends weighed by half. The first fit learns one of
 * `factors` for each phase: the mean of `x - trend` on its rows, minus the mean of all phases. `seasonal` is the
 * row's factor, and `residual` is `x - trend - seasonal`. The multiplicative model divides at each of these
 * subtractions, and gives NaN for a divisor of 0.
 *
 * A row's phase counts from the first row of its group, missing rows included. Groups that start at different
 * points of the season need `learnPerGroup`.
 *
 * Warm-up: `period` rows, and one more if that is even. `seasonal` has none.
 *
 * Missing values: `trend` and `residual` are NaN while one is in the window, and learning skips those rows.
 *
 * @example
 * const decomposition = new SeasonalDecomposition({ period: 3 });
 * const parts = decomposition.fit([1, 2, 6, 1, 2, 6]);
 * parts.column("value__decomposed_3__trend"); // => [NaN, NaN, 3, 3, 3, 3]
 * parts.column("value__decomposed_3__residual"); // => [NaN, NaN, 0, 0, 0, 0]
 * decomposition.learned[0].values; // => { factors: [-2, -1, 3] }
 */
export class SeasonalDecomposition extends defineFeature({
  type: "SeasonalDecomposition",
  summary: "A trailing trend, a learned season and the residual.",
  options: {
    period: option.count("The rows in a season.", { max: LONGEST_ARRAY }),
    model: option.choice("How the parts make up the series.", ["additive", "multiplicative"], {
      default: "additive",
    }),
  },
  name: ({ period }) => `decomposed_${period}`,
  warmUp: ({ period }) => rowsForTrend(period),
  learn: (sample, { options }) => ({ factors: learnFactors(sample, options) }),
  learnedSchema: ({ options }) => v.strictObject({ factors: listOf(v.number(), options.period) }),
  countsRows: () => true,
  outputs: () => ["trend", "seasonal", "residual"],
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({ average: newAverage(options.period), rows: 0 }),
  run(block, state, { options: { period, model }, learned: { factors } }) {
    const input = block.inputs[0];
    const [trend, seasonal, residual] = block.outputs;
    trendOf(block, input, state.average, period, trend);
    let phase = state.rows % period;
    for (let row = 0; row < block.length; row++) {
      seasonal[row] = factors[phase];
      phase = phase + 1 === period ? 0 : phase + 1;
    }
    state.rows += block.length;
    const remove = REMOVERS[model];
    remove(block, remove(block, input, trend), seasonal, residual);
  },
}) {}
