// What was found out about a file. It is saved with the state, to resolve the ambiguities of a later, smaller file.
import * as v from "valibot";
import { timeZoneName } from "../../src/time/zone.js";
import { DATE_ORDERS } from "../cells/date.js";
import { STAMP_UNITS } from "../cells/stamp.js";
import { isEncoding } from "../text/decode.js";

const columnForm = v.object({
  name: v.string(),
  kind: v.picklist(["number", "text", "time", "boolean"]),
  decimal: v.optional(v.picklist([".", ","])),
  dateFormat: v.optional(v.picklist([...DATE_ORDERS, ...STAMP_UNITS])),
  hasClock: v.optional(v.boolean()),
});

export const fileForms = v.object({
  delimiter: v.optional(v.pipe(v.string(), v.length(1))),
  encoding: v.optional(v.pipe(v.string(), v.check(isEncoding))),
  timezone: v.optional(timeZoneName),
  /** Those that a file without a header was given. */
  names: v.optional(v.array(v.string())),
  timeFrom: v.optional(v.object({ columns: v.array(v.string()), clockDigits: v.optional(v.number()) })),
  missingValues: v.optional(v.array(v.string())),
  columns: v.array(columnForm),
});

export type ColumnForm = v.InferOutput<typeof columnForm>;
export type ColumnKind = ColumnForm["kind"];
export type DateFormat = NonNullable<ColumnForm["dateFormat"]>;
export type FileForms = v.InferOutput<typeof fileForms>;

/** The first forms stand. What they left open is filled in, and what a later file contradicts is open again. */
export function mergeForms(first: FileForms | undefined, later: FileForms): FileForms {
  if (!first) return later;
  const laterColumns = new Map(later.columns.map((column) => [column.name, column]));
  const columns = first.columns.map((column) => {
    const other = laterColumns.get(column.name);
    if (other?.kind !== column.kind) return column;
    const decimal =
      later.delimiter === first.delimiter ? agreed(column.decimal, other.decimal) : column.decimal;
    const dateFormat = agreed(column.dateFormat, other.dateFormat);
    return { ...column, decimal, dateFormat, hasClock: column.hasClock || other.hasClock };
  });
  return { ...first, columns };
}

function agreed<Value>(first: Value | undefined, later: Value | undefined): Value | undefined {
  if (first === undefined || later === undefined) return first ?? later;
  return first === later ? first : undefined;
}
