import * as v from "valibot";
import {
  add,
  completeRows,
  defineFeature,
  option,
  type Sample,
  splitByGroup,
  subtract,
} from "../../src/authoring.js";
import { minimum } from "../../src/math/statistics.js";
import { DAY } from "../../src/time/dates.js";
import { fitTrendModel } from "./fit-trend-model.js";
import { trendModelEntries, writeSeason, writeTrend } from "./trend-model.js";

const MOST_TERMS = 500;

const seasonality = v.strictObject({
  period: option.number("", { above: 0 }),
  order: option.count("", { max: MOST_TERMS }),
});
const seasonalities: v.GenericSchema<readonly v.InferOutput<typeof seasonality>[]> = v.array(seasonality);

/** Each row's number within its group. */
function rowNumbers(sample: Sample): Float64Array {
  const numbers = new Float64Array(sample.length);
  for (const { rows } of splitByGroup(sample)) {
    for (let number = 0; number < rows.length; number++) numbers[rows[number]] = number;
  }
  return numbers;
}

/**
 * A forecast from the time alone, in the manner of Prophet. The first fit learns by least squares a line, changes
 * of its slope spread evenly over the first 80% of the training span, and `order` pairs of sine and cosine terms for each
 * seasonality. Only the slope changes bear the ridge penalty, with the training span scaled to 1. The outputs are
 * `trend`, `seasonal`, their sum `forecast`, and `residual`, which is `x - forecast` and the only one to read x.
 *
 * With `time`, periods and slopes are in days. Without it they are in rows, counted from the first row of each
 * group. What is learned counts from `start`, the time or row number of the first training row with a value. The training
 * rows should span each period at least once. Groups share one curve unless `learnPerGroup` is set.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips them. On a missing row only `residual` is NaN, so rows without values give a
 * forecast of any length.
 *
 * @example
 * const model = new SeasonalTrendForecast({ seasonalities: [{ period: 4, order: 1 }] });
 * model.fit([10, 13, 12, 11, 14, 17, 16, 15]); // 10 + t + 2 sin(2π t / 4)
 * model.preview([NaN, NaN, NaN]).column("value__seasonal_trend__forecast"); // => [18, 21, 20]
 */
export class SeasonalTrendForecast extends defineFeature({
  type: "SeasonalTrendForecast",
  summary: "A learned piecewise linear trend and seasons, carried forward in time.",
  options: {
    seasonalities: option.custom(
      "The length of each season, and how many harmonics shape it.",
      "a list of { period, order }, each a number above 0 and a whole number of at least 1",
      seasonalities,
      { default: [] },
    ),
    changepoints: option.count("The places at which the slope may change.", {
      min: 0,
      max: MOST_TERMS,
      default: 25,
    }),
    changepointPenalty: option.number(
      "The weight of the squared slope changes; more gives a straighter trend.",
      {
        min: 0,
        default: 0.01,
      },
    ),
  },
  name: () => "seasonal_trend",
  needsTime: () => false,
  measuresTime: () => true,
  learn(sample, { options, hasTime }) {
    const { inputs, times } = completeRows(hasTime ? sample : { ...sample, times: rowNumbers(sample) });
    const start = minimum(times);
    const ticks = times.map((time) => time - start);
    return { start, ...fitTrendModel(ticks, inputs[0], hasTime ? DAY : 1, options) };
  },
  learnedSchema: ({ options }) => v.strictObject({ start: v.number(), ...trendModelEntries(options) }),
  outputs: () => ["trend", "seasonal", "forecast", "residual"],
  infallible: true,
  fixedState: true,
  state: () => ({ rows: 0 }),
  run(block, state, { learned, hasTime }) {
    const [trend, seasonal, forecast, residual] = block.outputs;
    const ticks = block.scratch();
    for (let row = 0; row < block.length; row++)
      ticks[row] = (hasTime ? block.times[row] : state.rows + row) - learned.start;
    state.rows += block.length;
    const unit = hasTime ? DAY : 1;
    writeTrend(block, ticks, unit, learned, trend);
    writeSeason(block, ticks, unit, learned, seasonal);
    subtract(block, block.inputs[0], add(block, trend, seasonal, forecast), residual);
  },
}) {}
