import { missingColumn } from "./patterns.js";

/** A row as the caller gave it: not yet checked, and never written to. */
export type RawRow = Readonly<Record<string, unknown>>;

/** A row's cell. An absent key is a missing column; `undefined` under a key is a missing value. */
export function cellOf(row: RawRow, column: string): unknown {
  const cell = row[column];
  if (typeof cell === "number" || typeof cell === "string" || Object.hasOwn(row, column)) return cell;
  throw missingColumn(column, Object.keys(row));
}
