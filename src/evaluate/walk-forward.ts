import * as v from "valibot";
import { type AnyFeature, executorOf, Feature } from "../engine/feature.js";
import { withSteps } from "../engine/outline.js";
import { locate, NopeekError } from "../errors.js";
import type { Cell } from "../frame/cells.js";
import { type Data, Frame, toTable } from "../frame/frame.js";
import { custom } from "../options/declare.js";
import { number } from "../options/option.js";
import { type GivenOptions, invalidOption, type ParsedOptions, parseOptions } from "../options/parse.js";
import { toList } from "../records.js";
import { fixedMilliseconds } from "../time/duration.js";
import { show } from "../wording.js";
import { Backtest, type FoldForecasts } from "./backtest.js";
import { FOLD_OPTIONS, planFolds, type Span } from "./folds.js";
import { fromModel, isModel, type Model, ridge } from "./models.js";
import { takeRows } from "./rows.js";
import { summarize, type WalkForwardResult } from "./scores.js";
import { asPipeline, Stages } from "./stages.js";
import { ROLE_OPTIONS, rolesOf, Timeline } from "./timeline.js";

const OPTIONS = {
  ...ROLE_OPTIONS,
  ...FOLD_OPTIONS,
  model: custom(
    "The model.",
    "an object with fit and predict, or a function that makes one",
    v.custom<() => Model>((value) => typeof value === "function"),
    { optional: true },
  ),
  /** The penalty of the built-in ridge regression, on standardized columns. Default 1. */
  alpha: number("The penalty of the built-in ridge regression.", { min: 0, optional: true }),
};

export type WalkForwardOptions = Omit<GivenOptions<typeof OPTIONS>, "model"> & {
  /** An object with `fit` and `predict`, or a function that makes a new one. By default a ridge regression. */
  readonly model?: Model | (() => Model);
};

/**
 * Scores a feature or pipeline on rows that neither it nor the model has seen. Each fold fits a fresh copy and a
 * model on earlier rows, carries on through a gap, and forecasts the period after it. The error is reported beside
 * that of a naive forecast, and after each step.
 */
export function walkForward(
  subject: AnyFeature,
  data: Data,
  options?: WalkForwardOptions,
): WalkForwardResult {
  try {
    if (!(subject instanceof Feature)) {
      throw new NopeekError("INVALID_CALL", `it takes a feature or a pipeline, but got ${show(subject)}.`);
    }
    // Parsing freezes the objects among options, and a model must stay free to learn.
    const model = options?.model;
    const given = isModel(model) ? { ...options, model: () => model } : options;
    return evaluate(subject, Frame.from(data), parseOptions(OPTIONS, given, "walkForward"));
  } catch (error) {
    throw locate(error, { step: "walkForward" });
  }
}

function evaluate(
  subject: AnyFeature,
  data: Frame,
  options: ParsedOptions<typeof OPTIONS>,
): WalkForwardResult {
  const roles = rolesOf(options, subject);
  const { time, groupBy, target } = roles;
  const { model, alpha, testSize, trainSize, gap = labelDelayOf(subject) } = options;
  if (target === undefined)
    throw invalidOption('name the column of labels as "target", here or in the pipeline.');
  if (model && alpha !== undefined)
    throw invalidOption('"alpha" is for the built-in ridge, not for a "model".');
  if (time === undefined && [gap, testSize, trainSize].some((span) => typeof span === "string"))
    throw invalidOption('a "gap", "testSize" or "trainSize" that is a duration needs "time" as well.');
  if (time === undefined && groupBy.length > 0)
    throw invalidOption('"groupBy" needs "time" as well, so that all series are cut at the same moments.');

  const table = toTable(data);
  const timeline = new Timeline(table, roles);
  const backtest = new Backtest(table, target, timeline, gap);
  const { clock, labels } = backtest.rows;
  const lastLabelled = clock[labels.findLastIndex((label) => !Number.isNaN(label))];
  const moments = timeline.moments.filter((moment) => moment <= lastLabelled);

  const stated = { time: options.time, groupBy: options.groupBy === undefined ? undefined : groupBy, target };
  const stages = new Stages(asPipeline(subject, stated), roles);
  const forecaster = model ? fromModel(model) : ridge(alpha ?? 1);
  const folds = planFolds(moments, clock, { ...options, gap }).map(
    (fold): FoldForecasts => backtest.run(fold, stages, forecaster),
  );
  const timeOf = (row: number | undefined): Cell => {
    if (row === undefined) return null;
    return time === undefined ? row : data.column(time)[row];
  };
  const identify = (rows: Int32Array): Frame => takeRows(data.select(toList(time), groupBy), rows);
  return summarize(folds, stages.names, timeOf, identify);
}

/** The longest that the steps state. */
function labelDelayOf(subject: AnyFeature): Span {
  const delays = withSteps(executorOf(subject).outline).map(({ blueprint }) => blueprint.options.labelDelay);
  const rows = delays.filter((delay) => typeof delay === "number");
  const durations = delays.filter((delay) => typeof delay === "string");
  if (rows.length > 0 && durations.length > 0)
    throw invalidOption('the steps give "labelDelay" both in rows and as a duration. Set "gap".');
  return durations.sort((a, b) => fixedMilliseconds(b) - fixedMilliseconds(a))[0] ?? Math.max(0, ...rows);
}
