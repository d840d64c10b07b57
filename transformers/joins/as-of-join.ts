import * as v from "valibot";
import {
  type Data,
  defineRowStep,
  delay as duration,
  Frame,
  invalidOption,
  longerDelay,
  option,
  type Settings,
  toTable,
} from "../../src/authoring.js";
import { isRecord } from "../../src/records.js";
import { toDuration } from "../../src/time/duration.js";
import {
  type By,
  byOption,
  type Key,
  lackOfKeys,
  requireKeys,
  savedKeys,
  sharedKeys,
  statedKeys,
} from "./join-keys.js";
import { chooseJoined, inJoinedTable, keyInputs, nameIn, TABLE_OPTIONS } from "./joined-columns.js";
import { findTableLabel, LABEL_OPTIONS, labelsOfFrame, waitAfterDelay } from "./joined-labels.js";
import { JoinedTable } from "./joined-table.js";

const WAIT = 'a duration such as "30m", "45d" or "3mo"';

interface Options {
  readonly table: Data;
  readonly by?: By;
  readonly tableTime?: string;
  readonly columns?: string | readonly string[];
}

/** Null in a state that was saved before the keys were, and undefined before a fit. */
type BoundKeys = readonly Key[] | null | undefined;

function findKeys({ table, by }: Options, { groupBy }: Settings, dataNames: readonly string[] = []): Key[] {
  const { names } = toTable(table);
  return by === undefined ? sharedKeys(groupBy, names) : statedKeys(by, groupBy, names, dataNames);
}

function timeOf({ table, tableTime }: Options, settings: Settings): string {
  return nameIn(toTable(table), tableTime ?? settings.time ?? "");
}

function columnsOf(options: Options, settings: Settings, bound: BoundKeys): string[] {
  // Such a state also wrote a key that was spelt in another letter case, and goes on doing so.
  const keys =
    bound === null ? settings.groupBy : (bound ?? findKeys(options, settings)).map((key) => key.table);
  return chooseJoined(toTable(options.table), options.columns, [
    timeOf(options, settings),
    settings.target,
    ...keys,
  ]);
}

/**
 * Gives each row the latest row of another table that was known by then, as `<column>__<name>`. A row of the
 * table is known from its own time plus `delay` on. Its columns may hold numbers or text. Its times are
 * read as the data's are, and days, weeks and months are those of `timeZone`.
 *
 * A frame from `extractFeatures` whose times are the starts of windows is known no sooner than they end. A label
 * column of the table stays a label, unless `delay` covers the label's own.
 *
 * If the table has the `groupBy` columns, in any letter case, each group reads its own rows. `by` chooses other keys:
 *
 * | `by` | joins on |
 * | --- | --- |
 * | `"shop"`, `["shop"]` | a part of the group key, or any other column that both have |
 * | `{ symbol: "Ticker" }`, or just `"Ticker"` | a key that has another name in the table |
 * | `[]` | nothing: all groups read all rows. Without `by`, a table that has no key gets a warning. |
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
    ...TABLE_OPTIONS,
    ...LABEL_OPTIONS,
    by: byOption("The keys. By default the `groupBy` columns; `[]` if the table is for all groups."),
    tableTime: option.text("The table's column of times, if it has another name than `time`.", {
      optional: true,
    }),
    delay: option.custom("The time from a row of the table to its publication.", WAIT, duration, {
      default: "0s",
    }),
    maxAge: option.custom(
      "How long after its publication a row is still used. By default there is no limit.",
      WAIT,
      duration,
      { optional: true },
    ),
  },
  needsTime: true,
  measuresTime: ({ delay, maxAge }) => toDuration(delay).amount > 0 || maxAge !== undefined,
  complete({ delay }, given) {
    const windowLength =
      isRecord(given) && given.table instanceof Frame ? given.table.marks.windowLength : undefined;
    return { delay: String(longerDelay(delay, windowLength)), ...labelsOfFrame(given) };
  },
  name: () => "asof",
  bind(data, { options, scope: { settings, warn } }): Key[] | null {
    const { groupBy } = settings;
    const keys = findKeys(options, settings, data.names);
    requireKeys(keys, data);
    if (options.by !== undefined || keys.length === groupBy.length) return keys;
    if (keys.length > 0) {
      const part = JSON.stringify(keys.map((key) => key.table));
      throw invalidOption(
        `the joined table must have all of ${groupBy.join(" and ")}, or none. To join on a part, set by: ${part}.`,
      );
    }
    warn(lackOfKeys(groupBy, toTable(options.table), data, timeOf(options, settings)));
    return keys;
  },
  boundSchema: v.nullable(savedKeys),
  inputs: ({ options, scope: { settings }, bound }) =>
    keyInputs(bound ?? findKeys(options, settings), settings),
  outputs: ({ options, scope, name, bound }) =>
    columnsOf(options, scope.settings, bound).map((column) => `${column}__${name}`),
  start: () => "unknown",
  ownLabel(output, { options, scope: { settings }, name }) {
    const label = findTableLabel(options.tableLabels, output, name);
    if (!label || settings.time === undefined) return undefined;
    const keeping = { time: timeOf(options, settings), clock: settings.clock };
    return inJoinedTable(() =>
      waitAfterDelay(toTable(options.table), label, toDuration(options.delay), keeping),
    );
  },
  prepare({ options, scope: { settings, warn }, bound }) {
    const rules = {
      dataTime: settings.time ?? "",
      tableTime: timeOf(options, settings),
      keys: bound ?? findKeys(options, settings),
      columns: columnsOf(options, settings, bound),
      delay: toDuration(options.delay),
      maxAge: options.maxAge === undefined ? undefined : toDuration(options.maxAge),
      clock: settings.clock,
      warn,
    };
    return new JoinedTable(rules, toTable(options.table));
  },
  run: ({ table, times }, { name, prepared }) => prepared.lookUp(table, times, name),
  append: (rows, { prepared }) => prepared.add(rows),
}) {}
