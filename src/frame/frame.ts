import { NopeekError } from "../errors.js";
import { setOwn } from "../records.js";
import { listNames } from "../wording.js";
import { type Cell, type Column, copyColumn, toNumbers } from "./cells.js";
import type { ArrowLike, DanfoLike } from "./foreign.js";
import type { Marks } from "./marks.js";
import { expandNames, missingColumn } from "./patterns.js";
import { printHtml, printText } from "./print.js";
import { readTable } from "./read.js";
import { type Index, Table } from "./table.js";

/** One row, by column name. */
export type Row = Record<string, Cell>;

/** Every kind of input. An array of numbers is the column `value`. */
export type Data =
  | Frame
  | DanfoLike
  | ArrowLike
  | readonly object[]
  | ArrayLike<number | bigint | null | undefined>
  // Text is array-like too, but is no column.
  | Readonly<Record<string, ArrayLike<unknown> & object>>;

/** Named columns of equal length: what every feature returns. */
export class Frame {
  readonly length: number;
  readonly names: readonly string[];
  /** The row labels of the input, if it had any. */
  readonly index: Index | undefined;
  private columns: ReadonlyMap<string, Column>;
  #marks: Marks;
  #isShared = false;

  private constructor(
    length: number,
    columns: ReadonlyMap<string, Column>,
    index: Index | undefined,
    marks: Marks,
  ) {
    this.#marks = marks;
    this.length = length;
    this.names = Object.freeze([...columns.keys()]);
    this.index = index;
    this.columns = columns;
  }

  /** A frame with its own copy of the data. A frame is returned as it is. */
  static from(data: Data): Frame {
    if (data instanceof Frame) return data;
    const table = readTable(data);
    return Frame.over(table, new Map(table.names.map((name) => [name, copyColumn(table.raw(name), name)])));
  }

  /** @internal Columns that belong to the rows of a table, taken without a copy. */
  static over(table: Table, columns: ReadonlyMap<string, Column>): Frame {
    return new Frame(table.length, columns, table.index, table.marks);
  }

  /** @internal Takes over another result of the same shape. Its arrays of numbers stay the same objects. */
  overwrite(table: Table, columns: ReadonlyMap<string, Column>): this {
    const names = [...columns.keys()];
    if (table.length !== this.length || JSON.stringify(names) !== JSON.stringify(this.names)) {
      const shape = (length: number, all: readonly string[]): string => `${length} rows of ${listNames(all)}`;
      const reason = `"into" has ${shape(this.length, this.names)}, but the result has ${shape(table.length, names)}.`;
      throw new NopeekError("INVALID_CALL", reason);
    }
    const fill = (old: Column, column: Column): Column => {
      if (old === column || !(old instanceof Float64Array && column instanceof Float64Array)) return column;
      old.set(column);
      return old;
    };
    this.columns = new Map([...columns].map(([name, column]) => [name, fill(this.column(name), column)]));
    this.#marks = table.marks;
    return Object.assign(this, { index: table.index });
  }

  /** @internal */
  find(name: string): Column | undefined {
    return this.columns.get(name);
  }

  /** @internal Says that nobody will change its columns, so that an output may hold them without a copy. */
  share(): this {
    this.#isShared = true;
    return this;
  }

  /** @internal */
  get isShared(): boolean {
    return this.#isShared;
  }

  /** @internal */
  get marks(): Marks {
    return this.#marks;
  }

  /** The columns that are not known at their row's time: targets, and what was computed from them too early. */
  get labelColumns(): string[] {
    return this.names.filter((name) => this.#marks.labels.has(name));
  }

  /** The frame's own array for a column: a `Float64Array` for numbers. */
  column(name: string): Column {
    const column = this.columns.get(name);
    if (column) return column;
    throw missingColumn(name, this.names);
  }

  /** `column`, typed as numbers. Throws if it holds text. */
  numbers(name: string): Float64Array {
    return toNumbers(this.column(name), name);
  }

  /** The columns that the names and `*` patterns choose, in that order. */
  select(...names: readonly (string | readonly string[])[]): Frame {
    const chosen = expandNames(names.flat(), this.names);
    return new Frame(
      this.length,
      new Map(chosen.map((name) => [name, this.column(name)])),
      this.index,
      this.#marks,
    );
  }

  /** A copy of the rows from `start` up to `end`. Negative positions count from the last row. */
  slice(start?: number, end?: number): Frame {
    const columns = new Map(this.names.map((name) => [name, this.column(name).slice(start, end)]));
    const [anyColumn = new Uint8Array(this.length).slice(start, end)] = columns.values();
    return new Frame(anyColumn.length, columns, this.index?.slice(start, end), this.#marks);
  }

  toRows(): Row[] {
    const rows = Array.from({ length: this.length }, (): Row => ({}));
    for (const [name, column] of this.columns) {
      for (let row = 0; row < rows.length; row++) setOwn(rows[row], name, column[row]);
    }
    return rows;
  }

  toColumns(): Record<string, Column> {
    return Object.fromEntries(this.columns);
  }

  /** One array of numbers for each row. Throws if a column holds text; `select` the others first. */
  toMatrix(): number[][] {
    const columns = this.names.map((name) => this.numbers(name));
    return Array.from({ length: this.length }, (_, row) => columns.map((column) => column[row]));
  }

  toString(): string {
    return printText(this);
  }

  /** @internal Node's and Deno's consoles call this. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return printText(this);
  }

  /** @internal Jupyter's Deno kernel calls this. */
  [Symbol.for("Jupyter.display")](): Record<string, string> {
    return { "text/plain": printText(this), "text/html": printHtml(this) };
  }
}

export function toTable(data: unknown): Table {
  if (!(data instanceof Frame)) return readTable(data);
  const columns = new Map(data.names.map((name) => [name, data.column(name)]));
  const table = new Table(data.length, columns, data.index, undefined, data.marks);
  if (data.isShared) table.adopt(columns.values());
  return table;
}
