import { type Cell, type Column, Frame } from "../../index.js";
import { type Index, Table } from "../../src/frame/table.js";
import { concatenate, totalLength } from "../../src/math/arrays.js";
import { pickNumbers } from "../../src/math/pick.js";
import { joinCells } from "../cells/cells.js";
import { concatOriginals, type Original, takeOriginals } from "../columns/originals.js";
import type { NumberRoom } from "./number-room.js";

const LINES = Symbol("lines");

/** Rows that have been read, and the lines of the file that they came from. */
export class Batch {
  constructor(
    readonly columns: ReadonlyMap<string, Column>,
    readonly lines: Float64Array,
    /** Some of the columns as they came in. */
    readonly originals: ReadonlyMap<string, Original> = new Map(),
  ) {}

  get length(): number {
    return this.lines.length;
  }

  /** There must be at least one, and all must have the same columns. */
  static concat(batches: readonly Batch[], room?: NumberRoom): Batch {
    if (batches.length === 1) return batches[0];
    const length = totalLength(batches);
    const joinNumbers = (key: string | symbol, parts: readonly Float64Array[]): Float64Array =>
      concatenate(parts, room?.take(key, length));
    const join = (name: string): Column => {
      const parts = batches.map((batch) => batch.column(name));
      const numbers = parts.filter((part) => part instanceof Float64Array);
      return numbers.length === parts.length ? joinNumbers(name, numbers) : joinCells<Cell>(parts);
    };
    const columns = new Map([...batches[0].columns.keys()].map((name) => [name, join(name)]));
    const originals = mapValues(batches[0].originals, (_, name) =>
      concatOriginals(batches.map((batch) => batch.originals.get(name) ?? [])),
    );
    return new Batch(
      columns,
      joinNumbers(
        LINES,
        batches.map(({ lines }) => lines),
      ),
      originals,
    );
  }

  column(name: string): Column {
    return this.columns.get(name) ?? [];
  }

  toTable(index?: Index): Table {
    return new Table(this.length, new Map(this.columns), index);
  }

  toFrame(index?: Index): Frame {
    return Frame.over(this.toTable(index), this.columns);
  }

  slice(start: number, end: number): Batch {
    if (start === 0 && end === this.length) return this;
    return new Batch(
      mapValues(this.columns, (column) => column.slice(start, end)),
      this.lines.slice(start, end),
      mapValues(this.originals, (original) => original.slice(start, end)),
    );
  }

  /** The rows at these positions, in this order. */
  take(rows: Int32Array): Batch {
    const pick = (column: Column): Column =>
      column instanceof Float64Array ? pickNumbers(column, rows) : Array.from(rows, (row) => column[row]);
    const originals = mapValues(this.originals, (original) => takeOriginals(original, rows));
    return new Batch(mapValues(this.columns, pick), pickNumbers(this.lines, rows), originals);
  }
}

export function mapValues<Value>(
  map: ReadonlyMap<string, Value>,
  change: (value: Value, name: string) => Value,
): Map<string, Value> {
  return new Map([...map].map(([name, value]) => [name, change(value, name)]));
}
