import { allFinite } from "../math/arrays.js";
import { pickNumbers } from "../math/pick.js";
import { Clock } from "../time/clock.js";
import { type Column, isMissing, type RawColumn, toNumbers } from "./cells.js";
import { ColumnSet } from "./column-set.js";
import { type Marks, NO_MARKS } from "./marks.js";
import { missingColumn } from "./patterns.js";

/** The labels of a frame's rows. */
export type Index = readonly (string | number)[];

/** The engine's view of one call's data. It borrows the caller's columns, and converts each at most once. */
export class Table {
  private readonly columns: ColumnSet;

  constructor(
    readonly length: number,
    columns: ReadonlyMap<string, RawColumn> | ColumnSet,
    readonly index?: Index,
    /** Where rows were dropped or merged: for each row, the input row that brought it out. */
    private readonly origins?: Int32Array,
    readonly marks: Marks = NO_MARKS,
    private readonly own: WeakMap<RawColumn, Column> = new WeakMap(),
    private readonly converted: WeakMap<RawColumn, Float64Array> = new WeakMap(),
  ) {
    this.columns = columns instanceof ColumnSet ? columns : ColumnSet.of(columns);
  }

  get names(): string[] {
    return this.columns.entries().map(([name]) => name);
  }

  has(name: string): boolean {
    return this.columns.get(name) !== undefined;
  }

  raw(name: string): RawColumn {
    const cells = this.columns.get(name);
    if (cells) return cells;
    // An empty array of rows has no way to name its columns.
    if (this.length === 0) return [];
    throw missingColumn(name, this.names);
  }

  numbers(name: string): Float64Array {
    const cells = this.raw(name);
    const numbers = this.converted.get(cells) ?? toNumbers(cells, name);
    this.converted.set(cells, numbers);
    return numbers;
  }

  /** From now on, `numbers` gives only NaN for this column. Its cells stay. */
  readAsMissing(name: string): void {
    this.converted.set(this.raw(name), new Float64Array(this.length).fill(Number.NaN));
  }

  /** A missing time is an error, unless it `mayBeMissing`. */
  times(name: string, mayBeMissing = false, clock = Clock.UTC): Float64Array {
    const cells = this.raw(name);
    if (clock.keepsNumbers && cells instanceof Float64Array && allFinite(cells, 0, cells.length))
      return cells;
    const times = new Float64Array(this.length);
    for (let row = 0; row < times.length; row++) {
      const isRepeat = row > 0 && cells[row] === cells[row - 1];
      if (isRepeat) times[row] = times[row - 1];
      else
        times[row] = mayBeMissing && isMissing(cells[row]) ? Number.NaN : clock.read(cells[row], name, row);
    }
    return times;
  }

  /** A column that the engine made, and that a frame may therefore keep without a copy. */
  made(name: string): Column | undefined {
    return this.own.get(this.raw(name));
  }

  /** Counts columns as the engine's own. */
  adopt(columns: Iterable<Column>): void {
    for (const column of columns) this.own.set(column, column);
  }

  /** A table with further columns, by default the engine's own. This one stays as it is. */
  extend(columns: ReadonlyMap<string, Column>, areOwn = true): Table {
    if (areOwn) this.adopt(columns.values());
    return this.withColumns(this.columns.with(columns));
  }

  without(names: readonly string[]): Table {
    if (names.length === 0) return this;
    const dropped = new Set(names);
    return this.withColumns(ColumnSet.of(this.columns.entries().filter(([name]) => !dropped.has(name))));
  }

  /** Some of the rows, with their labels. */
  take(rows: Int32Array): Table {
    const pick = (cells: RawColumn): RawColumn =>
      cells instanceof Float64Array ? pickNumbers(cells, rows) : Array.from(rows, (row) => cells[row]);
    const columns = new Map(this.columns.entries().map(([name, cells]) => [name, pick(cells)]));
    const { index } = this;
    return new Table(
      rows.length,
      columns,
      index && Array.from(rows, (row) => index[row]),
      rows.map((row) => this.originOf(row)),
      this.marks,
    );
  }

  /** New rows, each of which was brought out by the row of this table that `causes` gives. */
  replace(columns: ReadonlyMap<string, Column>, causes: Int32Array): Table {
    return new Table(
      causes.length,
      new Map(),
      undefined,
      causes.map((row) => this.originOf(row)),
    ).extend(columns);
  }

  /** The rows of this table, then those of another with the same columns. */
  concat(other: Table): Table {
    const columns = this.names.map((name): [string, RawColumn] => [
      name,
      [...Array.from(this.raw(name)), ...Array.from(other.raw(name))],
    ]);
    return new Table(this.length + other.length, new Map(columns), undefined, undefined, this.marks);
  }

  marked(marks: Marks): Table {
    return new Table(this.length, this.columns, this.index, this.origins, marks, this.own, this.converted);
  }

  originOf(row: number): number {
    return this.origins ? this.origins[row] : row;
  }

  /** The same table, as the input that origins refer to. */
  asOrigin(): Table {
    return this.origins ? this.withOrigins(undefined) : this;
  }

  /** Undoes `asOrigin` on what was made from `source`. */
  after(source: Table): Table {
    return source.origins
      ? this.withOrigins(this.origins?.map((row) => source.originOf(row)) ?? source.origins)
      : this;
  }

  private withOrigins(origins: Int32Array | undefined): Table {
    return new Table(this.length, this.columns, this.index, origins, this.marks, this.own, this.converted);
  }

  private withColumns(columns: ColumnSet): Table {
    return new Table(this.length, columns, this.index, this.origins, this.marks, this.own, this.converted);
  }
}
