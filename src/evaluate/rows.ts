import { renumberRow } from "../errors.js";
import { copyColumn } from "../frame/cells.js";
import { Frame, toTable } from "../frame/frame.js";

/** A copy of some rows, with their index. */
export function takeRows(frame: Frame, rows: Int32Array): Frame {
  const table = toTable(frame).take(rows);
  const isText = (name: string): boolean => !(frame.column(name) instanceof Float64Array);
  const columns = frame.names.map((name) => [name, copyColumn(table.raw(name), name, isText(name))] as const);
  return Frame.over(table, new Map(columns));
}

/** Runs work on some rows of the data, so that an error names the row that the caller knows. */
export function withDataRows<Result>(rows: Int32Array, work: () => Result): Result {
  try {
    return work();
  } catch (thrown) {
    throw renumberRow(thrown, (row) => rows[row]);
  }
}
