import * as v from "valibot";
import {
  type Column,
  checkMeasuredTimes,
  copyColumn,
  type Data,
  directWarn,
  duration,
  Frame,
  findUnsetTime,
  type GivenOptions,
  invalidOption,
  type LabelMark,
  mergeMarks,
  NO_MARKS,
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
import { firstRepeat, toList } from "../../src/records.js";
import { toDuration } from "../../src/time/duration.js";
import { readSeries } from "./read-series.js";

const NO_ROW = -1;

const KINDS = {
  value: (_now, later) => later,
  difference: (now, later) => later - now,
  return: (now, later) => ratio(later - now, now),
  logReturn: (now, later) => finiteOrNaN(Math.log1p(ratio(later - now, now))),
  direction: (now, later) => Math.max(0, Math.sign(later - now)),
} satisfies Record<string, (now: number, later: number) => number>;

const horizon = v.union([option.count(""), duration]);

const OPTIONS = {
  /** The series, if the data has several columns of numbers. */
  column: option.text("The series.", { optional: true }),
  /**
   * How far ahead to read: rows of the same group, or a duration such as "5d", which needs `time`. Default 1. A list
   * makes a column `<name>_<horizon>` for each.
   */
  horizon: option.custom(
    "How far ahead to read.",
    'a whole number of at least 1, a duration such as "5d", or a list of them',
    v.union([
      horizon,
      v.pipe(
        v.custom<readonly (number | string)[]>((list) => v.is(v.array(horizon), list)),
        v.transform((list) => [...list]),
        v.nonEmpty(),
      ),
    ]),
    { default: 1 },
  ),
  /** For a duration: reads only a row exactly that much later, and not the last one within it. Default false. */
  exact: option.flag("Reads only a row exactly the duration later.", { default: false }),
  /** The later value itself (the default), or how it compares with this row's. `direction` is 1 for a rise, else 0. */
  kind: option.choice("What to write.", ["value", "difference", "return", "logReturn", "direction"], {
    default: "value",
  }),
  /** The name of the new column. Default "target". */
  name: option.text("The name of the new column.", { default: "target" }),
  time: SHARED_OPTIONS.time,
  timeZone: SHARED_OPTIONS.timeZone,
  timeUnit: SHARED_OPTIONS.timeUnit,
  groupBy: SHARED_OPTIONS.groupBy,
  allowEqualTimes: SHARED_OPTIONS.allowEqualTimes,
  onWarning: SHARED_OPTIONS.onWarning,
};

/**
 * The data with one more column: a label from the future of each row's group, to train on. Rows keep their order,
 * and those whose future is missing or lies beyond the data get NaN. A duration reads the last row within it.
 *
 * This is the only thing in the package that looks ahead, so it is no feature and cannot be a step. The frame marks
 * the column as a label with its horizon, so pipelines and scores know from when each value is known.
 */
export function makeTarget(data: Data, options?: GivenOptions<typeof OPTIONS>): Frame {
  try {
    return withLabels(toTable(data), parseOptions(OPTIONS, options, "makeTarget"));
  } catch (error) {
    throw locate(error, { step: "makeTarget" });
  }
}

function withLabels(table: Table, options: ParsedOptions<typeof OPTIONS>): Frame {
  const settings = resolveSettings({ options });
  const { time, groupBy, clock } = settings;
  const warn = directWarn("makeTarget", settings);
  const horizons = Array.isArray(options.horizon) ? options.horizon : [options.horizon];
  const names = Array.isArray(options.horizon)
    ? horizons.map((each) => `${options.name}_${each}`)
    : [options.name];
  if (horizons.some((each) => typeof each === "string")) {
    if (time === undefined) throw invalidOption('a "horizon" that is a duration needs "time" as well.');
    checkMeasuredTimes(table, time, clock, warn);
  } else if (options.exact) throw invalidOption('"exact" is for a "horizon" that is a duration.');
  if (firstRepeat(names) !== undefined) throw invalidOption('"horizon" lists one value twice.');
  const taken = names.find((name) => table.has(name));
  if (taken !== undefined)
    throw new NopeekError("NAME_COLLISION", 'the data has this column already. Set "name".', {
      column: taken,
    });

  const values = readSeries(table, options.column, [...toList(time), ...groupBy, ...table.marks.targets]);
  const {
    bounds,
    times,
    order = indices(table.length),
  } = new Partition(settings, () => {}).admit(table, undefined, false);
  const unordered = time === undefined && findUnsetTime(table, settings, "labels can come from the past");
  if (unordered) warn(unordered);
  const compare = KINDS[options.kind];
  const labelsAt = (ahead: number | string): Float64Array => {
    const labels = new Float64Array(table.length).fill(Number.NaN);
    const dueTimes =
      times && typeof ahead === "string" ? clock.shiftAll(times, toDuration(ahead)) : undefined;
    for (let group = 0; group + 1 < bounds.length; group++) {
      const rows = order.subarray(bounds[group], bounds[group + 1]);
      const laterRows =
        times && dueTimes ? rowsAfter(rows, times, dueTimes, options.exact) : rows.subarray(Number(ahead));
      for (let at = 0; at < laterRows.length; at++) {
        if (laterRows[at] !== NO_ROW) labels[rows[at]] = compare(values[rows[at]], values[laterRows[at]]);
      }
    }
    return labels;
  };

  const columns = new Map<string, Column>(
    table.names.map((name) => [name, copyColumn(table.raw(name), name)]),
  );
  const labels = new Map<string, LabelMark>();
  // A label of a label is known later by both their delays.
  const sourceDelay = table.marks.labels.get(options.column ?? "")?.delay;
  for (const [at, ahead] of horizons.entries()) {
    columns.set(names[at], labelsAt(ahead));
    const delay = typeof ahead === "number" && typeof sourceDelay === "number" ? ahead + sourceDelay : ahead;
    labels.set(names[at], { delay, groupBy });
  }
  const targets = [...table.marks.targets, ...names];
  const marks = { ...NO_MARKS, labels, targets, times: toList(time), groupBy };
  return Frame.over(table.marked(mergeMarks(table.marks, marks)), columns);
}

/** For each of a group's rows, its last later row within the duration. There is none if the group ends sooner. */
function rowsAfter(
  rows: Int32Array,
  times: Float64Array,
  dueTimes: Float64Array,
  isExact: boolean,
): Int32Array {
  const lastTime = times[rows[rows.length - 1]];
  let ahead = 0;
  return rows.map((row) => {
    const due = dueTimes[row];
    while (ahead + 1 < rows.length && times[rows[ahead + 1]] <= due) ahead++;
    // The ends of months and changes of the clocks can make a later row due sooner.
    while (ahead > 0 && times[rows[ahead]] > due) ahead--;
    const found = times[rows[ahead]];
    return (isExact ? found === due : due <= lastTime && found > times[row]) ? rows[ahead] : NO_ROW;
  });
}
