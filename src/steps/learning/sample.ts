import { NopeekError } from "../../errors.js";
import { bucketRows } from "../../frame/labels.js";
import { EMPTY, gather } from "../../math/arrays.js";
import { indices } from "../../math/random.js";

/** The rows to learn from, in time order where `time` is set. Missing values are NaN. */
export interface Sample {
  readonly length: number;
  readonly inputs: readonly Float64Array[];
  /** Empty unless the feature `readsTarget`. */
  readonly target: Float64Array;
  /** For a target of text: the label behind each of its codes. The label of a missing value is undefined. */
  readonly classes?: readonly (string | undefined)[];
  /** Epoch milliseconds; empty unless `time` is set. */
  readonly times: Float64Array;
  /** A number for each row's group. */
  readonly groups: Int32Array;
}

/** For `learn` to throw: why these rows do not allow a fit. */
export function cannotLearn(reason: string): NopeekError {
  return new NopeekError("CANNOT_LEARN", reason);
}

/** A copy of some rows of a sample, with every infinity read as missing. */
export function pickRows(sample: Sample, rows: Int32Array): Sample {
  const groups = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) groups[at] = sample.groups[rows[at]];
  return {
    length: rows.length,
    inputs: sample.inputs.map((values) => pickValues(values, rows)),
    target: pickValues(sample.target, rows),
    classes: sample.classes,
    times: pickValues(sample.times, rows),
    groups,
  };
}

function pickValues(values: Float64Array, rows: Int32Array): Float64Array {
  if (values.length === 0) return EMPTY;
  const picked = new Float64Array(rows.length);
  gather(values, rows, 0, rows.length, picked);
  return picked;
}

/** The rows in which every input, and the target if there is one, is present. */
export function completeRows(sample: Sample): Sample {
  const columns = sample.target.length > 0 ? [...sample.inputs, sample.target] : sample.inputs;
  const isComplete = (row: number): boolean => columns.every((values) => !Number.isNaN(values[row]));
  return pickRows(sample, indices(sample.length).filter(isComplete));
}

/** Each group's part of a sample, with the positions of its rows in the whole. */
export function splitByGroup(sample: Sample): { part: Sample; rows: Int32Array }[] {
  const groupCount = sample.groups.reduce((most, code) => Math.max(most, code + 1), 0);
  const { order, bounds } = bucketRows(sample.groups, groupCount);
  const rowsOfGroups = Array.from({ length: groupCount }, (_, code) =>
    order.subarray(bounds[code], bounds[code + 1]),
  );
  return rowsOfGroups
    .filter((rows) => rows.length > 0)
    .map((rows) => ({ part: pickRows(sample, rows), rows }));
}
