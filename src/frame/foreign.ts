// Other libraries' tables are recognised by their shape, so that neither library is a dependency.
import { BareDate, DAY } from "../time/dates.js";
import { ArrowId, type ChunkedVector, storedTypeOf, storedValues } from "./arrow.js";
import type { RawColumn } from "./cells.js";
import { bytesText, decimalCell, splitSeconds } from "./stored.js";
import type { Index } from "./table.js";

/** The part of a danfo.js `DataFrame` or `Series` that is read. */
export interface DanfoLike {
  readonly columns: readonly string[];
  readonly index: Index;
  readonly values: readonly unknown[];
  readonly $isSeries: boolean;
}

interface ArrowVector extends Iterable<unknown> {
  readonly nullCount: number;
  readonly type: { readonly typeId: number; readonly scale?: number };
  toArray(): unknown;
}

/** The part of an Arrow `Table` that is read. */
export interface ArrowLike {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
  getChildAt(index: number): ArrowVector | null;
}

export type NamedColumns = [name: string, cells: RawColumn][];

const UNNAMED_SERIES = "0";

export function isDanfo(data: object): data is DanfoLike {
  return "$isSeries" in data && typeof data.$isSeries === "boolean" && "index" in data;
}

/** danfo.js makes each column a property of its frame, so a column named "index" or "values" hides the real one. */
function ownPart<Name extends "columns" | "index" | "values">(data: DanfoLike, name: Name): DanfoLike[Name] {
  return Reflect.get(Object.getPrototypeOf(data) ?? {}, name, data) ?? data[name];
}

export function danfoIndex(data: DanfoLike): Index {
  return [...ownPart(data, "index")];
}

export function danfoColumns(data: DanfoLike): NamedColumns {
  const [columns, values] = [ownPart(data, "columns"), ownPart(data, "values")];
  if (data.$isSeries)
    return [[String(columns[0] ?? UNNAMED_SERIES) === UNNAMED_SERIES ? "value" : columns[0], values]];
  return columns.map((name, position) => [
    String(name),
    values.map((row) => (Array.isArray(row) ? row[position] : row)),
  ]);
}

export function isArrow(data: object): data is ArrowLike {
  return "getChildAt" in data && typeof data.getChildAt === "function" && "schema" in data;
}

export function arrowColumns(table: ArrowLike): NamedColumns {
  return table.schema.fields.map(({ name }, position) => {
    const vector = table.getChildAt(position);
    return [name, vector ? arrowCells(vector) : []];
  });
}

function arrowCells(vector: ArrowVector): RawColumn {
  const { typeId, scale = 0 } = vector.type;
  if (typeId === ArrowId.float && vector.nullCount === 0) {
    const values = vector.toArray();
    if (values instanceof Float64Array || values instanceof Float32Array) return values;
  }
  const exact = isChunked(vector) ? exactCells(vector) : undefined;
  if (exact) return exact;
  return Array.from(vector, (cell) => {
    if (cell === null) return null;
    if (typeId === ArrowId.date || typeId === ArrowId.timestamp) return new Date(Number(cell));
    return typeId === ArrowId.decimal ? Number(`${cell}e${-scale}`) : cell;
  });
}

/** Whether it comes from apache-arrow itself. Of any other library's vector, only the cells are read. */
function isChunked(vector: ArrowVector): vector is ArrowVector & ChunkedVector {
  return "getChildAt" in vector && "data" in vector && Array.isArray(vector.data);
}

/** Undefined for a type whose cells Arrow gives as they are. */
function exactCells(vector: ChunkedVector): RawColumn | undefined {
  const type = storedTypeOf(vector.type);
  const each = <Value>(toCell: (value: Value) => unknown): unknown[] =>
    storedValues(vector).map((value) => (value === null ? null : toCell(value as Value)));
  switch (type.kind) {
    case "decimal":
      return each((digits: bigint) => decimalCell(digits, type.scale));
    case "binary":
      return each(bytesText);
    case "date":
      return each((days: number) => new BareDate(days * DAY));
    case "timestamp":
      return each((count: bigint) => timestampCell(...splitSeconds(count, type.unit)));
    default:
      return undefined;
  }
}

/** A Date, or ISO text where that would lose microseconds. */
function timestampCell(seconds: number, microseconds: number): Date | string {
  const date = new Date(1000 * seconds + Math.floor(microseconds / 1000));
  if (microseconds % 1000 === 0 || Number.isNaN(date.getTime())) return date;
  return `${date.toISOString().slice(0, -1)}${String(microseconds % 1000).padStart(3, "0")}Z`;
}
