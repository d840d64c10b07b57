// Other libraries' tables are recognised by their shape, so that neither library is a dependency.
import type { RawColumn } from "./cells.js";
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
const ARROW_TYPE = { float: 3, decimal: 7, date: 8, timestamp: 10 };

export function isDanfo(data: object): data is DanfoLike {
  return "$isSeries" in data && typeof data.$isSeries === "boolean" && "index" in data;
}

export function danfoColumns({ columns, values, $isSeries }: DanfoLike): NamedColumns {
  if ($isSeries)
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
  if (typeId === ARROW_TYPE.float && vector.nullCount === 0) {
    const values = vector.toArray();
    if (values instanceof Float64Array || values instanceof Float32Array) return values;
  }
  return Array.from(vector, (cell) => {
    if (cell === null) return null;
    if (typeId === ARROW_TYPE.date || typeId === ARROW_TYPE.timestamp) return new Date(Number(cell));
    return typeId === ARROW_TYPE.decimal ? Number(`${cell}e${-scale}`) : cell;
  });
}
