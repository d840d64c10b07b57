import { NopeekError } from "../errors.js";
import { isColumn } from "../frame/read.js";
import { reduceRegression, solveReduced } from "../math/least-squares.js";
import { toRows } from "../math/linear.js";
import { learnStandardScale, mean } from "../math/statistics.js";
import { isRecord } from "../records.js";
import { show } from "../wording.js";

/** Any regression model. Each row is an array of numbers with none missing; `fit` must start afresh. */
export interface Model {
  fit(rows: number[][], labels: number[]): unknown;
  predict(rows: number[][]): ArrayLike<number>;
}

/** Learns from the training columns, and forecasts the test columns' rows. There is at least one column. */
export type Forecaster = (train: Float64Array[], labels: Float64Array, test: Float64Array[]) => Float64Array;

export function isModel(value: unknown): value is Model {
  return isRecord(value) && typeof value.fit === "function" && typeof value.predict === "function";
}

/** Least squares on standardized columns, plus `alpha` times the squared coefficients. The intercept is free. */
export function ridge(alpha: number): Forecaster {
  return (train, labels, test) => {
    const { length } = labels;
    const scales = train.map(learnStandardScale);
    // The penalty is one more row for each column, with a label of 0.
    const extended = (values: Float64Array, center: number, scale: number): Float64Array => {
      const column = new Float64Array(length + train.length);
      for (let row = 0; row < length; row++) column[row] = (values[row] - center) / scale;
      return column;
    };
    const columns = train.map((values, at) => extended(values, scales[at].mean, scales[at].std));
    for (const [at, column] of columns.entries()) column[length + at] = Math.sqrt(alpha);
    const level = mean(labels);
    const { coefficients } = solveReduced(reduceRegression(columns, extended(labels, level, 1)));

    const forecasts = new Float64Array(test[0].length).fill(level);
    for (const [at, column] of test.entries()) {
      const slope = coefficients[at] / scales[at].std;
      for (let row = 0; row < column.length; row++) forecasts[row] += slope * (column[row] - scales[at].mean);
    }
    return forecasts;
  };
}

export function fromModel(create: () => Model): Forecaster {
  return (train, labels, test) => {
    const model = create();
    if (!isModel(model)) throw badModel(`must have fit and predict, but is ${show(model)}.`);
    if (model.fit(toRows(train), [...labels]) instanceof Promise)
      throw badModel("must be synchronous, but its fit returned a promise.");
    const forecasts: unknown = model.predict(toRows(test));
    const { length } = test[0];
    if (isColumn(forecasts) && forecasts.length === length && Array.from(forecasts).every(Number.isFinite))
      return Float64Array.from(forecasts, Number);
    throw badModel(
      `must predict a finite number for each of ${length} rows, but returned ${show(forecasts)}.`,
    );
  };
}

function badModel(reason: string): NopeekError {
  return new NopeekError("USER_CODE", `the model ${reason}`);
}
