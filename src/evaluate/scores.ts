// The scores of all folds' predictions.

import { NopeekError } from "../errors.js";
import type { Cell, Column } from "../frame/cells.js";
import { Frame } from "../frame/frame.js";
import { toLabel } from "../frame/labels.js";
import { concatenate } from "../math/arrays.js";
import type { BaselineName, NaiveForecast } from "./baselines.js";
import { likeliestClasses, loss, type Metrics, measure, type Predictions } from "./metrics.js";
import type { FoldPredictions } from "./scoring.js";
import type { Target, Task } from "./target.js";

interface Score extends Metrics {
  /** `1 - loss / baseline loss`, of the rmse or for classes the log loss: above 0 where the baseline is beaten. */
  readonly skill: number;
}

interface StepScore extends Score {
  /** The step's `name` or type; first of all, "inputs". */
  readonly step: string;
  /** The columns that the model was given in the last fold. */
  readonly columns: number;
  /** How far this step lowered the loss. The inputs are compared with the baseline. */
  readonly gain: number;
}

export interface FoldScore extends Score {
  readonly trainRows: number;
  readonly testRows: number;
}

/** The scores of the whole pipeline, over the test rows of all folds. */
export interface Scores<Fold extends FoldScore = FoldScore> extends Score {
  readonly task: Task;
  /** In ascending order. */
  readonly classes?: Cell[];
  /** The best of the naive forecasts. */
  readonly baseline: BaselineName & Metrics;
  readonly steps: StepScore[];
  readonly folds: Fold[];
  /** The label columns, other than the target, that the model did not get. */
  readonly withheld: string[];
  /** On request: how far the loss rises when a column is shuffled among the test rows, largest first. */
  readonly importance?: { readonly column: string; readonly importance: number }[];
  /** For each test row: its time and groups, `row`, `fold`, `actual`, `predicted`, `baseline` and `probability__<class>`. */
  readonly predictions: Frame;
}

/** The test rows of all folds, one fold after another. */
export interface TestRows {
  readonly rows: Int32Array;
  readonly actual: Float64Array;
  readonly prior: NaiveForecast;
}

export function testRowsOf(folds: readonly FoldPredictions[]): TestRows {
  const [actual, rows] = joined(folds.map((fold) => [fold.actual, Float64Array.from(fold.testRows)]));
  if (actual.length === 0)
    throw new NopeekError("INVALID_DATA", "the pipeline returns no labelled test row.");
  const predictions = joined(folds.map(({ prior }) => prior));
  const name = predictions.length > 1 ? "class shares" : "mean label";
  return { rows: Int32Array.from(rows), actual, prior: { about: { name }, predictions } };
}

/** `keys` are the columns that identify the test rows. */
export function summarize(
  folds: readonly FoldPredictions[],
  { actual }: TestRows,
  naive: NaiveForecast,
  { classes }: Target,
  keys: Readonly<Record<string, Column>>,
): Omit<Scores, "withheld"> {
  const { stages } = folds[folds.length - 1];
  const byStage = stages.map((_, stage) => joined(folds.map((fold) => fold.stages[stage].predictions)));
  const final = byStage[byStage.length - 1];
  const losses = [naive.predictions, ...byStage].map((predictions) => loss(predictions, actual));
  const foldOfRow = new Float64Array(actual.length);
  let end = 0;
  const foldScores = folds.map(({ trainRows, testRows }, position): FoldScore => {
    const start = end;
    end += testRows.length;
    foldOfRow.fill(position, start, end);
    const own = (values: Float64Array): Float64Array => values.subarray(start, end);
    return {
      trainRows: trainRows.length,
      testRows: testRows.length,
      ...score(final.map(own), naive.predictions.map(own), own(actual)),
    };
  });
  const cellsOf = (codes: Float64Array): Column =>
    classes ? Array.from(codes, (code) => classes[code]) : codes;
  const answers = (predictions: Predictions): Column =>
    cellsOf(classes ? likeliestClasses(predictions) : predictions[0]);
  return {
    task: classes ? "classification" : "regression",
    ...(classes && { classes: [...classes] }),
    ...score(final, naive.predictions, actual),
    // Shares rank no row above another; only their drift from fold to fold would move the area.
    baseline: { ...naive.about, ...measure(naive.predictions, actual), ...(classes && { auc: 0.5 }) },
    steps: stages.map(({ name, columns }, stage) => ({
      step: name,
      columns,
      ...score(byStage[stage], naive.predictions, actual),
      gain: losses[stage] - losses[stage + 1],
    })),
    folds: foldScores,
    ...(folds[0].importance && { importance: rankColumns(folds, actual.length) }),
    predictions: Frame.from({
      ...keys,
      fold: foldOfRow,
      actual: cellsOf(actual),
      predicted: answers(final),
      baseline: answers(naive.predictions),
      ...Object.fromEntries(
        classes?.map((cell, code) => [`probability__${toLabel(cell)}`, final[code]]) ?? [],
      ),
    }),
  };
}

/** Each fold counts by its test rows. */
function rankColumns(folds: readonly FoldPredictions[], rowCount: number): NonNullable<Scores["importance"]> {
  const totals = new Map<string, number>();
  for (const { importance = [], testRows } of folds)
    for (const [column, rise] of importance)
      totals.set(column, (totals.get(column) ?? 0) + (rise * testRows.length) / rowCount);
  return [...totals]
    .map(([column, importance]) => ({ column, importance }))
    .sort((a, b) => b.importance - a.importance);
}

function score(predictions: Predictions, naive: Predictions, actual: Float64Array): Score {
  const [own, toBeat] = [loss(predictions, actual), loss(naive, actual)];
  return { ...measure(predictions, actual), skill: own === toBeat ? 0 : 1 - own / toBeat };
}

function joined(parts: readonly Predictions[]): Float64Array[] {
  return parts[0].map((_, at) => concatenate(parts.map((part) => part[at])));
}
