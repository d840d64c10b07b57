import { hasCode, NopeekError } from "../../../src/errors.js";
import { toForecastFrame } from "../../../src/evaluate/forecast/ahead.js";
import { type ForecastErrors, measureForecasts } from "../../../src/evaluate/forecast/errors.js";
import { cutSeries, typicalLength } from "../../../src/evaluate/forecast/history.js";
import { percentOf } from "../../../src/evaluate/forecast/intervals.js";
import { seasonalNaive } from "../../../src/evaluate/forecast/naive.js";
import { type Fold, foldAt, seriesBefore } from "../../../src/evaluate/forecast/trial.js";
import { aligned, figure, withText } from "../../../src/evaluate/print-scores.js";
import { withModelFactory } from "../../../src/evaluate/scoring.js";
import { nextTurn, type Work } from "../../../src/evaluate/work.js";
import { type Data, Frame } from "../../../src/frame/frame.js";
import { mean } from "../../../src/math/statistics.js";
import { count } from "../../../src/options/option.js";
import { parseOptions } from "../../../src/options/parse.js";
import { chooseMethod, forecastWith } from "./forecast.js";
import {
  KNOWN_OPTION,
  LEVELS_OPTION,
  type PipelineOption,
  runCall,
  SERIES_OPTIONS,
  type SeriesOptions,
} from "./options.js";
import { readProblem, withKnownColumns } from "./problem.js";
import { findSeasons } from "./seasons.js";

const OPTIONS = {
  ...SERIES_OPTIONS,
  levels: LEVELS_OPTION,
  known: KNOWN_OPTION,
  origins: count("The number of forecasts to make.", { default: 3 }),
  stride: count("The steps from one origin to the next.", { optional: true }),
};

export interface BacktestOptions extends SeriesOptions, PipelineOption {
  /** The columns that `future` would hold. Their values are taken from the history. */
  readonly known?: string | readonly string[];
  /** The number of forecasts to make. The last ends with each series. Default 3. */
  readonly origins?: number;
  /** The steps from one origin to the next. By default the horizon. */
  readonly stride?: number;
}

interface Compared extends ForecastErrors {
  /** The errors of the seasonal naive forecast. */
  readonly baseline: ForecastErrors;
}

export interface BacktestResult extends Compared {
  /** The season of the baseline and of MASE, in steps. */
  readonly season: number;
  readonly steps: (Compared & { readonly step: number })[];
  /** For each level, the percentage of actual values within its intervals, and their mean width. */
  readonly coverage: { readonly level: number; readonly coverage: number; readonly width: number }[];
  /** The columns of `forecast`, with `origin` (from 0), `actual` and `baseline`. */
  readonly predictions: Frame;
}

/**
 * Scores `forecast` from several earlier origins, beside the seasonal naive forecast. The pipeline and the model are
 * fitted afresh at each. Whatever is left to be chosen is chosen once, from the rows before the first origin.
 */
export function backtest(history: Data, options: BacktestOptions): Promise<BacktestResult> {
  return runCall("backtest", options, run(history, options));
}

function* run(data: Data, options: BacktestOptions): Work<BacktestResult> {
  const { pipeline, ...others } = options ?? {};
  const {
    levels = [],
    known,
    origins,
    stride,
    ...settings
  } = parseOptions(OPTIONS, withModelFactory(others), "backtest");
  const problem = withKnownColumns(readProblem(data, settings, pipeline), known);
  const { history } = problem;
  const { horizon } = settings;
  const cutOf = (origin: number): number => horizon + (origins - 1 - origin) * (stride ?? horizon);
  const problemAt = (cut: number): typeof problem => ({
    ...problem,
    history: { ...history, series: seriesBefore(history, cut).map((each) => cutSeries(each, cut)) },
  });
  const earliest = problemAt(cutOf(0));
  if (earliest.history.series.length === 0) {
    const reason = `the first origin lies ${cutOf(0)} steps back, but a typical series has ${typicalLength(history)}. Lower "origins", "stride" or "horizon".`;
    throw new NopeekError("INVALID_DATA", reason);
  }
  const season = findSeasons(earliest.history, settings.season).periods[0] ?? 1;
  let method = yield* chooseMethod(earliest);

  const folds: Fold[] = [];
  const results: Map<string, Float64Array>[] = [];
  for (let origin = 0; origin < origins; origin++) {
    const cut = cutOf(origin);
    const fold = foldAt(history, seriesBefore(history, cut), { cut, horizon, season }, problem.known);
    const attempt = (): Work<Map<string, Float64Array>> =>
      forecastWith(method, problemAt(cut), fold, { levels, isFinal: false });
    let columns: Map<string, Float64Array>;
    try {
      columns = yield* attempt();
    } catch (error) {
      if (pipeline || origin === 0 || !hasCode(error, "CANNOT_LEARN")) throw error;
      // Later rows may rule out the chosen transform, as a first 0 does a log.
      method = yield* chooseMethod(problemAt(cut));
      columns = yield* attempt();
    }
    columns
      .set(
        "origin",
        fold.actual.map(() => origin),
      )
      .set("actual", fold.actual);
    results.push(columns.set("baseline", seasonalNaive(fold.series, season, horizon)));
    folds.push(fold);
    yield nextTurn();
  }

  const measure = (name: string, step?: number): ForecastErrors =>
    measureForecasts(
      folds,
      results.flatMap((columns) => columns.get(name) ?? []),
      step,
    );
  const compare = (step?: number): Compared => ({
    ...measure("forecast", step),
    baseline: measure("baseline", step),
  });
  const frames = folds.map(({ ahead }, at) => toForecastFrame(ahead, history.layout, results[at]));
  const predictions = Frame.from(
    Object.fromEntries(
      frames[0].names.map((name) => [name, frames.flatMap((frame) => [...frame.column(name)])]),
    ),
  );
  const result: BacktestResult = {
    ...compare(),
    season,
    steps: Array.from({ length: horizon }, (_, at) => ({ step: at + 1, ...compare(at + 1) })),
    coverage: levels.map((level) => coverageOf(predictions, percentOf(level))),
    predictions,
  };
  return withText(result, () => printBacktest(result));
}

function coverageOf(predictions: Frame, level: number): BacktestResult["coverage"][number] {
  const [actual, lower, upper] = ["actual", `lower_${level}`, `upper_${level}`].map((name) =>
    predictions.numbers(name),
  );
  const hits = actual.map((value, row) =>
    Number.isNaN(value) ? value : Number(value >= lower[row] && value <= upper[row]),
  );
  return {
    level,
    coverage: 100 * mean(hits.filter(Number.isFinite)),
    width: mean(upper.map((value, row) => value - lower[row])),
  };
}

function printBacktest(result: BacktestResult): string {
  const figures = ({ mae, smape, mase }: ForecastErrors): string[] => [mae, smape, mase].map(figure);
  const line = (name: string, own: Compared): string[] => [name, ...figures(own), ...figures(own.baseline)];
  const table = aligned([
    ["step", "MAE", "sMAPE", "MASE", "naive MAE", "naive sMAPE", "naive MASE"],
    ...result.steps.map((own) => line(String(own.step), own)),
    line("all", result),
  ]);
  const intervals = result.coverage.map(
    ({ level, coverage }) => `The ${level}% intervals held ${coverage.toFixed(1)}% of the values.`,
  );
  return [table, "", `The naive forecast has a season of ${result.season}.`, ...intervals].join("\n");
}
