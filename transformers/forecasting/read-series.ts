import { invalidOption, isNumeric, type Table } from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { finiteOrNaN } from "../../src/math/arrays.js";
import { listNames } from "../../src/wording.js";

/** A copy of the series that a function's option `column` names, or else of the only numeric one that is not reserved. */
export function readSeries(
  table: Table,
  column: string | undefined,
  reserved: readonly string[] = [],
): Float64Array {
  return table.numbers(column ?? soleNumericColumn(table, reserved)).map(finiteOrNaN);
}

function soleNumericColumn(table: Table, reserved: readonly string[]): string {
  const names = table.names.filter((name) => !reserved.includes(name) && isNumeric(table.raw(name)));
  if (names.length === 1 || table.length === 0) return names[0] ?? "value";
  if (names.length > 1) throw invalidOption(`set the option "column" to one of ${listNames(names)}.`);
  throw new NopeekError(
    "MISSING_COLUMN",
    `the data has no column of numbers to read. It has: ${listNames(table.names)}.`,
  );
}
