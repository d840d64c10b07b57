// What `walkForward` and `crossValidate` share: their options, and the predictions for one split of the rows.
import * as v from "valibot";
import { type AnyFeature, executorOf, Feature } from "../engine/feature.js";
import { declaredLabels, markLabels } from "../engine/label-tracking.js";
import { NopeekError } from "../errors.js";
import type { Column } from "../frame/cells.js";
import { toCell } from "../frame/cells.js";
import type { Table } from "../frame/table.js";
import { pickNumbers } from "../math/pick.js";
import { type Random, seededRandom, shuffledIndices } from "../math/random.js";
import { mean } from "../math/statistics.js";
import { custom } from "../options/declare.js";
import { count, flag } from "../options/option.js";
import { invalidOption, type ParsedOptions } from "../options/parse.js";
import { isRecord } from "../records.js";
import { show } from "../wording.js";
import { loss, type Predictions } from "./metrics.js";
import { builtInLearner, type Columns, MODEL_NAMES } from "./models/index.js";
import type { FoldFeatures, NamedColumns } from "./stages.js";
import { readTarget, TASK_OPTION, type Target } from "./target.js";
import type { Roles } from "./timeline.js";
import { badModel, isModel, type Predictor, type Trainer, userTrainer } from "./user-model.js";
import { runNow, type Work } from "./work.js";

const SHUFFLES_OF_A_COLUMN = 3;

export const SCORING_OPTIONS = {
  /** By default classification for a target of text or booleans, and otherwise regression. */
  task: TASK_OPTION,
  model: custom(
    "The model.",
    '"ridge", "trees", an object with fit and predict, or a function that makes one',
    v.union([v.picklist(MODEL_NAMES), v.custom<() => unknown>((value) => typeof value === "function")]),
    { default: "ridge" },
  ),
  /** The penalty of "ridge", on standardized columns. Default 1; "auto" chooses it from the training rows. */
  alpha: custom(
    'The penalty of "ridge".',
    'a number of at least 0, or "auto"',
    v.union([v.pipe(v.number(), v.finite(), v.minValue(0)), v.literal("auto")]),
    { optional: true },
  ),
  /** Ranks the columns by how far the test error rises when each is shuffled. Default false. */
  importance: flag("Ranks the columns by permutation importance.", { default: false }),
  /** Seeds every random choice. Default 0. */
  seed: count("Seeds every random choice.", { min: 0, default: 0 }),
};

export type ModelName = (typeof MODEL_NAMES)[number];

/** What a model predicted for one fold's test rows. */
export interface FoldPredictions {
  /** The rows of the caller's data that the model learned from, and that it predicted. */
  readonly trainRows: Int32Array;
  readonly testRows: Int32Array;
  readonly actual: Float64Array;
  /** The mean training label, or the fractions of the classes. */
  readonly prior: Predictions;
  /** Before the first step, then after each. */
  readonly stages: readonly {
    readonly name: string;
    readonly columns: number;
    readonly predictions: Predictions;
  }[];
  /** How far the loss rises when a column is shuffled. */
  readonly importance: ReadonlyMap<string, number> | undefined;
}

/** Places among a fold's rows, and the row of the caller's data at each place. */
export interface Split {
  readonly train: Int32Array;
  readonly test: Int32Array;
  readonly sources: Int32Array;
}

export class Scorer {
  readonly target: Target;
  private readonly trainer: Trainer;
  private readonly random: Random;

  /** @param afterFit Called after each model. The work waits for what it returns. */
  constructor(
    data: Table,
    column: string,
    private readonly options: ParsedOptions<typeof SCORING_OPTIONS>,
    private readonly afterFit: (stageCount: number) => unknown = () => undefined,
  ) {
    const { model, alpha, seed, task } = options;
    if (model !== "ridge" && alpha !== undefined)
      throw invalidOption('"alpha" is for the built-in ridge, not for another "model".');
    this.target = readTarget(data, column, task);
    if (this.target.classes && this.target.classes.length < 2)
      throw new NopeekError("INVALID_DATA", "classification needs at least two classes.", { column });
    this.trainer = typeof model === "string" ? builtInTrainer(model, options) : userTrainer(model);
    this.random = seededRandom(seed);
  }

  *predict({ stages, names }: FoldFeatures, { train, test, sources }: Split): Work<FoldPredictions> {
    const { classes } = this.target;
    const [trainRows, testRows] = [train, test].map((places) => places.map((place) => sources[place]));
    const [labels, actual] = [trainRows, testRows].map((rows) => pickNumbers(this.target.labels, rows));
    const levels = classes?.map((_, code) => mean(labels.map((label) => Number(label === code)))) ?? [
      mean(labels),
    ];
    const prior = levels.map((level) => new Float64Array(test.length).fill(level));
    const scored: FoldPredictions["stages"][number][] = [];
    let importance = this.options.importance ? new Map<string, number>() : undefined;
    for (const [stage, all] of stages.entries()) {
      const columns = withValues(all, train);
      let predictions: Predictions = prior;
      if (columns.size > 0 && test.length > 0) {
        const predict = yield* this.trainer([...columns.values()], labels, classes?.length);
        const tested = new Map(
          [...all].flatMap(([name, own]) =>
            columns.has(name) ? [[name, pickNumbers(own, test)] as const] : [],
          ),
        );
        predictions = yield* predict([...tested.values()]);
        if (importance && stage === stages.length - 1)
          importance = yield* this.shuffleEach(tested, predict, actual, loss(predictions, actual));
      }
      scored.push({ name: names[stage], columns: columns.size, predictions });
      yield this.afterFit(stages.length);
    }
    return { trainRows, testRows, actual, prior, stages: scored, importance };
  }

  private *shuffleEach(
    tested: NamedColumns,
    predict: Predictor,
    actual: Float64Array,
    unshuffled: number,
  ): Work<Map<string, number>> {
    const columns: Columns = [...tested.values()];
    const rises = new Map<string, number>();
    for (const [at, name] of [...tested.keys()].entries()) {
      let rise = 0;
      for (let turn = 0; turn < SHUFFLES_OF_A_COLUMN; turn++) {
        const shuffled = pickNumbers(columns[at], shuffledIndices(this.random, actual.length));
        rise += loss(yield* predict(columns.with(at, shuffled)), actual) - unshuffled;
      }
      rises.set(name, rise / SHUFFLES_OF_A_COLUMN);
    }
    return rises;
  }
}

/** Some rows of each column that has a value in them. */
function withValues(columns: NamedColumns, rows: Int32Array): NamedColumns {
  const picked = [...columns].map(([name, column]) => [name, pickNumbers(column, rows)] as const);
  return new Map(picked.filter(([, values]) => values.some(Number.isFinite)));
}

function builtInTrainer(name: ModelName, settings: ParsedOptions<typeof SCORING_OPTIONS>): Trainer {
  const learner = builtInLearner(name, settings);
  return function* (columns, labels, classCount) {
    const predict =
      classCount === undefined
        ? learner.fitRegressor(columns, labels)
        : learner.fitClassifier(columns, labels, classCount);
    yield;
    return function* (tested) {
      yield;
      return [predict(tested)].flat();
    };
  };
}

export function requireFeature(subject: unknown): void {
  if (!(subject instanceof Feature))
    throw new NopeekError("INVALID_CALL", `it takes a feature or a pipeline, but got ${show(subject)}.`);
}

export function requireTarget({ target }: Roles): string {
  if (target !== undefined) return target;
  throw invalidOption('name the column of labels as "target", here or in the pipeline.');
}

/** The data with the feature's own targets marked, which stay labels when the call names another. */
export function withTargetsMarked(data: Table, subject: AnyFeature): Table {
  return markLabels(data, declaredLabels(executorOf(subject).outline, data.marks.labels));
}

/** A column of labels in which only some are left. */
export function maskLabels(data: Table, column: string, isKept: (row: number) => boolean): Column {
  const cells = data.raw(column);
  if (cells instanceof Float64Array) return cells.map((label, row) => (isKept(row) ? label : Number.NaN));
  return Array.from(cells, (cell, row) => (isKept(row) ? toCell(cell) : null));
}

/** Parsing freezes the objects among options, and a model must stay free to learn. */
export function withModelFactory(options: unknown): unknown {
  if (!isRecord(options) || !isModel(options.model)) return options;
  const { model } = options;
  return { ...options, model: () => model };
}

export function runWithSyncModel<Result>(work: Work<Result>): Result {
  return runNow(work, (pending) => {
    // Its rejection would otherwise end the process.
    pending.then(undefined, () => {});
    throw badModel(
      "must be synchronous, but a call returned a promise. walkForwardAsync takes such a model.",
    );
  });
}
