import { BareDate, DAY, showDate } from "../time/dates.js";
import { toCell } from "./cells.js";
import type { Table } from "./table.js";

export type PlainColumns = Record<string, (number | string | boolean | null)[]>;

/** A copy of a table that JSON can hold. Dates become ISO text. */
export function toPlainColumns(table: Table): PlainColumns {
  const toPlain = (raw: unknown): number | string | boolean | null => {
    const cell = toCell(raw);
    if (cell instanceof BareDate) return showDate(cell.getTime() / DAY);
    return cell instanceof Date ? cell.toJSON() : cell;
  };
  return Object.fromEntries(table.names.map((name) => [name, Array.from(table.raw(name), toPlain)]));
}
