import { NopeekError } from "../errors.js";
import { show } from "../wording.js";

/** One value of a table. A missing one is NaN among numbers and null elsewhere. */
export type Cell = number | string | boolean | Date | null;

/** A column of a frame: a `Float64Array` if it holds nothing but numbers. */
export type Column = Float64Array | readonly Cell[];

/** A column as the caller gave it: not yet checked, and never written to. */
export type RawColumn = ArrayLike<unknown>;

export function isMissing(cell: unknown): boolean {
  return cell === null || cell === undefined || (typeof cell === "number" && !Number.isFinite(cell));
}

function isNumber(cell: unknown): boolean {
  return typeof cell === "number" || (typeof cell === "bigint" && Number.isSafeInteger(Number(cell)));
}

/** A cell as a number: NaN if it is null or undefined, 0 or 1 if it is a boolean. Text is refused. */
export function toNumber(cell: unknown, column: string, row?: number): number {
  if (typeof cell === "number") return cell;
  if (cell === null || cell === undefined) return Number.NaN;
  if (typeof cell === "boolean" || typeof cell === "bigint") return Number(cell);
  const reason = `${show(cell)} is not a number. Correct it, or use null for a missing value.`;
  throw new NopeekError("NOT_A_NUMBER", reason, { column, row });
}

/** A column as numbers. A `Float64Array` is returned as it is. */
export function toNumbers(cells: RawColumn, column: string): Float64Array {
  if (cells instanceof Float64Array) return cells;
  const numbers = new Float64Array(cells.length);
  for (let row = 0; row < numbers.length; row++) {
    const cell = cells[row];
    numbers[row] = typeof cell === "number" ? cell : toNumber(cell, column, row);
  }
  return numbers;
}

/**
 * Whether a column is meant to hold numbers: at least half of its non-missing cells are. Stray text then
 * causes an error that names its row, where a stricter test would leave the column out in silence.
 */
export function isNumeric(cells: RawColumn): boolean {
  if (cells instanceof Float64Array) return true;
  let numbersAhead = 0;
  for (let row = 0; row < cells.length; row++) {
    if (!isMissing(cells[row])) numbersAhead += isNumber(cells[row]) ? 1 : -1;
  }
  return numbersAhead >= 0;
}

export function holdsOnlyNumbers(cells: RawColumn): boolean {
  if (cells instanceof Float64Array) return true;
  for (let row = 0; row < cells.length; row++) {
    if (!isNumber(cells[row]) && !isMissing(cells[row])) return false;
  }
  return true;
}

/** A cell of a column that is not all numbers. */
export function toCell(cell: unknown): Cell {
  if (isMissing(cell)) return null;
  if (typeof cell === "string" || typeof cell === "boolean" || cell instanceof Date) return cell;
  if (isNumber(cell)) return Number(cell);
  if (typeof cell !== "object") return String(cell);
  return JSON.stringify(cell, (_, part: unknown) => (typeof part === "bigint" ? String(part) : part));
}

/** A lone cell, in the form that `copyColumn` gives it. */
export function copyCell(cell: unknown, isText: boolean): Cell {
  if (isText) return toCell(cell);
  return typeof cell === "number" ? cell : (toCell(cell) ?? Number.NaN);
}

/** A frame's own copy of a column. `isText` keeps a column of text so in a batch that has only gaps. */
export function copyColumn(cells: RawColumn, name: string, isText = false): Column {
  if (isText || !holdsOnlyNumbers(cells)) return copyCells(cells);
  return cells instanceof Float64Array ? cells.slice() : toNumbers(cells, name);
}

// A loop, because Array.from with a function is several times as slow.
function copyCells(cells: RawColumn): Cell[] {
  const copy = new Array<Cell>(cells.length);
  for (let row = 0; row < copy.length; row++) {
    const cell = cells[row];
    copy[row] = typeof cell === "string" ? cell : toCell(cell);
  }
  return copy;
}

export function numberOrNaN(cell: Cell): number {
  return typeof cell === "number" ? cell : Number.NaN;
}
