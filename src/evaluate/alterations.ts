// Other futures for a table: the same rows, with other values in some of them.
import { type Column, isMissing } from "../frame/cells.js";
import { Frame, toTable } from "../frame/frame.js";
import { toLabel } from "../frame/labels.js";
import { type Random, randomIndex } from "../math/random.js";

/** Above all that the column has held, below it, or taken from other rows. */
export const ALTERATIONS = ["raise", "lower", "swap"] as const;
export type Alteration = (typeof ALTERATIONS)[number];

/** A copy of the frame in which the given rows of the named columns are altered. Text is always swapped. */
export function altered(
  frame: Frame,
  names: readonly string[],
  rows: Int32Array,
  alteration: Alteration,
  random: Random,
): Frame {
  // One donor for a whole row keeps its columns consistent, as a bar's high and low must be.
  const donors = rows.map(() => randomIndex(random, frame.length));
  const alter = (column: Column): Column => {
    if (column instanceof Float64Array && alteration !== "swap") {
      const outlier = outlierMaker(column, alteration);
      const numbers = column.slice();
      for (const row of rows) numbers[row] = outlier(random());
      return numbers;
    }
    return swapped(column, rows, donors);
  };
  const columnOf = (name: string): Column =>
    names.includes(name) ? alter(frame.column(name)) : frame.column(name).slice();
  return Frame.over(toTable(frame), new Map(frame.names.map((name) => [name, columnOf(name)])));
}

function swapped(column: Column, rows: Int32Array, donors: Int32Array): Column {
  const cells = column.slice();
  for (let at = 0; at < rows.length; at++) cells[rows[at]] = column[donors[at]];
  return cells;
}

/** Turns a draw from [0, 1) into a value outside the column's range. A positive column stays positive. */
function outlierMaker(column: Float64Array, alteration: "raise" | "lower"): (draw: number) => number {
  const [least, most] = finiteRange(column);
  const span = most - least || Math.abs(most) || 1;
  if (alteration === "raise") return (draw) => most + span * (1 + 9 * draw);
  return least > 0 ? (draw) => least * (0.1 + 0.4 * draw) : (draw) => least - span * (1 + 9 * draw);
}

function finiteRange(column: Float64Array): [number, number] {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    if (!Number.isFinite(value)) continue;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return least <= most ? [least, most] : [0, 0];
}

/** Whether a column is text or dates in rising order, and so may be what a function sorts its rows by. */
export function isSortedText(column: Column): boolean {
  if (column instanceof Float64Array || column.some((cell) => typeof cell === "boolean")) return false;
  const labels = column.filter((cell) => !isMissing(cell)).map((cell) => toLabel(cell) ?? "");
  return labels.every((label, at) => at === 0 || label >= labels[at - 1]);
}
