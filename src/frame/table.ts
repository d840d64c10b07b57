import { toInstant } from "../time/instant.js";
import { type Column, type RawColumn, toNumbers } from "./cells.js";
import { missingColumn } from "./patterns.js";

/** The labels of a frame's rows. */
export type Index = readonly (string | number)[];

/** The engine's view of one call's data. It borrows the caller's columns, and converts each at most once. */
export class Table {
  constructor(
    readonly length: number,
    private readonly columns: Map<string, RawColumn>,
    readonly index?: Index,
    private readonly own: WeakMap<RawColumn, Column> = new WeakMap(),
    private readonly converted: WeakMap<RawColumn, Float64Array> = new WeakMap(),
  ) {}

  get names(): string[] {
    return [...this.columns.keys()];
  }

  has(name: string): boolean {
    return this.columns.has(name);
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

  times(name: string): Float64Array {
    const cells = this.raw(name);
    const times = new Float64Array(this.length);
    for (let row = 0; row < times.length; row++) {
      const isRepeat = row > 0 && cells[row] === cells[row - 1];
      times[row] = isRepeat ? times[row - 1] : toInstant(cells[row], name, row);
    }
    return times;
  }

  /** A column that the engine made, and that a frame may therefore keep without a copy. */
  made(name: string): Column | undefined {
    return this.own.get(this.raw(name));
  }

  /** A table with further columns, by default the engine's own. This one stays as it is. */
  extend(columns: ReadonlyMap<string, Column>, areOwn = true): Table {
    if (areOwn) for (const column of columns.values()) this.own.set(column, column);
    return this.withColumns([...this.columns, ...columns]);
  }

  without(names: readonly string[]): Table {
    const dropped = new Set(names);
    return this.withColumns([...this.columns].filter(([name]) => !dropped.has(name)));
  }

  private withColumns(columns: Iterable<[string, RawColumn]>): Table {
    return new Table(this.length, new Map(columns), this.index, this.own, this.converted);
  }
}
