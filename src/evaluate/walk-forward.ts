import * as v from "valibot";
import { type AnyFeature, executorOf } from "../engine/feature.js";
import { decidingDelay, delaysOf, markOfTarget } from "../engine/label-timing.js";
import { markLabels } from "../engine/label-tracking.js";
import { checkMeasuredTimes } from "../engine/measured-times.js";
import { directWarn } from "../engine/warnings.js";
import { locate } from "../errors.js";
import type { Cell } from "../frame/cells.js";
import { type Data, Frame, toTable } from "../frame/frame.js";
import { custom, duration } from "../options/declare.js";
import { count } from "../options/option.js";
import { type GivenOptions, invalidOption, type ParsedOptions, parseOptions } from "../options/parse.js";
import { isRecord, toList } from "../records.js";
import { Backtest } from "./backtest.js";
import { FOLD_OPTIONS, planFolds, type Span } from "./folds.js";
import { type Periods, printable } from "./print-scores.js";
import { takeRows } from "./rows.js";
import { type FoldScore, type Scores, summarize, testRowsOf } from "./scores.js";
import {
  type FoldPredictions,
  type ModelName,
  requireFeature,
  requireTarget,
  runWithSyncModel,
  SCORING_OPTIONS,
  Scorer,
  withModelFactory,
  withTargetsMarked,
} from "./scoring.js";
import { asPipeline, Stages } from "./stages.js";
import { refuseBackwardRows } from "./time-direction.js";
import { ROLE_OPTIONS, rolesOf } from "./timeline.js";
import type { AsyncModel, Model } from "./user-model.js";
import { nextTurn, runAsync, type Signal, type Work } from "./work.js";

const OPTIONS = {
  ...ROLE_OPTIONS,
  ...FOLD_OPTIONS,
  ...SCORING_OPTIONS,
  /** The season of the seasonal naive forecast, in rows or as a duration. By default the one that does best. */
  season: custom(
    "The season of the naive forecast.",
    'a number of rows, or a duration such as "1w"',
    v.union([count(""), duration]),
    { optional: true },
  ),
};

const ASYNC_OPTIONS = {
  ...OPTIONS,
  onProgress: custom("Called after each model.", "a function", v.function(), { optional: true }),
  signal: custom(
    "Ends the call.",
    "an AbortSignal",
    v.custom<Signal>((value) => isRecord(value) && typeof value.addEventListener === "function"),
    { optional: true },
  ),
};

export type WalkForwardOptions = Omit<GivenOptions<typeof OPTIONS>, "model"> & {
  /** "ridge" (the default; logistic for classes), "trees", an object with `fit` and `predict`, or a function that makes one. */
  readonly model?: ModelName | Model | (() => Model);
};

export type WalkForwardAsyncOptions = Omit<WalkForwardOptions, "model"> & {
  /** As for `walkForward`, but every call may return a promise. */
  readonly model?: ModelName | AsyncModel | (() => AsyncModel | PromiseLike<AsyncModel>);
  /** Called after each model: one for each step of each fold. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Once it is aborted, the call rejects with its reason. */
  readonly signal?: Signal;
};

export interface WalkForwardResult extends Scores<FoldScore & Periods> {
  /** The rows or the duration after which a label was taken to be known. */
  readonly labelDelay: Span;
}

/**
 * Scores a feature or pipeline on rows that neither it nor the model has seen. Each fold fits a fresh copy and a
 * model on earlier rows, continues through a gap, and forecasts the period after it. The error is reported beside
 * that of the best naive forecast, and after each step. No label column reaches the model.
 */
export function walkForward(
  subject: AnyFeature,
  data: Data,
  options?: WalkForwardOptions,
): WalkForwardResult {
  try {
    return runWithSyncModel(
      evaluate(subject, data, parseOptions(OPTIONS, withModelFactory(options), "walkForward")),
    );
  } catch (error) {
    throw locate(error, { step: "walkForward" });
  }
}

/** `walkForward` for a model whose calls return promises. Between models it lets other events run. */
export async function walkForwardAsync(
  subject: AnyFeature,
  data: Data,
  options?: WalkForwardAsyncOptions,
): Promise<WalkForwardResult> {
  try {
    const parsed = parseOptions(ASYNC_OPTIONS, withModelFactory(options), "walkForwardAsync");
    let done = 0;
    const afterFit = (stageCount: number): unknown => {
      parsed.onProgress?.(++done, parsed.folds * stageCount);
      return nextTurn();
    };
    return await runAsync(evaluate(subject, data, parsed, afterFit), undefined, parsed.signal);
  } catch (error) {
    const isAbort = options?.signal?.aborted && error === options.signal.reason;
    throw isAbort ? error : locate(error, { step: "walkForwardAsync" });
  }
}

function* evaluate(
  subject: AnyFeature,
  given: Data,
  options: ParsedOptions<typeof OPTIONS>,
  afterFit?: (stageCount: number) => unknown,
): Work<WalkForwardResult> {
  requireFeature(subject);
  const data = Frame.from(given);
  const table = withTargetsMarked(toTable(data), subject);
  const roles = rolesOf(options, subject);
  const target = requireTarget(roles);
  const { time, groupBy, clock } = roles;
  const mark = markOfTarget(roles, table.marks.labels);
  const { gap, testSize, trainSize, season, timeZone, timeUnit } = options;
  const delays = delaysOf(time === undefined ? { ...mark, alsoAfter: undefined } : mark);
  if ([gap, testSize, trainSize, season, ...delays].some((span) => typeof span === "string")) {
    if (time === undefined)
      throw invalidOption(
        'a label delay, "gap", "testSize", "trainSize" or "season" that is a duration needs "time" as well.',
      );
    checkMeasuredTimes(table, time, clock, directWarn("walkForward", executorOf(subject).outline.settings));
  }
  if (time === undefined && groupBy.length > 0)
    throw invalidOption('"groupBy" needs "time" as well, so that all series are cut at the same moments.');
  if (time === undefined) refuseBackwardRows(table);

  const marked = markLabels(table, new Map([[target, mark]]));
  const stated = { time: options.time, groupBy: options.groupBy, target, timeZone, timeUnit };
  const stages = new Stages(asPipeline(subject, stated), roles, marked, marked.marks.labels);
  const scorer = new Scorer(marked, target, options, afterFit);
  const backtest = new Backtest(marked, { ...roles, target }, mark, gap, stages, scorer);
  const folds: FoldPredictions[] = [];
  for (const fold of planFolds(backtest.moments, backtest.times, options, delays, clock))
    folds.push(yield* backtest.run(fold));

  const tested = testRowsOf(folds);
  const keys = takeRows(data.select(toList(time), groupBy), tested.rows).toColumns();
  const naive = backtest.baseline(tested, stages.inputs(), season);
  const scores = summarize(folds, tested, naive, scorer.target, {
    ...keys,
    row: Float64Array.from(tested.rows),
  });
  const timeOf = (row: number | undefined): Cell => {
    if (row === undefined) return null;
    return time === undefined ? row : data.column(time)[row];
  };
  return printable({
    ...scores,
    folds: folds.map(({ trainRows, testRows }, position) => ({
      trainFrom: timeOf(trainRows.at(0)),
      trainTo: timeOf(trainRows.at(-1)),
      testFrom: timeOf(testRows.at(0)),
      testTo: timeOf(testRows.at(-1)),
      ...scores.folds[position],
    })),
    labelDelay: decidingDelay(table, mark, roles) ?? 1,
    withheld: [...stages.withheld],
  });
}
