import {
  knownColumns,
  originOf,
  rowsAhead,
  toForecastFrame,
  withFuture,
} from "../../../src/evaluate/forecast/ahead.js";
import { intervalsOf } from "../../../src/evaluate/forecast/intervals.js";
import { type Fold, forecastFolds, type Method, trialFolds } from "../../../src/evaluate/forecast/trial.js";
import { withModelFactory } from "../../../src/evaluate/scoring.js";
import type { Work } from "../../../src/evaluate/work.js";
import { type Data, Frame, toTable } from "../../../src/frame/frame.js";
import { parseOptions } from "../../../src/options/parse.js";
import {
  LEVELS_OPTION,
  type PipelineOption,
  runCall,
  SERIES_OPTIONS,
  type SeriesOptions,
} from "./options.js";
import { floorOf, methodOf, type Problem, readProblem, withKnownColumns } from "./problem.js";
import { chooseModel, searchPipelines } from "./search.js";
import { findSeasons } from "./seasons.js";

const OPTIONS = { ...SERIES_OPTIONS, levels: LEVELS_OPTION };

export interface ForecastOptions extends SeriesOptions, PipelineOption {
  /** What is known of the rows ahead, such as prices, by time and group. The history must have the same columns. */
  readonly future?: Data;
}

/**
 * The next `horizon` values of each series, as a frame with the time, the groups, `step` and `forecast`. One model
 * learns from all series, and its forecasts go back through the pipeline as the features of the next step.
 */
export function forecast(history: Data, options: ForecastOptions): Promise<Frame> {
  return runCall("forecast", options, run(history, options));
}

function* run(data: Data, options: ForecastOptions): Work<Frame> {
  // Parsing would freeze the caller's rows.
  const { pipeline, future: futureData, ...others } = options ?? {};
  const { levels, ...settings } = parseOptions(OPTIONS, withModelFactory(others), "forecast");
  const given = readProblem(data, settings, pipeline);
  const { history } = given;
  const { layout, series } = history;
  const future = futureData === undefined ? undefined : toTable(Frame.from(futureData));
  const problem = withKnownColumns(given, knownColumns(future, layout));
  const ahead = withFuture(rowsAhead(originOf(history, series), layout, settings.horizon), future, layout);
  const method = yield* chooseMethod(problem);
  return toForecastFrame(
    ahead,
    layout,
    yield* forecastWith(method, problem, { series, ahead }, { levels, isFinal: true }),
  );
}

/** What the options leave open is decided by backtests inside the problem's history. */
export function* chooseMethod(problem: Problem): Work<Method> {
  const { history, settings, pipeline } = problem;
  if (!pipeline) {
    const { best } = yield* searchPipelines(problem);
    return methodOf(problem, best.pipeline, best.model, best.season);
  }
  const season = findSeasons(history, settings.season).periods[0] ?? 1;
  return methodOf(
    problem,
    pipeline,
    settings.model ?? (yield* chooseModel(problem, pipeline, season)),
    season,
  );
}

/** The column `forecast`, and those of the intervals. Both come from the fold's own series alone. */
export function* forecastWith(
  method: Method,
  problem: Problem,
  fold: Pick<Fold, "series" | "ahead">,
  { levels = [], isFinal }: { readonly levels?: readonly number[]; readonly isFinal: boolean },
): Work<Map<string, Float64Array>> {
  const { series, ahead } = fold;
  const { season } = method;
  const history = { ...problem.history, series };
  // The trial comes first, so that a user's model is left trained on the whole history.
  const folds = levels.length > 0 ? trialFolds(history, ahead.horizon, season, problem.known) : [];
  const trial = { folds, forecasts: yield* forecastFolds(method, history, folds, problem.known) };
  const [forecasts] = yield* forecastFolds(method, history, [fold], problem.known, { isFinal });
  const intervals =
    levels.length > 0
      ? intervalsOf({ series, forecasts }, trial, { levels, season, floor: floorOf(problem) })
      : [];
  return new Map([["forecast", forecasts], ...intervals]);
}
