// The columns of a long table by their part: those that are read, and those that go along with each series.

import {
  type Column,
  copyColumn,
  expandNames,
  isNumeric,
  isPattern,
  names,
  option,
  type Table,
  toLabelKey,
} from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { toList } from "../../src/records.js";
import { listNames, show } from "../../src/wording.js";
import type { LongTable } from "./long-table.js";
import { inOrder, type Segmentation } from "./segments.js";

export interface SeriesOptions {
  /** The column or columns that tell series apart. Without it, all rows are one series. */
  readonly id?: string | readonly string[];
  /** The column that orders each series. Without it, the rows are taken as they come. */
  readonly time?: string;
  /** Names and `*` patterns of columns with one value for each series, such as its label. They are copied, not read. */
  readonly keep?: string | readonly string[];
}

export const SERIES_OPTIONS = {
  id: option.custom("", "a name or a list of names", names, { optional: true }),
  time: option.text("", { optional: true }),
  keep: option.custom("", "a name, a pattern or a list of them", names, { optional: true }),
};

export function keysOf({ id, time, keep }: SeriesOptions): string[] {
  return [...toList(id), ...toList(time), ...toList(keep)];
}

/** Turns names and patterns into names. An empty array of rows has no way to name its columns. */
function expand(table: Table, wanted: readonly string[], candidates: readonly string[]): string[] {
  if (table.length === 0 && table.names.length === 0) return wanted.filter((name) => !isPattern(name));
  return expandNames(wanted, table.names, candidates);
}

function keptNames(table: Table, { id, time, keep }: SeriesOptions): string[] {
  const ids = toList(id);
  const others = table.names.filter((name) => name !== time);
  return expand(table, toList(keep), others).filter((name) => !ids.includes(name));
}

/** The columns to read: those that are `wanted`, or else every numeric one that has no other part. */
export function valueColumns(table: Table, wanted: readonly string[], options: SeriesOptions): string[] {
  const keys = new Set([...keysOf(options), ...keptNames(table, options)]);
  const numeric = table.names.filter((name) => !keys.has(name) && isNumeric(table.raw(name)));
  if (wanted.length > 0) return expand(table, wanted, numeric);
  if (numeric.length > 0 || table.length + table.names.length === 0) return numeric;
  const reason = `the data has no column of numbers to read. It has: ${listNames(table.names)}.`;
  throw new NopeekError("MISSING_COLUMN", reason);
}

/** A column in the order of the segments, with NaN for every missing value. */
export function readValues(
  { table, placeholders }: LongTable,
  column: string,
  { order }: Segmentation,
  options: SeriesOptions & { readonly missing?: string },
): Float64Array {
  const values = inOrder(table.numbers(column), order);
  const gap =
    options.missing === "error" && values.includes(Number.NaN) ? values.findIndex(Number.isNaN) : -1;
  if (gap < 0) return values;
  const row = order[gap];
  const owner = ownerOf(table, row, options);
  const reason = placeholders?.has(row)
    ? `the series${owner} is empty. Remove it, or pass missing: "drop" to keep its row.`
    : `a value${owner} is missing. Fill it, or pass missing: "drop".`;
  throw new NopeekError("INVALID_DATA", reason, { column, row });
}

/** For a message: ` of the id "a"`. */
function ownerOf(table: Table, row: number, { id }: SeriesOptions): string {
  const ids = toList(id).map((name) => show(table.raw(name)[row]));
  return ids.length > 0 ? ` of the id ${ids.join(", ")}` : "";
}

export function idColumns(
  table: Table,
  { order, segments }: Segmentation,
  { id }: SeriesOptions,
): Map<string, Column> {
  const columns = new Map<string, Column>();
  for (const name of toList(id)) {
    const cells = table.raw(name);
    const ids = segments.map(({ from }) => cells[order[from]]);
    columns.set(name, copyColumn(ids, name));
  }
  return columns;
}

/** Adds each segment's one value of the columns of `keep`. Missing cells do not count against it. */
export function addKeptColumns(
  result: Map<string, Column>,
  table: Table,
  { order, segments }: Segmentation,
  options: SeriesOptions,
): void {
  for (const column of keptNames(table, options)) {
    const cells = table.raw(column);
    const kept = segments.map(({ from, to }) => {
      let value: unknown = null;
      for (const row of order.subarray(from, to)) {
        const cell = cells[row];
        if (cell === value || toLabelKey(cell) === undefined) continue;
        value ??= cell;
        if (toLabelKey(cell) === toLabelKey(value)) continue;
        const reason = `a kept column has one value for each series, but the rows${ownerOf(table, row, options)} have ${show(value)} and ${show(cell)}. Correct it, or add the column to "id".`;
        throw new NopeekError("INVALID_DATA", reason, { column, row });
      }
      return value;
    });
    addColumn(result, column, copyColumn(kept, column));
  }
}

export function addColumn<Cells extends Column>(
  result: Map<string, Column>,
  name: string,
  cells: Cells,
): Cells {
  if (result.has(name)) {
    throw new NopeekError("NAME_COLLISION", "two columns would have this name. Rename the input.", {
      column: name,
    });
  }
  result.set(name, cells);
  return cells;
}
