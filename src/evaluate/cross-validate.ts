import type { AnyFeature } from "../engine/feature.js";
import { executorOf } from "../engine/feature.js";
import { markLabels } from "../engine/label-tracking.js";
import { directWarn, type Warn } from "../engine/warnings.js";
import { locate, NopeekError } from "../errors.js";
import { type Data, Frame, toTable } from "../frame/frame.js";
import { factorize } from "../frame/labels.js";
import type { LabelMarks } from "../frame/marks.js";
import type { Table } from "../frame/table.js";
import { indices, seededRandom } from "../math/random.js";
import { count, flag } from "../options/option.js";
import { type GivenOptions, invalidOption, type ParsedOptions, parseOptions } from "../options/parse.js";
import { isRecord, toList } from "../records.js";
import { bestOf, inputForecasts } from "./baselines.js";
import { dealFolds } from "./deal-folds.js";
import { printable } from "./print-scores.js";
import { takeRows } from "./rows.js";
import { type Scores, summarize, testRowsOf } from "./scores.js";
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
import type { Target } from "./target.js";
import { ROLE_OPTIONS, type Roles, rolesOf, rowKeys, Timeline } from "./timeline.js";
import type { Model } from "./user-model.js";
import type { Work } from "./work.js";

const DEFAULT_FOLDS = 5;

const OPTIONS = {
  /** The column of labels. By default the feature's. */
  target: ROLE_OPTIONS.target,
  /** The columns whose rows stay in one fold, such as a patient's. By default the pipeline's, and not a step's. */
  groupBy: ROLE_OPTIONS.groupBy,
  /** The number of folds. Default 5. */
  folds: count("The number of folds.", { min: 2, optional: true }),
  /** Spreads each class evenly over the folds. Default true. */
  stratify: flag("Spreads each class evenly over the folds.", { default: true }),
  ...SCORING_OPTIONS,
};

export type CrossValidateOptions = Omit<GivenOptions<typeof OPTIONS>, "model"> & {
  /** "ridge" (the default; logistic for classes), "trees", an object with `fit` and `predict`, or a function that makes one. */
  readonly model?: ModelName | Model | (() => Model);
  /** The rows to test on, in place of folds. All of the data is then trained on. */
  readonly test?: Data;
};

export type CrossValidateResult = Scores;

type Options = ParsedOptions<typeof OPTIONS>;

/**
 * `walkForward` for rows without time. Each fold fits a fresh copy of the feature and a model on the other folds'
 * rows, and predicts its own. The baseline is the class shares, or else the best of the mean and any one input column.
 */
export function crossValidate(
  subject: AnyFeature,
  data: Data,
  options?: CrossValidateOptions,
): CrossValidateResult {
  try {
    requireFeature(subject);
    // Parsing would freeze the caller's test rows.
    const { test, ...others } = options ?? {};
    const parsed = parseOptions(
      OPTIONS,
      withModelFactory(isRecord(options) ? others : options),
      "crossValidate",
    );
    return runWithSyncModel(
      evaluate(subject, toTable(Frame.from(data)), test && toTable(Frame.from(test)), parsed),
    );
  } catch (error) {
    throw locate(error, { step: "crossValidate" });
  }
}

function* evaluate(
  subject: AnyFeature,
  given: Table,
  test: Table | undefined,
  options: Options,
): Work<Scores> {
  const { settings } = executorOf(subject).outline;
  // A step's own groups say how it computes, and not which rows belong together.
  const roles = { ...rolesOf(options, subject), groupBy: toList(options.groupBy ?? settings.groupBy) };
  const target = requireTarget(roles);
  if (test && options.folds !== undefined) throw invalidOption('give "folds" or "test", not both.');
  const data = withTargetsMarked(test ? given.concat(test) : given, subject);
  if (!test && roles.groupBy.length === 0) refuseOrderedRows(subject, roles, data);
  else if (!test) warnOfSharedTimes(data, roles, directWarn("crossValidate", settings));

  const pipeline = asPipeline(subject, { target, groupBy: options.groupBy });
  const stages = new Stages(
    pipeline,
    roles,
    data,
    markLabels(data, labelsOf(data, target, roles)).marks.labels,
  );
  const scorer = new Scorer(data, target, options);
  const rows = indices(data.length);
  const foldOf = test
    ? rows.map((row) => (row < given.length ? -1 : 0))
    : foldsOf(data, scorer.target, roles, options);
  const folds: FoldPredictions[] = [];
  for (let fold = 0; fold < (test ? 1 : (options.folds ?? DEFAULT_FOLDS)); fold++) {
    const [fitRows, laterRows] = [
      rows.filter((row) => foldOf[row] !== fold),
      rows.filter((row) => foldOf[row] === fold),
    ];
    const sources = Int32Array.from([...fitRows, ...laterRows]);
    const features = stages.compute({
      train: data.take(fitRows).asOrigin(),
      later: data.take(laterRows).asOrigin(),
      sources,
    });
    const labelled = features.returned.filter((at) => !Number.isNaN(scorer.target.labels[sources[at]]));
    const train = labelled.filter((at) => at < fitRows.length);
    if (train.length === 0) throw new NopeekError("CANNOT_LEARN", "a fold has no labelled training row.");
    folds.push(yield* scorer.predict(features, { train, test: labelled.subarray(train.length), sources }));
  }

  const tested = testRowsOf(folds);
  const { prior, actual } = tested;
  const inputs = scorer.target.classes
    ? []
    : inputForecasts(data, stages.inputs(), tested.rows, prior.predictions[0]);
  const groups = Frame.from(Object.fromEntries(roles.groupBy.map((name) => [name, data.raw(name)])));
  const keys = {
    ...takeRows(groups, tested.rows).toColumns(),
    row: Float64Array.from(tested.rows, (row) => row - (test ? given.length : 0)),
  };
  const scores = summarize(folds, tested, bestOf([prior, ...inputs], actual), scorer.target, keys);
  return printable({ ...scores, withheld: [...stages.withheld] });
}

/** Shuffled folds would put a row's neighbours, with nearly its label, among the training rows. */
function refuseOrderedRows(subject: AnyFeature, { time, target = "" }: Roles, { marks }: Table): void {
  const looksAhead = marks.labels.get(target)?.delay !== undefined;
  if (time === undefined && !looksAhead && !executorOf(subject).blueprint.facts.carriesState) return;
  const reason = `the rows have an order (a "time", a label from the future, or a step that reads earlier rows), so shuffled folds would score too well. Use walkForward, or set "groupBy" or "test".`;
  throw new NopeekError("INVALID_CALL", reason);
}

/** Series that run side by side move together, so one in training gives away another's labels. A few ties do not. */
function warnOfSharedTimes(data: Table, { time = data.marks.times.at(0), groupBy }: Roles, warn: Warn): void {
  if (time === undefined || !data.has(time)) return;
  const { codes } = factorize(data.raw(time));
  const groups = rowKeys(data, groupBy);
  const firstGroups: string[] = [];
  const isShared: boolean[] = [];
  for (const [row, code] of codes.entries()) {
    firstGroups[code] ??= groups[row];
    isShared[code] ||= firstGroups[code] !== groups[row];
  }
  if (codes.filter((code) => isShared[code]).length <= codes.length / 2) return;
  const reason =
    "most rows share their time with another group's, so the model trains on the times that it is tested on, and may score too well. Use walkForward.";
  warn({ code: "SHARED_TIMES", reason, column: time });
}

/** Where rows have no time, no other row's label is ever known. */
function labelsOf({ marks }: Table, target: string, { time, groupBy }: Roles): LabelMarks {
  const labels = new Map([[target, { delay: undefined, groupBy }], ...marks.labels]);
  if (time !== undefined) return labels;
  return new Map([...labels.keys()].map((name) => [name, { delay: Number.POSITIVE_INFINITY, groupBy }]));
}

function foldsOf(data: Table, { labels, classes }: Target, roles: Roles, options: Options): Int32Array {
  const groups = roles.groupBy.length > 0 ? new Timeline(data, roles).groups : indices(data.length);
  const isStratified = classes !== undefined && options.stratify;
  const strata = Int32Array.from(labels, (label) => (Number.isNaN(label) ? -1 : isStratified ? label : 0));
  return dealFolds(groups, strata, options.folds ?? DEFAULT_FOLDS, seededRandom(options.seed));
}
