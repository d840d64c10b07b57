import * as v from "valibot";
import {
  defineRowStep,
  duration,
  expandNames,
  type Input,
  invalidOption,
  isNumeric,
  names,
  option,
  type RowBatch,
  type RowState,
  timeOrder,
  timeZoneOption,
} from "../../../src/authoring.js";
import { NopeekError } from "../../../src/errors.js";
import { toList } from "../../../src/records.js";
import type { Clock } from "../../../src/time/clock.js";
import { toDuration } from "../../../src/time/duration.js";
import { showInstant } from "../../../src/time/instant.js";
import { calendarOption } from "../../calendar/exchanges/index.js";
import { marketDaysOf } from "../../calendar/market-days.js";
import { checkRules, dateRule, timeRule } from "./rules.js";
import { type Candidate, Members, type Selector, selector, selectTop, toKeys, toRow } from "./selection.js";
import { Timetable } from "./timetable.js";

/** A symbol's last row, and the last non-missing value of each column with the time of its row. */
type Latest = { time: number; values: Float64Array; valueTimes: Float64Array };
type Universe = { members: Members; firstTime: number; lastSelection: number; nextSelection: number };

const NEVER = Number.NEGATIVE_INFINITY;

/**
 * Selects symbols on a schedule, **across groups by design**, and writes `isMember`: 1 if the row's symbol is
 * in the last selection at or before its time. The symbols are the values of `groupBy`. A selection sees the
 * latest values from strictly before its time, and a row from before a selection that has been made is refused.
 *
 * The candidates are the symbols that have had a row since the selection before, or within `maxAge`. Where
 * several scheduled times pass without any row, only the last one selects. Of equal values, `top` takes the
 * symbol that comes first as text. See [universes](../universes-and-options.md) for the rules and for functions.
 *
 * Warm-up: NaN until the first scheduled time after the first row. That is no number of rows, so
 * `warmUpPeriod` does not count it.
 *
 * Missing values: a missing value leaves the one before it in place, until that is too old. `top` skips
 * a symbol that has none.
 *
 * @example
 * const universe = new ScheduledUniverse({ time: "day", groupBy: "id", selector: { top: 1, by: "size" } });
 * const day = ["2024-01-02", "2024-01-02", "2024-01-03", "2024-01-03"];
 * const frame = universe.fit({ day, id: ["A", "B", "A", "B"], size: [1, 2, 9, 2] });
 * frame.column("universe__isMember"); // => [NaN, NaN, 0, 1]
 */
export class ScheduledUniverse extends defineRowStep({
  type: "ScheduledUniverse",
  stage: "interact",
  summary: "Whether each row's symbol is in a universe that is selected on a schedule, from earlier rows.",
  options: {
    selector: option.custom("Chooses the members.", "{ top, by, ascending? }, or a function", selector),
    columns: option.custom(
      "The numbers that a selector function gets. By default, every numeric column.",
      "a name or a list of names",
      names,
      { optional: true },
    ),
    dateRule: option.custom(
      "The days on which it selects.",
      '"everyDay", "weekdays", "weekStart", "weekEnd", "monthStart", "monthEnd", "yearStart", "yearEnd", or a list of weekdays and dates',
      dateRule,
      { default: "everyDay" },
    ),
    offset: option.count("The days after a start, or before an end.", { min: 0, default: 0 }),
    timeRule: option.custom(
      "When it selects on those days.",
      'a time such as "08:00", { afterOpen }, { beforeClose } or { every }',
      timeRule,
      { default: "00:00" },
    ),
    calendar: calendarOption("With it, the rules count trading days only.", { optional: true }),
    timeZone: timeZoneOption("The clocks of `timeRule`. By default the calendar's, or else its pipeline's."),
    maxAge: option.custom("How old a candidate's values may be.", 'a duration such as "5d"', duration, {
      optional: true,
    }),
  },
  needsTime: true,
  measuresTime: () => true,
  marketDays: ({ calendar }) => marketDaysOf(calendar),
  comparesGroups: () => true,
  check(options) {
    const isUnread = options.columns !== undefined && typeof options.selector !== "function";
    return isUnread
      ? '"columns" is for a selector function; this selector reads only "by".'
      : checkRules(options);
  },
  name: () => "universe",
  bind(table, { options, scope: { settings, reserved } }) {
    if (settings.groupBy.length === 0) {
      throw invalidOption(
        'the option "groupBy" must name the column of symbols, on this step or on its pipeline.',
      );
    }
    const numeric = table.names.filter((name) => !reserved.has(name) && isNumeric(table.raw(name)));
    const isDefault = typeof options.selector === "function" && options.columns === undefined;
    return isDefault ? numeric : expandNames(namedColumns(options), table.names, numeric);
  },
  boundSchema: v.array(v.string()),
  inputs: ({ options, bound = namedColumns(options) }) =>
    bound.map((name): Input => ({ name, kind: "number" })),
  outputs: ({ name }) => [`${name}__isMember`],
  start: () => "unknown",
  prepare: ({ options, scope }) => new Timetable({ ...options, timeZone: scope.settings.clock.timeZone }),
  state: ({ bound }): Latest => ({
    time: NEVER,
    values: new Float64Array(bound.length).fill(Number.NaN),
    valueTimes: new Float64Array(bound.length).fill(NEVER),
  }),
  sharedState: (): Universe => ({
    members: new Members(),
    firstTime: Number.POSITIVE_INFINITY,
    lastSelection: NEVER,
    nextSelection: Number.POSITIVE_INFINITY,
  }),
  run(batch, { options, name, scope, bound, prepared: timetable }) {
    const { table, times, schedule, shared } = batch;
    const inputs = bound.map((column) => table.numbers(column));
    const order = timeOrder(schedule, table.length);
    if (order.length > 0) admitEarliest(batch, order[0], timetable);

    const states = schedule.groups.map(batch.stateOf);
    const listMembership = (): number[] =>
      schedule.groups.map(({ key }) => Number(shared.members.keys.has(key)));
    let membership = listMembership();
    const isMember = new Float64Array(table.length);
    for (const row of order) {
      if (times[row] >= shared.nextSelection) {
        const { last, next } = timetable.around(times[row], shared.nextSelection);
        select(batch, last, options, bound, scope.settings.clock);
        shared.nextSelection = next;
        membership = listMembership();
      }
      const code = schedule.codes?.[row] ?? 0;
      isMember[row] = shared.lastSelection === NEVER ? Number.NaN : membership[code];
      remember(states[code], inputs, row, times[row]);
    }
    return new Map([[`${name}__isMember`, isMember]]);
  },
}) {}

interface SelectionOptions {
  readonly selector: Selector;
  readonly columns?: string | readonly string[];
  readonly maxAge?: string;
}

function namedColumns({ selector: chosen, columns }: SelectionOptions): readonly string[] {
  return typeof chosen === "function" ? toList(columns) : [chosen.by];
}

function remember(latest: Latest, inputs: readonly Float64Array[], row: number, time: number): void {
  latest.time = time;
  for (let position = 0; position < inputs.length; position++) {
    if (!Number.isFinite(inputs[position][row])) continue;
    latest.values[position] = inputs[position][row];
    latest.valueTimes[position] = time;
  }
}

function select(
  state: RowState<Latest, Universe>,
  time: number,
  options: SelectionOptions,
  columns: readonly string[],
  clock: Clock,
): void {
  const { partition, shared } = state;
  const oldest =
    options.maxAge === undefined ? shared.lastSelection : clock.shift(time, toDuration(options.maxAge), -1);
  const candidates = listCandidates(state, oldest);
  const { selector: chosen } = options;
  if (typeof chosen === "function") {
    const rows = candidates.map((candidate) => toRow(candidate, columns, partition));
    shared.members.keys = new Set(toKeys(chosen(rows, new Date(time)), partition));
  } else {
    shared.members.keys = new Set(selectTop(candidates, chosen));
  }
  shared.lastSelection = time;
}

/** In the order of their keys, because the order of the groups depends on how the rows were cut into batches. */
function listCandidates({ partition, stateOf }: RowState<Latest, Universe>, oldest: number): Candidate[] {
  const candidates: Candidate[] = [];
  for (const group of partition.list()) {
    const { time, values, valueTimes } = stateOf(group);
    if (time === NEVER || time < oldest) continue;
    const fresh: number[] = [];
    for (let at = 0; at < values.length; at++) fresh.push(valueTimes[at] >= oldest ? values[at] : Number.NaN);
    candidates.push({ key: group.key, values: fresh });
  }
  return candidates.sort((a, b) => (a.key < b.key ? -1 : 1));
}

/** The first row of all sets the schedule going. No row may come from before a scheduled time that has passed. */
function admitEarliest(
  { times, shared, partition, isFlush }: RowBatch<Latest, Universe>,
  row: number,
  timetable: Timetable,
): void {
  const time = times[row];
  let passed = shared.lastSelection;
  if (time >= passed && time < shared.firstTime) {
    shared.nextSelection = timetable.around(time, time).next;
    if (Number.isFinite(shared.firstTime) && shared.nextSelection <= shared.firstTime)
      passed = shared.nextSelection;
    shared.firstTime = time;
  }
  if (time >= passed || isFlush) return;
  const reason = `${showInstant(time)} is late: the selection of ${showInstant(passed)} has passed without it. Send all symbols' earlier rows first.`;
  throw new NopeekError("TIME_ORDER", reason, { column: partition.settings.time, row });
}
