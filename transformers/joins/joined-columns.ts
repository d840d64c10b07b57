// What both joins do with the columns of their table.
import * as v from "valibot";
import {
  type Cell,
  type Column,
  type Data,
  expandNames,
  type Input,
  invalidOption,
  isNumeric,
  names,
  option,
  type Settings,
  type Table,
  toCell,
  toPlainColumns,
  toTable,
} from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { finiteOrNaN } from "../../src/math/arrays.js";
import { toList } from "../../src/records.js";
import { findName, type Key } from "./join-keys.js";

export const NO_ROW = -1;

/** The option holds its own plain copy, so that it can be saved. */
const anyTable: v.GenericSchema<Data> = v.pipe(
  v.custom<Data>((value) => typeof value === "object" && value !== null),
  v.transform((data) => toPlainColumns(toTable(data))),
);

export const TABLE_OPTIONS = {
  table: option.custom(
    "The table to join. A pipeline file may give its path.",
    "any kind of data that a feature takes",
    anyTable,
  ),
  columns: option.custom(
    "The table's columns to join. By default all but its time, its keys and the target.",
    "a name or a list of names",
    names,
    { optional: true },
  ),
};

export function chooseJoined(
  table: Table,
  wanted: string | readonly string[] | undefined,
  reserved: readonly (string | undefined)[],
): string[] {
  const open = table.names.filter((name) => !reserved.includes(name));
  const columns = wanted === undefined ? open : expandNames(toList(wanted), table.names, open);
  if (columns.length > 0) return columns;
  throw invalidOption('the joined table has no column to join. Give "table" its columns, even if empty.');
}

/** The keys that are not read as groups already. */
export function keyInputs(keys: readonly Key[], { groupBy }: Settings): Input[] {
  return keys.flatMap(({ data: name }): Input[] =>
    groupBy.includes(name) ? [] : [{ name, kind: "category" }],
  );
}

/** Later rows may spell a column's name in another letter case. */
export function nameIn(rows: Table, name: string): string {
  return findName(name, rows.names) ?? name;
}

/** Keeps an error in the table from being taken for one in the data. */
export function inJoinedTable<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof NopeekError)) throw error;
    const where = error.row === undefined ? "in the joined table" : `in row ${error.row} of the joined table`;
    throw new NopeekError(error.code, `${where}, ${error.reason}`, { column: error.column });
  }
}

/** The cells of a joined table. Its first rows determine which columns hold text. */
export class JoinedColumns {
  rowCount = 0;
  private readonly cells: Cell[][];
  private readonly isText: readonly boolean[];

  constructor(
    private readonly names: readonly string[],
    first: Table,
  ) {
    this.cells = names.map(() => []);
    this.isText = names.map((name) => !isNumeric(first.raw(name)));
  }

  /** Checks further rows, and changes nothing. */
  read(rows: Table): Cell[][] {
    return this.names.map((name, position) =>
      this.isText[position]
        ? Array.from(rows.raw(nameIn(rows, name)), toCell)
        : Array.from(rows.numbers(nameIn(rows, name)), finiteOrNaN),
    );
  }

  add(columns: readonly Cell[][]): void {
    for (const [position, column] of columns.entries())
      for (const cell of column) this.cells[position].push(cell);
    this.rowCount += columns[0].length;
  }

  /** The outputs, given the table's row for each row of a batch. */
  pick(matches: Int32Array, stepName: string): Map<string, Column> {
    const pickFrom = (cells: Cell[], position: number): Column =>
      this.isText[position]
        ? Array.from(matches, (row) => (row === NO_ROW ? null : cells[row]))
        : new Float64Array(matches).map((row) => (row === NO_ROW ? Number.NaN : Number(cells[row])));
    return new Map(
      this.cells.map((cells, position) => [
        `${this.names[position]}__${stepName}`,
        pickFrom(cells, position),
      ]),
    );
  }
}
