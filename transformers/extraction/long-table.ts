// Reads the data of `extractFeatures` and `seriesToRows` as a long table, with one row for each point.

import {
  type Data,
  holdsOnlyNumbers,
  isNumeric,
  matches,
  Table,
  toNumbers,
  toTable,
} from "../../src/authoring.js";
import { NopeekError, renumberRow } from "../../src/errors.js";
import { show } from "../../src/wording.js";

type Values = ArrayLike<number | null | undefined>;

/** A long table, or a list of series: each is its values, or a list with the values of each channel. */
export type SeriesData = Data | readonly Values[] | readonly (readonly Values[])[] | readonly object[];

export interface LongTable {
  readonly table: Table;
  /** Where each row of the input was a whole series: the input row of each point. */
  readonly owners?: Int32Array;
  /** The rows that only stand for an empty series. */
  readonly placeholders?: ReadonlySet<number>;
}

interface Roles {
  /** The names and patterns of the id, the time and the kept columns. */
  readonly keys: readonly string[];
  readonly columns: readonly string[];
  /** Whether, without `columns`, a column of numbers is read in preference to one of arrays. */
  readonly prefersNumbers: boolean;
}

function isList(cell: unknown): cell is ArrayLike<unknown> {
  return Array.isArray(cell) || (ArrayBuffer.isView(cell) && "length" in cell);
}

/** Runs work on the long form of the data. An error names the row of the input. */
export function withLongTable<Result>(
  data: SeriesData,
  roles: Roles,
  work: (long: LongTable) => Result,
): Result {
  // toTable checks what it is given.
  const given = Array.isArray(data) && isList(data[0]) ? tableOfSeries(data) : toTable(data as Data);
  const nested = nestedColumns(given, roles);
  if (nested.length === 0) return work({ table: given });
  const long = unnest(given, nested, roles);
  try {
    return work(long);
  } catch (error) {
    throw renumberRow(error, (row) => long.owners[row]);
  }
}

/** One row for each series, whose cells are its channels: `value`, or `value_1`, `value_2`, … */
function tableOfSeries(list: readonly unknown[]): Table {
  const [first] = list;
  if (!isList(first) || !isList(first[0])) return new Table(list.length, new Map([["value", list]]));
  const series = list.map((channels, row) => {
    if (isList(channels) && channels.length === first.length) return channels;
    throw new NopeekError("INVALID_DATA", `expected ${first.length} channels, as in the first series.`, {
      row,
    });
  });
  const columns = Array.from(first, (_, at) => [`value_${at + 1}`, series.map((own) => own[at])] as const);
  return new Table(list.length, new Map(columns));
}

/** The columns whose cells are whole series, if those are what is to be read. */
function nestedColumns(table: Table, { keys, columns, prefersNumbers }: Roles): string[] {
  const isKey = (name: string): boolean => keys.some((key) => matches(key, name));
  const holdsLists = (name: string): boolean =>
    isList(Array.prototype.find.call(table.raw(name), (cell) => cell !== null && cell !== undefined));
  const candidates = table.names.filter(
    (name) => !isKey(name) && (columns.length === 0 || columns.some((wanted) => matches(wanted, name))),
  );
  const lists = candidates.filter(holdsLists);
  if (lists.length === 0) return [];
  const hasNumbers = candidates.some((name) => !lists.includes(name) && isNumeric(table.raw(name)));
  const startsWithNumbers = (name: string): boolean => {
    const [cell] = Array.prototype.filter.call(table.raw(name), isList);
    return holdsOnlyNumbers(cell);
  };
  const nested = hasNumbers ? lists.filter(startsWithNumbers) : lists;
  if (nested.length === 0 || (hasNumbers && prefersNumbers)) return [];
  // The times may be a list for each series too.
  return [...nested, ...keys.filter((name) => table.has(name) && holdsLists(name))];
}

function unnest(table: Table, nested: readonly string[], { keys }: Roles): Required<LongTable> {
  const lists = nested.map((column) => listsIn(table, column));
  // An empty series keeps its place as one missing value.
  const starts = [0];
  const placeholders = new Set<number>();
  for (let row = 0; row < table.length; row++) {
    const { length } = lists[0][row];
    const odd = lists.findIndex((cells) => cells[row].length !== length);
    if (odd >= 0) {
      const reason = `it has ${lists[odd][row].length} values, but "${nested[0]}" has ${length}. Give them one length.`;
      throw new NopeekError("INVALID_DATA", reason, { column: nested[odd], row });
    }
    if (length === 0) placeholders.add(starts[row]);
    starts.push(starts[row] + Math.max(1, length));
  }
  const owners = new Int32Array(starts[table.length]);
  for (let row = 0; row < table.length; row++) owners.fill(row, starts[row], starts[row + 1]);
  const columns = new Map<string, ArrayLike<unknown>>();
  for (const name of table.names.filter((own) => keys.some((key) => matches(key, own)))) {
    const cells = table.raw(name);
    const repeated = new Array<unknown>(owners.length);
    for (let row = 0; row < table.length; row++) repeated.fill(cells[row], starts[row], starts[row + 1]);
    columns.set(name, repeated);
  }
  for (const [at, name] of nested.entries()) columns.set(name, joined(lists[at], starts));
  return { table: new Table(owners.length, columns), owners, placeholders };
}

function joined(lists: readonly ArrayLike<unknown>[], starts: readonly number[]): ArrayLike<unknown> {
  const length = starts[lists.length];
  const cells = lists.every(holdsOnlyNumbers) ? new Float64Array(length) : new Array<unknown>(length);
  cells.fill(Number.NaN);
  for (const [row, list] of lists.entries()) {
    if (cells instanceof Float64Array) cells.set(toNumbers(list, "value"), starts[row]);
    else for (let at = 0; at < list.length; at++) cells[starts[row] + at] = list[at];
  }
  return cells;
}

function listsIn(table: Table, column: string): ArrayLike<unknown>[] {
  return Array.from(table.raw(column), (cell, row) => {
    if (isList(cell)) return cell;
    throw new NopeekError("INVALID_DATA", `expected the values of a series, but got ${show(cell)}.`, {
      column,
      row,
    });
  });
}
