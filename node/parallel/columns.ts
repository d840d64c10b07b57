// Moves some rows of a column into a job, and a job's rows back into the whole.

import { type Cell, type Column, type RawColumn, toCell } from "../../src/frame/cells.js";
import { type Factors, factorize, labelKey } from "../../src/frame/labels.js";
import { pickNumbers, placeNumbers } from "../../src/math/pick.js";
import { BareDate } from "../../src/time/dates.js";

export type SentColumn = RawColumn | Factors | { readonly bareDates: readonly unknown[] };

/** The names of groups go once each, since copying a string for every row costs more than most steps. */
export function pickCells(cells: RawColumn, rows: Int32Array, holdsGroups: boolean): SentColumn {
  if (cells instanceof Float64Array) return pickNumbers(cells, rows);
  const picked = new Array<unknown>(rows.length);
  let isText = true;
  for (let at = 0; at < rows.length; at++) {
    const cell = cells[rows[at]];
    picked[at] = typeof cell === "string" ? cell : portable(cell);
    isText &&= typeof cell === "string" && labelKey(cell) === cell;
  }
  // On the way, an instance of a subclass becomes a plain Date.
  if (!isText && picked.some((cell) => cell instanceof BareDate)) return { bareDates: picked };
  return holdsGroups && isText ? factorize(picked) : picked;
}

export function receiveCells(sent: SentColumn): RawColumn {
  if ("bareDates" in sent)
    return sent.bareDates.map((cell) => (cell instanceof Date ? new BareDate(cell) : cell));
  if (!("codes" in sent)) return sent;
  const { codes, labels } = sent;
  const cells = new Array<unknown>(codes.length);
  for (let row = 0; row < codes.length; row++) cells[row] = labels[codes[row]];
  return cells;
}

export function scatter(part: Column, rows: Int32Array, whole: Float64Array | Cell[]): void {
  if (part instanceof Float64Array && whole instanceof Float64Array) placeNumbers(part, rows, whole);
  else for (let at = 0; at < rows.length; at++) whole[rows[at]] = part[at];
}

/** What would not survive the journey goes as the text that a step would make of it. */
function portable(cell: unknown): unknown {
  return typeof cell === "object" || typeof cell === "function" || typeof cell === "symbol"
    ? toCell(cell)
    : cell;
}
