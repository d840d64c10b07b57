import { type Cell, type Column, isMissing } from "../frame/cells.js";
import type { Frame } from "../frame/frame.js";
import { toLabel } from "../frame/labels.js";
import { median } from "../math/statistics.js";
import { NO_ROW } from "./alignment.js";

export interface Change {
  readonly column: string;
  /** In the first output. */
  readonly row: number;
  readonly value: Cell;
  readonly changedTo: Cell;
}

/** One output, with which others are compared. */
export class Comparison {
  /** A value near 0 carries the rounding of the column's usual ones. */
  private readonly usualSizes: number[];

  constructor(
    private readonly output: Frame,
    private readonly names: readonly string[],
    private readonly tolerance: number,
  ) {
    this.usualSizes = names.map((name) => usualSize(output.column(name)));
  }

  /** Each column's first change among the rows. `places` has their rows in `other`; what is absent is missing. */
  changes(other: Frame, rows: Int32Array, places: Int32Array): Change[] {
    const present = new Set(other.names);
    return this.names.flatMap((column, position) => {
      const before = this.output.column(column);
      const after = present.has(column) ? other.column(column) : [];
      const areNumbers = before instanceof Float64Array && after instanceof Float64Array;
      for (const row of areNumbers ? unequalRows(before, after, rows, places) : rows) {
        const value = before[row];
        const changedTo = places[row] === NO_ROW ? null : (after[places[row]] ?? null);
        if (value !== changedTo && this.differ(value, changedTo, this.usualSizes[position]))
          return [{ column, row, value, changedTo }];
      }
      return [];
    });
  }

  private differ(a: Cell, b: Cell, usual: number): boolean {
    if (isMissing(a) || isMissing(b)) return isMissing(a) !== isMissing(b);
    if (typeof a !== "number" || typeof b !== "number") return toLabel(a) !== toLabel(b);
    return Math.abs(a - b) > this.tolerance * Math.max(Math.abs(a), Math.abs(b), usual);
  }
}

/** Nearly all rows are equal, and a loop over numbers alone passes them by without boxing any. */
function unequalRows(
  before: Float64Array,
  after: Float64Array,
  rows: Int32Array,
  places: Int32Array,
): number[] {
  const unequal: number[] = [];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    if (places[row] === NO_ROW || before[row] !== after[places[row]]) unequal.push(row);
  }
  return unequal;
}

function usualSize(column: Column): number {
  return column instanceof Float64Array ? median(column.filter(Number.isFinite).map(Math.abs)) || 0 : 0;
}
