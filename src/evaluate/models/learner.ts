/** At least one column, all of one length. NaN is a missing value. */
export type Columns = readonly Float64Array[];

/** A fitted model: a value for each row of the columns, which come in the order of the training columns. */
export type Regressor = (columns: Columns) => Float64Array;

/** A fitted model: for each class, its probability in each row. */
export type Classifier = (columns: Columns) => Float64Array[];

/** A built-in model. Fitting needs at least one row and no missing label, and leaves its arguments as they are. */
export interface Learner {
  fitRegressor(columns: Columns, labels: Float64Array): Regressor;
  /** Each code is a whole number from 0 to `classCount - 1`. A class need not occur. */
  fitClassifier(columns: Columns, codes: Float64Array, classCount: number): Classifier;
}
