// Forecasts from earlier origins, beside what then happened.
import { executorOf } from "../../engine/feature.js";
import type { Work } from "../work.js";
import { type Ahead, originOf, rowsAhead, withKnown } from "./ahead.js";
import {
  countRows,
  cutSeries,
  type History,
  rowsOf,
  type Series,
  sliceSeries,
  typicalLength,
} from "./history.js";
import { naiveError, seasonalNaive } from "./naive.js";
import { checkNeeds } from "./needs.js";
import { roll } from "./roll.js";
import { type Learning, train } from "./train.js";

/** A trial takes more origins until it has this many forecasts, within these limits. */
const WANTED_FORECASTS = 6000;
const MOST_ORIGINS = 16;
const MOST_STEPS = 300;
/** The fraction of a typical series that a trial may hold back. */
const HELD_BACK = 0.3;

/** How to forecast: by a model, or without `learning` by the seasonal naive forecast. */
export interface Method {
  readonly learning: Learning | undefined;
  readonly season: number;
}

/** The series as they stood at an earlier time, and their next steps. The arrays follow the rows ahead. */
export interface Fold {
  readonly series: readonly Series[];
  readonly ahead: Ahead;
  /** NaN where the history has no value. */
  readonly actual: Float64Array;
  /** For each series, the divisor of MASE. */
  readonly scales: Float64Array;
}

interface FoldPlan {
  /** How many steps each origin lies before the end of each series, largest first. */
  readonly cuts: readonly number[];
  readonly horizon: number;
}

/** Origins for the library's own trials. Short series get a shorter horizon, and the shortest no origin at all. */
function planTrial(history: History, wanted: number): FoldPlan {
  const room = Math.floor(HELD_BACK * typicalLength(history));
  const horizon = Math.min(wanted, room);
  if (horizon < 1) return { cuts: [], horizon };
  const enough = Math.ceil(WANTED_FORECASTS / (history.series.length * horizon));
  const affordable = Math.min(MOST_ORIGINS, Math.floor(MOST_STEPS / horizon));
  const count = Math.min(Math.max(2, Math.min(enough, affordable)), room - horizon + 1);
  const stride = Math.min(horizon, Math.floor((room - horizon) / Math.max(1, count - 1)));
  return { cuts: Array.from({ length: count }, (_, at) => horizon + (count - 1 - at) * stride), horizon };
}

/** A fold of the given series, each of which must have a value before the cut. */
export function foldAt(
  history: History,
  whole: readonly Series[],
  { cut, horizon, season }: { readonly cut: number; readonly horizon: number; readonly season: number },
  known: readonly string[],
): Fold {
  const series = whole.map((each) => cutSeries(each, cut));
  const rows = new Int32Array(series.length * horizon).fill(-1);
  const actual = new Float64Array(rows.length).fill(Number.NaN);
  for (const [code, { steps, values, rows: own }] of whole.entries()) {
    const { length } = series[code].rows;
    for (let at = length; at < steps.length && steps[at] - steps[length - 1] <= horizon; at++) {
      const place = (steps[at] - steps[length - 1] - 1) * series.length + code;
      rows[place] = own[at];
      actual[place] = values[at];
    }
  }
  const ahead = withKnown(
    rowsAhead(originOf(history, series), history.layout, horizon),
    history.table,
    known,
    rows,
  );
  return { series, ahead, actual, scales: Float64Array.from(series, (each) => naiveError(each, season)) };
}

export function seriesBefore({ series }: History, cut: number): Series[] {
  return series.filter((each) => cutSeries(each, cut).values.some(Number.isFinite));
}

/** Folds that all hold the same series. */
export function trialFolds(
  history: History,
  wanted: number,
  season: number,
  known: readonly string[],
): Fold[] {
  const { cuts, horizon } = planTrial(history, wanted);
  const series = cuts.length > 0 ? seriesBefore(history, cuts[0]) : [];
  return series.length > 0 ? cuts.map((cut) => foldAt(history, series, { cut, horizon, season }, known)) : [];
}

/** Each fold's forecasts. The method learns once, before the first origin; the pipeline then only advances. */
export function* forecastFolds(
  { learning, season }: Method,
  history: History,
  folds: readonly Pick<Fold, "series" | "ahead">[],
  known: readonly string[],
  { isFinal = false } = {},
): Work<Float64Array[]> {
  const naive = folds.map(({ series, ahead }) => seasonalNaive(series, season, ahead.horizon));
  if (!learning || folds.length === 0) return naive;
  const forecaster = yield* train(learning, history, folds[0].series, known, isFinal);
  const forecasts: Float64Array[] = [];
  for (const [at, { series, ahead }] of folds.entries()) {
    const seen = folds[Math.max(0, at - 1)].series;
    const since = series.map((each, code) => sliceSeries(each, seen[code].rows.length));
    if (countRows(since) > 0) executorOf(forecaster.pipeline).transform(rowsOf(history, since), false);
    checkNeeds(forecaster.needs, ahead, !isFinal);
    forecasts.push(yield* roll(forecaster, ahead, history.layout, naive[at]));
  }
  return forecasts;
}
