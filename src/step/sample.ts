import { NopeekError } from "../errors.js";
import type { Schedule } from "../feature/groups.js";
import { partition } from "../frame/labels.js";
import { allFinite, copyRange, EMPTY } from "../kernels/block.js";
import { indices } from "../math/random.js";
import type { Sample } from "./definition.js";

/** For `learn` to throw: why these rows do not allow a fit. */
export function cannotLearn(reason: string): NopeekError {
  return new NopeekError("CANNOT_LEARN", reason);
}

/** The input rows in the order in which learning sees them: by time, ties in arrival order. */
export function learningOrder({ times }: Schedule, length: number): Int32Array {
  const order = indices(length);
  const isSorted = !times || times.every((time, row) => row === 0 || time >= times[row - 1]);
  return isSorted ? order : order.sort((a, b) => times[a] - times[b] || a - b);
}

/** A copy of some rows of a sample, with every infinity read as missing. */
export function pickRows(sample: Sample, rows: Int32Array): Sample {
  const groups = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) groups[at] = sample.groups[rows[at]];
  return {
    length: rows.length,
    inputs: sample.inputs.map((values) => pickValues(values, rows)),
    target: pickValues(sample.target, rows),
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

/** Copies `count` values from position `from` of an order (or of the source itself), infinities as NaN. Says if all are present. */
export function gather(
  source: Float64Array,
  order: Int32Array | undefined,
  from: number,
  count: number,
  target: Float64Array,
): boolean {
  if (order) for (let row = 0; row < count; row++) target[row] = source[order[from + row]];
  else copyRange(source, from, count, target, 0);
  if (allFinite(target, 0, count)) return true;
  for (let row = 0; row < count; row++) target[row] = finiteOrNaN(target[row]);
  return false;
}

export function finiteOrNaN(value: number): number {
  return Number.isFinite(value) ? value : Number.NaN;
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
  const { order, bounds } = partition(sample.groups, groupCount);
  const rowsOfGroups = Array.from({ length: groupCount }, (_, code) =>
    order.subarray(bounds[code], bounds[code + 1]),
  );
  return rowsOfGroups
    .filter((rows) => rows.length > 0)
    .map((rows) => ({ part: pickRows(sample, rows), rows }));
}
