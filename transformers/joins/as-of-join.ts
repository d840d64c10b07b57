import * as v from "valibot";
import {
  type Data,
  defineRowStep,
  expandNames,
  fixedDelay,
  invalidOption,
  isNumeric,
  names,
  option,
  type Settings,
  toPlainColumns,
  toTable,
} from "../../src/authoring.js";
import { toList } from "../../src/records.js";
import { fixedMilliseconds } from "../../src/time/duration.js";
import { type JoinedLayout, JoinedTable } from "./joined-table.js";

/** The option holds its own plain copy, so that it can be saved. */
const anyTable: v.GenericSchema<Data> = v.pipe(
  v.custom<Data>((value) => typeof value === "object" && value !== null),
  v.transform((data) => toPlainColumns(toTable(data))),
);

const WAIT = 'a duration in ms, s, m, h, d or w, such as "45d"';

interface Options {
  readonly table: Data;
  readonly tableTime?: string;
  readonly columns?: string | readonly string[];
}

function layoutOf({ table: data, tableTime, columns: wanted }: Options, settings: Settings): JoinedLayout {
  const table = toTable(data);
  const time = tableTime ?? settings.time ?? "";
  const groupBy = settings.groupBy.filter((name) => table.has(name));
  if (groupBy.length > 0 && groupBy.length < settings.groupBy.length) {
    throw invalidOption(`the joined table must have all of ${settings.groupBy.join(" and ")}, or none.`);
  }
  const open = table.names.filter(
    (name) => name !== time && name !== settings.target && !groupBy.includes(name),
  );
  const columns = wanted === undefined ? open : expandNames(toList(wanted), table.names, open);
  if (columns.length === 0)
    throw invalidOption('the joined table has no column to join. Give "table" its columns, even if empty.');
  return { time, groupBy, columns, textColumns: columns.filter((name) => !isNumeric(table.raw(name))) };
}

/**
 * Gives each row the latest row of another table that was known by then, as `<column>__<name>`. A row of the
 * table is known from its own time plus `delay` on. If the table has the `groupBy` columns, each group reads
 * its own rows; if it has none, all groups read all rows. Its columns may hold numbers or text.
 *
 * `append(rows)` adds rows to the table later, in any order; of two rows with one time, the later added counts.
 * The table is saved with the feature, so the saved state grows with it. `reset` keeps appended rows, and a
 * new first fit drops them.
 *
 * Warm-up: none, but rows are missing until the table's first is known.
 *
 * Missing values: a row without a match gets NaN, or null in a column of text. A missing cell of the matched
 * row stays missing.
 *
 * @example
 * const reports = { day: ["2024-03-31"], profit: [5] };
 * const join = new AsOfJoin({ table: reports, time: "day", delay: "30d" });
 * join.fit({ day: ["2024-04-29", "2024-04-30"] }).column("profit__asof"); // => [NaN, 5]
 * join.append({ day: ["2024-06-30"], profit: [7] });
 * join.update({ day: "2024-08-01" }); // => { profit__asof: 7 }
 */
export class AsOfJoin extends defineRowStep({
  type: "AsOfJoin",
  stage: "interact",
  summary: "The latest row of another table that was known at each row's time.",
  options: {
    table: option.custom("The table to join.", "any kind of data that a feature takes", anyTable),
    columns: option.custom(
      "The table's columns to join. By default all but its time, groups and the target.",
      "a name or a list of names",
      names,
      {
        optional: true,
      },
    ),
    tableTime: option.text("The table's column of times, if it has another name than `time`.", {
      optional: true,
    }),
    delay: option.custom("The time from a row of the table to its publication.", WAIT, fixedDelay, {
      default: "0s",
    }),
    maxAge: option.custom(
      "How long after its publication a row is still used. By default, for ever.",
      WAIT,
      fixedDelay,
      { optional: true },
    ),
  },
  needsTime: true,
  name: () => "asof",
  bind: () => null,
  boundSchema: v.null(),
  inputs: () => [],
  outputs: ({ options, scope, name }) =>
    layoutOf(options, scope.settings).columns.map((column) => `${column}__${name}`),
  start: () => "unknown",
  prepare({ options, scope: { settings }, name }) {
    const layout = layoutOf(options, settings);
    const joined = new JoinedTable(layout);
    joined.add(toTable(options.table));
    return { joined, outputNames: layout.columns.map((column) => `${column}__${name}`) };
  },
  run({ schedule, times }, { options: { delay, maxAge }, prepared: { joined, outputNames } }) {
    const oldest = maxAge === undefined ? Number.POSITIVE_INFINITY : fixedMilliseconds(maxAge);
    const columns = joined.lookUp(schedule, times, fixedMilliseconds(delay), oldest);
    return new Map(outputNames.map((name, position) => [name, columns[position]]));
  },
  append: (rows, { prepared }) => prepared.joined.add(rows),
}) {}
