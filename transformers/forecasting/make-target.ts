import * as v from "valibot";
import {
  type Column,
  copyColumn,
  type Data,
  Frame,
  fixedDuration,
  type GivenOptions,
  invalidOption,
  option,
  type ParsedOptions,
  Partition,
  parseOptions,
  ratio,
  resolveSettings,
  SHARED_OPTIONS,
  type Table,
  toTable,
} from "../../src/authoring.js";
import { locate, NopeekError } from "../../src/errors.js";
import { finiteOrNaN } from "../../src/math/arrays.js";
import { indices } from "../../src/math/random.js";
import { fixedMilliseconds } from "../../src/time/duration.js";
import { readSeries } from "./read-series.js";

const NO_ROW = -1;

const KINDS = {
  value: (_now, later) => later,
  difference: (now, later) => later - now,
  return: (now, later) => ratio(later - now, now),
  logReturn: (now, later) => finiteOrNaN(Math.log1p(ratio(later - now, now))),
  direction: (now, later) => Math.max(0, Math.sign(later - now)),
} satisfies Record<string, (now: number, later: number) => number>;

const OPTIONS = {
  /** The series, if the data has several columns of numbers. */
  column: option.text("The series.", { optional: true }),
  /** How far ahead to read: rows of the same group, or a duration such as "5d", which needs `time`. Default 1. */
  horizon: option.custom(
    "How far ahead to read.",
    'a whole number of at least 1, or a duration in ms, s, m, h, d or w such as "5d"',
    v.union([option.count(""), fixedDuration]),
    { default: 1 },
  ),
  /** The later value itself (the default), or how it compares with this row's. `direction` is 1 for a rise, else 0. */
  kind: option.choice("What to write.", ["value", "difference", "return", "logReturn", "direction"], {
    default: "value",
  }),
  /** The name of the new column. Default "target". */
  name: option.text("The name of the new column.", { default: "target" }),
  time: SHARED_OPTIONS.time,
  groupBy: SHARED_OPTIONS.groupBy,
  allowEqualTimes: SHARED_OPTIONS.allowEqualTimes,
};

/**
 * The data with one more column: a label from the future of each row's group, to train on. Rows keep their order,
 * and those whose future is missing or lies beyond the data get NaN. A duration reads the last row within it.
 *
 * This is the only thing in the package that looks ahead, so it is no feature and cannot be a step. Name the new
 * column as a pipeline's `target`, and give the horizon as `labelDelay` to the steps that read it.
 */
export function makeTarget(data: Data, options?: GivenOptions<typeof OPTIONS>): Frame {
  try {
    const parsed = parseOptions(OPTIONS, options, "makeTarget");
    if (typeof parsed.horizon === "string" && parsed.time === undefined) {
      throw invalidOption('a "horizon" that is a duration needs "time" as well.');
    }
    const table = toTable(data);
    if (table.has(parsed.name)) {
      throw new NopeekError("NAME_COLLISION", 'the data has this column already. Set "name".', {
        column: parsed.name,
      });
    }
    const columns = new Map<string, Column>(
      table.names.map((name) => [name, copyColumn(table.raw(name), name)]),
    );
    return Frame.over(table, columns.set(parsed.name, labelRows(table, parsed)));
  } catch (error) {
    throw locate(error, { step: "makeTarget" });
  }
}

function labelRows(table: Table, options: ParsedOptions<typeof OPTIONS>): Float64Array {
  const { column, horizon, kind } = options;
  const settings = resolveSettings({ options });
  const values = readSeries(table, column, [settings.time ?? "", ...settings.groupBy]);
  const {
    bounds,
    times,
    order = indices(table.length),
  } = new Partition(settings, () => {}).admit(table, undefined, false);
  const labels = new Float64Array(table.length).fill(Number.NaN);
  const compare = KINDS[kind];
  for (let group = 0; group + 1 < bounds.length; group++) {
    const rows = order.subarray(bounds[group], bounds[group + 1]);
    const laterRows =
      times && typeof horizon === "string"
        ? rowsAfter(rows, times, fixedMilliseconds(horizon))
        : rows.subarray(Number(horizon));
    for (let at = 0; at < laterRows.length; at++) {
      if (laterRows[at] !== NO_ROW) labels[rows[at]] = compare(values[rows[at]], values[laterRows[at]]);
    }
  }
  return labels;
}

/** For each of a group's rows, its last later row within the duration. There is none if the group ends sooner. */
function rowsAfter(rows: Int32Array, times: Float64Array, duration: number): Int32Array {
  const lastTime = times[rows[rows.length - 1]];
  let ahead = 0;
  return rows.map((row) => {
    const due = times[row] + duration;
    while (ahead + 1 < rows.length && times[rows[ahead + 1]] <= due) ahead++;
    return due <= lastTime && times[rows[ahead]] > times[row] ? rows[ahead] : NO_ROW;
  });
}
