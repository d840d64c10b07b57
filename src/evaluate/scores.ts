import { NopeekError } from "../errors.js";
import type { Cell } from "../frame/cells.js";
import { Frame } from "../frame/frame.js";
import { mean } from "../math/statistics.js";
import type { FoldForecasts } from "./backtest.js";

/** The root mean squared error and the mean absolute error. */
interface Errors {
  readonly rmse: number;
  readonly mae: number;
}

interface Score extends Errors {
  /** `1 - rmse / baseline.rmse`: above 0 where the naive forecast is beaten. */
  readonly skill: number;
}

interface Baseline extends Errors {
  readonly name: "last label" | "mean label";
}

interface StepScore extends Score {
  /** The step's `name` or type; first of all, "inputs". */
  readonly step: string;
  /** The columns that the model was given in the last fold. */
  readonly columns: number;
  /** How far this step lowered the rmse. The inputs are compared with the baseline. */
  readonly gain: number;
}

/** The first and last times that the model learned from and forecast. Without `time` they are row numbers. */
interface FoldScore extends Score {
  readonly trainFrom: Cell;
  readonly trainTo: Cell;
  readonly testFrom: Cell;
  readonly testTo: Cell;
  readonly trainRows: number;
  readonly testRows: number;
}

/** The scores of the whole pipeline, over the test rows of all folds. */
export interface WalkForwardResult extends Score {
  /** The better of two naive forecasts: the series' last known label, and the mean training label. */
  readonly baseline: Baseline;
  readonly steps: StepScore[];
  readonly folds: FoldScore[];
  /** For each test row: its time and groups, `row`, `fold`, `actual`, `predicted` and `baseline`. */
  readonly predictions: Frame;
}

export function summarize(
  folds: readonly FoldForecasts[],
  stepNames: readonly string[],
  timeOf: (row: number | undefined) => Cell,
  identify: (rows: Int32Array) => Frame,
): WalkForwardResult {
  const joined = (part: (fold: FoldForecasts, position: number) => Iterable<number>): Float64Array =>
    Float64Array.from(folds.flatMap((fold, position) => [...part(fold, position)]));
  const actual = joined((fold) => fold.actual);
  if (actual.length === 0)
    throw new NopeekError("INVALID_DATA", "the pipeline returns no labelled test row.");

  const [byLast, byMean] = [joined((fold) => fold.lastLabel), joined((fold) => fold.meanLabel)];
  const isLastBetter = errors(byLast, actual).rmse < errors(byMean, actual).rmse;
  const naive = isLastBetter ? byLast : byMean;
  const baseline: Baseline = { name: isLastBetter ? "last label" : "mean label", ...errors(naive, actual) };

  const forecasts = stepNames.map((_, stage) => joined(({ stages }) => stages[stage].forecasts));
  const scores = forecasts.map((predicted) => score(predicted, naive, actual));
  const last = stepNames.length - 1;
  const rows = joined(({ testRows }) => testRows);
  return {
    ...scores[last],
    baseline,
    steps: scores.map((own, stage) => ({
      step: stepNames[stage],
      columns: folds[folds.length - 1].stages[stage].columns,
      ...own,
      gain: (scores[stage - 1] ?? baseline).rmse - own.rmse,
    })),
    folds: folds.map(({ trainRows, testRows, ...fold }) => ({
      trainFrom: timeOf(trainRows.at(0)),
      trainTo: timeOf(trainRows.at(-1)),
      testFrom: timeOf(testRows.at(0)),
      testTo: timeOf(testRows.at(-1)),
      trainRows: trainRows.length,
      testRows: testRows.length,
      ...score(fold.stages[last].forecasts, isLastBetter ? fold.lastLabel : fold.meanLabel, fold.actual),
    })),
    predictions: Frame.from({
      ...identify(Int32Array.from(rows)).toColumns(),
      row: rows,
      fold: joined(({ testRows }, position) => testRows.map(() => position)),
      actual,
      predicted: forecasts[last],
      baseline: naive,
    }),
  };
}

function errors(predicted: Float64Array, actual: Float64Array): Errors {
  const misses = predicted.map((value, row) => Math.abs(value - actual[row]));
  return { rmse: Math.sqrt(mean(misses.map((miss) => miss * miss))), mae: mean(misses) };
}

function score(predicted: Float64Array, naive: Float64Array, actual: Float64Array): Score {
  const own = errors(predicted, actual);
  return { ...own, skill: 1 - own.rmse / errors(naive, actual).rmse };
}
