import { NopeekError } from "../errors.js";
import { firstRepeat, isRecord } from "../records.js";
import { show } from "../wording.js";
import type { RawColumn } from "./cells.js";
import { arrowColumns, danfoColumns, danfoIndex, isArrow, isDanfo, type NamedColumns } from "./foreign.js";
import { type Index, Table } from "./table.js";

const ACCEPTED =
  "a Frame, an object of columns, an array of row objects, an array of numbers, a danfo.js DataFrame or Series, or an Arrow Table";

export function isColumn(value: unknown): value is RawColumn {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Built-in objects that keep their content out of their keys, and would read as empty. */
export function isCollection(data: object): boolean {
  return data instanceof Map || data instanceof Set || data instanceof Promise || data instanceof Date;
}

/** Reads any kind of input but a Frame. */
export function readTable(data: unknown): Table {
  if (isColumn(data)) return readList(data);
  if (!isRecord(data) || isCollection(data)) {
    const given = isRecord(data) ? `a ${data.constructor.name}` : show(data);
    throw new NopeekError("INVALID_DATA", `the data must be ${ACCEPTED}, but is ${given}.`);
  }
  if (isDanfo(data)) return toTable(danfoColumns(data), danfoIndex(data));
  if (isArrow(data)) return toTable(arrowColumns(data));
  return toTable(Object.entries(data).map(([name, cells]) => [name, requireColumn(cells, name)]));
}

function requireColumn(cells: unknown, column: string): RawColumn {
  if (isColumn(cells)) return cells;
  const reason = `expected an array of values, but got ${show(cells)}. Pass a single row to update(), or put it in an array.`;
  throw new NopeekError("INVALID_DATA", reason, { column });
}

function readList(list: RawColumn): Table {
  if (!Array.isArray(list)) return toTable([["value", list]]);
  if (list.length === 0) return toTable([]);
  const holdsRows = typeof list.find((item) => item !== null && item !== undefined) === "object";
  return holdsRows ? readRows(list) : toTable([["value", list]]);
}

/** A key that only some rows have is a missing value in the others. */
function readRows(rows: readonly unknown[]): Table {
  const columns = new Map<string, unknown[]>();
  for (let row = 0; row < rows.length; row++) {
    const record = rows[row];
    if (!isRecord(record) || isCollection(record)) {
      const reason = `expected an object of named values, but got ${show(record)}.`;
      throw new NopeekError("INVALID_DATA", reason, { row });
    }
    for (const name of Object.keys(record)) {
      let cells = columns.get(name);
      if (!cells) {
        cells = new Array(rows.length);
        columns.set(name, cells);
      }
      cells[row] = record[name];
    }
  }
  return new Table(rows.length, columns);
}

function toTable(columns: NamedColumns, index?: Index): Table {
  const repeated = firstRepeat(columns.map(([name]) => name));
  if (repeated !== undefined) {
    throw new NopeekError("NAME_COLLISION", "two columns have this name. Rename one.", { column: repeated });
  }
  const length = columns[0]?.[1].length ?? 0;
  for (const [column, cells] of columns) {
    if (cells.length === length) continue;
    const reason = `it has ${cells.length} rows, but "${columns[0][0]}" has ${length}. Give every column the same length.`;
    throw new NopeekError("INVALID_DATA", reason, { column });
  }
  return new Table(length, new Map(columns), index);
}
