import { cannotLearn, completeRows, type Sample } from "../../src/authoring.js";
import { toPlainArray } from "../../src/math/arrays.js";
import { presentValues } from "../../src/math/statistics.js";

/** The rows without a missing value, of which learning needs `fewest`. */
export function requireCompleteRows(sample: Sample, fewest: number): Sample {
  const complete = completeRows(sample);
  requireRowCount(complete.length, fewest);
  return complete;
}

export function requireRowCount(complete: number, fewest: number): void {
  if (complete >= fewest) return;
  const rows = fewest === 1 ? "1 training row" : `${fewest} training rows`;
  throw cannotLearn(`it needs at least ${rows} without a missing value, but has ${complete}.`);
}

/** For an option that cannot exceed the number of columns. */
export function requireColumns(option: string, wanted: number, columns: number): void {
  if (wanted > columns) throw cannotLearn(`"${option}" is ${wanted}, but there are only ${columns} columns.`);
}

/** The non-missing values of a column, of which there must be one. */
export function requireValues(column: Float64Array): Float64Array {
  const values = presentValues(column);
  if (values.length > 0) return values;
  throw cannotLearn(
    "no training row has a value to learn from. If an earlier step is still warming up, fit on more rows.",
  );
}

/** The same in rising order, as the plain array that simple-statistics takes. */
export function requireSortedValues(column: Float64Array): number[] {
  return toPlainArray(requireValues(column).sort());
}

/** The columns of a sample that has rows. No rows say nothing about which columns to drop. */
export function requireRows({ length, inputs }: Sample): readonly Float64Array[] {
  if (length > 0) return inputs;
  throw cannotLearn("there are no training rows to choose columns by.");
}
