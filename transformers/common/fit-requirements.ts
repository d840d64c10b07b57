import { cannotLearn, completeRows, type Sample } from "../../src/authoring.js";

/** The rows without a missing value, of which learning needs `fewest`. */
export function requireCompleteRows(sample: Sample, fewest: number): Sample {
  const complete = completeRows(sample);
  requireRowCount(complete.length, fewest);
  return complete;
}

export function requireRowCount(complete: number, fewest: number): void {
  if (complete >= fewest) return;
  const rows = fewest === 1 ? "1 fit row" : `${fewest} fit rows`;
  throw cannotLearn(`it needs at least ${rows} without a missing value, but has ${complete}.`);
}

/** For an option that cannot exceed the number of columns. */
export function requireColumns(option: string, wanted: number, columns: number): void {
  if (wanted > columns) throw cannotLearn(`"${option}" is ${wanted}, but there are only ${columns} columns.`);
}
