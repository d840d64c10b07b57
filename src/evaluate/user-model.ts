// Calls a model of the user's, and checks what it returns.
import { NopeekError } from "../errors.js";
import { isColumn } from "../frame/read.js";
import { toRows, zeros } from "../math/linear.js";
import { mean, presentValues } from "../math/statistics.js";
import { isRecord } from "../records.js";
import { show } from "../wording.js";
import type { Predictions } from "./metrics.js";
import type { Columns } from "./models/index.js";
import type { Work } from "./work.js";

type ModelOutput = ArrayLike<number> | ArrayLike<ArrayLike<number>>;

/**
 * Any model. Each row is an array of numbers with none missing; `fit` must start afresh. Classes come as their
 * positions in ascending order. For them `predict` returns each row's probabilities, or one number: of two classes
 * the probability of the second, and of more the position of one.
 */
export interface Model {
  fit(rows: number[][], labels: number[]): unknown;
  predict(rows: number[][]): ModelOutput;
}

/** A model whose calls may return promises. */
export interface AsyncModel {
  fit(rows: number[][], labels: number[]): unknown;
  predict(rows: number[][]): ModelOutput | PromiseLike<ModelOutput>;
}

export type Predictor = (columns: Columns) => Work<Predictions>;

/** Learns from at least one column, each with some value. `classCount` is undefined for regression. */
export type Trainer = (
  columns: Columns,
  labels: Float64Array,
  classCount: number | undefined,
) => Work<Predictor>;

export function isModel(value: unknown): value is AsyncModel {
  return isRecord(value) && typeof value.fit === "function" && typeof value.predict === "function";
}

/** Missing values get their column's training mean. */
export function userTrainer(create: () => unknown): Trainer {
  return function* (train, labels, classCount) {
    const model = yield create();
    if (!isModel(model)) throw badModel(`must have fit and predict, but is ${show(model)}.`);
    const means = train.map((column) => mean(presentValues(column)));
    const rowsOf = (columns: Columns): number[][] =>
      toRows(columns.map((column, at) => column.map((value) => (Number.isNaN(value) ? means[at] : value))));
    yield model.fit(rowsOf(train), [...labels]);
    return function* (columns) {
      return readOutput(yield model.predict(rowsOf(columns)), columns[0].length, classCount);
    };
  };
}

export function readOutput(output: unknown, length: number, classCount: number | undefined): Predictions {
  const wanted =
    classCount === undefined ? "a finite number" : `a class or the probabilities of ${classCount} classes`;
  const refuse = (found: unknown): NopeekError =>
    badModel(`must predict ${wanted} for each of ${length} rows, but returned ${show(found)}.`);
  if (!isColumn(output) || output.length !== length) throw refuse(output);
  const predictions = zeros(classCount ?? 1, length);
  for (let row = 0; row < length; row++) {
    const entry = output[row];
    const cells = isColumn(entry) ? Array.from(entry) : [entry];
    const numbers = cells.every(Number.isFinite) ? cells.map(Number) : [];
    const values = classCount === undefined ? numbers : toProbabilities(numbers, classCount);
    if (values.length !== predictions.length) throw refuse(entry);
    for (const [at, value] of values.entries()) predictions[at][row] = value;
  }
  return predictions;
}

/** Empty if the numbers can be read neither way. */
function toProbabilities(numbers: readonly number[], classCount: number): number[] {
  if (numbers.length !== 1) {
    const total = numbers.reduce((sum, value) => sum + value, 0);
    return total > 0 && numbers.every((value) => value >= 0) ? numbers.map((value) => value / total) : [];
  }
  const [value] = numbers;
  // A regression on 0 and 1 strays beyond them.
  const share = Math.min(1, Math.max(0, value));
  if (classCount === 2) return [1 - share, share];
  const certain = Array.from({ length: classCount }, (_, code) => Number(code === value));
  return certain.includes(1) ? certain : [];
}

export function badModel(reason: string): NopeekError {
  return new NopeekError("USER_CODE", `the model ${reason}`);
}
