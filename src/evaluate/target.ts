import { NopeekError } from "../errors.js";
import { type Cell, isMissing, type RawColumn, toCell } from "../frame/cells.js";
import { factorize, recode } from "../frame/labels.js";
import type { Table } from "../frame/table.js";
import { finiteOrNaN } from "../math/arrays.js";
import { choice } from "../options/option.js";

/** More classes than this, with under two rows each, are a quantity or a key. */
const MOST_THIN_CLASSES = 20;

export const TASK_OPTION = choice("What kind of target it is.", ["regression", "classification"], {
  optional: true,
});

export type Task = "regression" | "classification";

/** A column of labels as a model takes it. */
export interface Target {
  /** The values, or each class's position in `classes`. NaN where there is no label. */
  readonly labels: Float64Array;
  /** In ascending order; undefined for regression. */
  readonly classes: readonly Cell[] | undefined;
}

/** Text and booleans are classes. Among numbers, stray text is an error. */
export function readTarget(table: Table, column: string, task: Task | undefined): Target {
  const cells = table.raw(column);
  if ((task ?? taskOf(cells)) === "regression")
    return { labels: table.numbers(column).map(finiteOrNaN), classes: undefined };

  const factors = factorize(cells);
  const firstCells: Cell[] = [];
  for (const [row, code] of factors.codes.entries()) firstCells[code] ??= toCell(cells[row]);
  const classes = firstCells.filter((cell) => cell !== null).sort(ascending);
  const positions = new Map<Cell, number>(classes.map((cell, position) => [cell, position]));
  const labels = recode(factors, (_, code) => positions.get(firstCells[code]) ?? Number.NaN);
  const labelled = labels.filter(Number.isFinite).length;
  if (classes.length > Math.max(MOST_THIN_CLASSES, labelled / 2)) {
    const reason = `${labelled} labels have ${classes.length} distinct values, too many for classes. If they are quantities, give them as numbers for regression.`;
    throw new NopeekError("INVALID_DATA", reason, { column });
  }
  return { labels, classes };
}

function taskOf(cells: RawColumn): Task {
  if (cells instanceof Float64Array) return "regression";
  const present = Array.from(cells).filter((cell) => !isMissing(cell));
  const isClass = (cell: unknown): boolean => typeof cell === "string" || typeof cell === "boolean";
  return present.length > 0 && present.every(isClass) ? "classification" : "regression";
}

function ascending(a: Cell, b: Cell): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  return String(a) < String(b) ? -1 : 1;
}
