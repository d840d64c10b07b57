import type * as v from "valibot";
import { COLUMN_OPTIONS, Frame, NO_MARKS, option, parseOptions, Table } from "../../src/authoring.js";
import { locate } from "../../src/errors.js";
import { indices } from "../../src/math/random.js";
import { toList } from "../../src/records.js";
import { type LongTable, type SeriesData, withLongTable } from "./long-table.js";
import { pointName } from "./names.js";
import { segmentRows } from "./segments.js";
import {
  addColumn,
  addKeptColumns,
  idColumns,
  keysOf,
  readValues,
  SERIES_OPTIONS,
  type SeriesOptions,
  valueColumns,
} from "./series-columns.js";

export interface SeriesToRowsOptions extends SeriesOptions {
  /** Names and `*` patterns. By default every other numeric column. */
  readonly columns?: string | readonly string[];
  /** The points to write of each series, so that later data gets the same columns. By default the longest series'. */
  readonly length?: number;
  /** Whether a missing value stays in its place as NaN (the default), is left out of its series, or is an error. */
  readonly missing?: "keep" | "drop" | "error";
}

const STEP = "seriesToRows";

const OPTIONS = {
  ...SERIES_OPTIONS,
  ...COLUMN_OPTIONS,
  length: option.count("", { optional: true }),
  missing: option.choice("", ["keep", "drop", "error"], { default: "keep" }),
} satisfies Record<keyof SeriesToRowsOptions, v.GenericSchema>;

/**
 * One row for each series, in order of first appearance, as `MiniRocket` reads them. The points of a column `x`
 * become `x__t0`, `x__t1`, … in time order, after the ids and the kept columns. A shorter series ends in NaN. The
 * times only order the points, which are taken as evenly spaced.
 */
export function seriesToRows(data: SeriesData, options?: SeriesToRowsOptions): Frame {
  try {
    const parsed = parseOptions(OPTIONS, options, STEP);
    const roles = { keys: keysOf(parsed), columns: toList(parsed.columns), prefersNumbers: false };
    return withLongTable(data, roles, (long) => widen(long, parsed));
  } catch (error) {
    throw locate(error, { step: STEP });
  }
}

function widen(long: LongTable, options: SeriesToRowsOptions): Frame {
  const { table } = long;
  const rows = segmentRows(long, toList(options.id), options.time, undefined);
  const { segments } = rows;
  const result = idColumns(table, rows, options);
  addKeptColumns(result, table, rows, options);
  const columns = valueColumns(table, toList(options.columns), options);
  const channels = columns.map((column) => readValues(long, column, rows, options));
  // A point is dropped from all columns at once, so that they stay aligned.
  const isKept = (at: number): boolean =>
    options.missing !== "drop" || channels.every((values) => !Number.isNaN(values[at]));
  const all = indices(table.length);
  const series = segments.map(({ from, to }) => all.subarray(from, to).filter(isKept));
  const length = options.length ?? series.reduce((longest, own) => Math.max(longest, own.length), 0);
  for (const [channel, values] of channels.entries()) {
    for (let position = 0; position < length; position++) {
      const points = addColumn(
        result,
        pointName(columns[channel], position),
        new Float64Array(series.length),
      );
      for (let row = 0; row < points.length; row++) {
        points[row] = position < series[row].length ? values[series[row][position]] : Number.NaN;
      }
    }
  }
  const ids = toList(options.id);
  return Frame.over(new Table(segments.length, new Map()).marked({ ...NO_MARKS, groupBy: ids, ids }), result);
}
