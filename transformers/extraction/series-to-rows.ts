import type * as v from "valibot";
import { COLUMN_OPTIONS, Frame, option, parseOptions, Table } from "../../src/authoring.js";
import { locate } from "../../src/errors.js";
import { toList } from "../../src/records.js";
import { type LongTable, type SeriesData, withLongTable } from "./long-table.js";
import { pointName } from "./names.js";
import { inOrder, segmentRows } from "./segments.js";
import {
  addColumn,
  addKeptColumns,
  idColumns,
  keysOf,
  SERIES_OPTIONS,
  type SeriesOptions,
  valueColumns,
} from "./series-columns.js";

export interface SeriesToRowsOptions extends SeriesOptions {
  /** Names and `*` patterns. By default every other numeric column. */
  readonly columns?: string | readonly string[];
  /** The points to write of each series, so that later data gets the same columns. By default the longest series'. */
  readonly length?: number;
}

const STEP = "seriesToRows";

const OPTIONS = {
  ...SERIES_OPTIONS,
  ...COLUMN_OPTIONS,
  length: option.count("", { optional: true }),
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
  const { order, segments } = rows;
  const length =
    options.length ?? segments.reduce((longest, { from, to }) => Math.max(longest, to - from), 0);
  const result = idColumns(table, rows, options);
  addKeptColumns(result, table, rows, options);
  for (const column of valueColumns(table, toList(options.columns), options)) {
    const values = inOrder(table.numbers(column), order);
    for (let position = 0; position < length; position++) {
      const points = addColumn(result, pointName(column, position), new Float64Array(segments.length));
      for (let row = 0; row < points.length; row++) {
        const { from, to } = segments[row];
        points[row] = from + position < to ? values[from + position] : Number.NaN;
      }
    }
  }
  return Frame.over(new Table(segments.length, new Map()), result);
}
