import * as v from "valibot";
import {
  type ColumnRules,
  chooseColumns,
  defineRowStep,
  type Input,
  option,
  type ParsedOptions,
  type RowBatch,
  type Table,
  timeZoneOption,
  toChoices,
  unitInputs,
  wantedColumns,
} from "../../../src/authoring.js";
import { NopeekError } from "../../../src/errors.js";
import { EMPTY } from "../../../src/math/arrays.js";
import { indices } from "../../../src/math/random.js";
import { Clock } from "../../../src/time/clock.js";
import { showInstant } from "../../../src/time/instant.js";
import type { TimeZone } from "../../../src/time/zone.js";
import { calendarOption, scheduleOf } from "../../calendar/exchanges/index.js";
import { record, textThat } from "../../common/nested-options.js";
import {
  expiryDate,
  isStandardExpiry,
  isWithin,
  keepMonths,
  keepStrikes,
  type Limits,
  localDate,
} from "./contracts.js";

const RIGHTS = ["call", "put"];
const optional = { optional: true } as const;

const limit = v.optional(v.number("a number"));
const isRange = ({ min, max }: Limits): boolean =>
  min === undefined || max === undefined ? min !== max : min <= max;
const limits: v.GenericSchema<Limits> = v.pipe(record({ min: limit, max: limit }), v.check(isRange));
const columnRange = v.pipe(
  record({ column: textThat((name) => name !== "", "the name of a column"), min: limit, max: limit }),
  v.check((range) => isRange(range), "a range with a min, a max, or both in that order"),
);
const LIMITS = "{ min, max }, in that order, of which one may be left out";

const OPTIONS = {
  strikes: option.custom("The strikes to keep, counted from the underlying.", LIMITS, limits, optional),
  daysToExpiry: option.custom(
    "The calendar days from the row's date to the expiry's.",
    LIMITS,
    limits,
    optional,
  ),
  rights: option.choice("Keeps one kind of contract.", ["calls", "puts"], optional),
  expiries: option.choice("Keeps the monthly expiries, or all others.", ["standards", "weeklies"], optional),
  months: option.choice(
    "Keeps the nearest expiry, the one after it, or all but the nearest.",
    ["front", "second", "back"],
    optional,
  ),
  ranges: option.custom(
    "Limits on other columns.",
    "a list of { column, min, max }",
    v.array(columnRange),
    optional,
  ),
  calendar: calendarOption("The holidays that move a standard expiry.", { default: "XNYS" }),
  timeZone: timeZoneOption("The zone in which times have their date, if not its pipeline's.", "UTC"),
  underlying: option.text("The column of the underlying's prices, if it has another name.", optional),
  strike: option.text("The column of strikes, if it has another name.", optional),
  expiry: option.text("The column of expiries, if it has another name.", optional),
  right: option.text("The column of calls and puts, if it has another name.", optional),
};

type Options = ParsedOptions<typeof OPTIONS>;
type ChainBatch = RowBatch<{ lastTime: number }, object>;

/**
 * Keeps the option contracts that pass every filter that is set, and **drops the other rows**. Of `underlying`
 * (its price), `strike`, `expiry` and `right` it reads only what those filters need.
 *
 * A chain is the rows of one group that share a time, so `groupBy` names the underlying. The filters apply in
 * this order, each to what the ones before have left: `rights`, `daysToExpiry` and `expiries`, then `months`,
 * `strikes` and `ranges`. Any filter on the expiry also drops contracts whose date has passed. With `months` or
 * `strikes`, a chain must come whole in one batch, and a late row is refused.
 *
 * The first strike above the underlying counts 1, the first below it -1, and one equal to it 0. A standard
 * expiry is a month's third Friday, the trading day before it if that is a holiday, or the Saturday after it.
 *
 * Warm-up: none.
 *
 * Missing values: a row that lacks a number or a right that a filter needs is dropped. A missing expiry is an
 * error.
 *
 * @example
 * const near = new OptionChainFilter({ time: "at", strikes: { min: -1, max: 1 } });
 * const chain = [295, 300, 305, 310].map((strike) => ({ at: "2024-01-02", underlying: 302, strike }));
 * near.fit(chain).column("strike"); // => [300, 305]
 */
export class OptionChainFilter extends defineRowStep({
  type: "OptionChainFilter",
  summary: "The option contracts with the wanted strikes, expiries, rights and ranges of other columns.",
  options: OPTIONS,
  rows: "filters",
  needsTime: true,
  measuresTime: readsExpiry,
  admitsTies: true,
  comparesGroups: needsWholeChains,
  needsWholeTimes: needsWholeChains,
  name: () => "chain",
  bind: (table, { options, scope }) =>
    chooseColumns({ definition: columnRules(options), options }, table, scope),
  boundSchema: v.array(v.string()),
  inputs({ options, bound }) {
    const reader = { definition: columnRules(options), options };
    const limited = (options.ranges ?? []).map(({ column }): Input => ({ name: column, kind: "number" }));
    return [...unitInputs(reader, bound ?? wantedColumns(reader)), ...limited];
  },
  outputs: () => [],
  state: () => ({ lastTime: Number.NEGATIVE_INFINITY }),
  run(batch, { options, scope, bound }) {
    const { table } = batch;
    const { months, strikes, ranges = [] } = options;
    const columnOf = (role: string): string => bound[rolesOf(options).indexOf(role)];
    const { zone, timeUnit } = scope.settings.clock;
    const expiries = readsExpiry(options)
      ? table.times(columnOf("expiry"), false, new Clock({ timeUnit })).map((time) => expiryDate(time, zone))
      : EMPTY;
    const contractTests = [
      ...(options.rights ? [rightTest(table, columnOf("right"), options.rights)] : []),
      ...(readsExpiry(options) ? expiryTests(batch.times, expiries, options, zone) : []),
    ];
    const rangeTests = ranges.map((range) => rangeTest(table.numbers(range.column), range));

    const chains = needsWholeChains(options) ? listChains(batch) : [Array.from(indices(table.length))];
    const kept = chains.flatMap((chain) => {
      let rows = contractTests.reduce((left, test) => left.filter(test), chain);
      if (months) rows = keepMonths(rows, expiries, months);
      if (strikes)
        rows = keepStrikes(
          rows,
          table.numbers(columnOf("strike")),
          table.numbers(columnOf("underlying")),
          strikes,
        );
      return rangeTests.reduce((left, test) => left.filter(test), rows);
    });
    return table.take(Int32Array.from(kept).sort());
  },
}) {}

function needsWholeChains({ strikes, months }: Options): boolean {
  return strikes !== undefined || months !== undefined;
}

function readsExpiry({ daysToExpiry, expiries, months }: Options): boolean {
  return daysToExpiry !== undefined || expiries !== undefined || months !== undefined;
}

function rolesOf(options: Options): string[] {
  return [
    ...(options.strikes ? ["underlying", "strike"] : []),
    ...(readsExpiry(options) ? ["expiry"] : []),
    ...(options.rights ? ["right"] : []),
  ];
}

function columnRules(options: Options): ColumnRules {
  const roleKinds = { expiry: "time", right: RIGHTS } as const;
  return { type: "OptionChainFilter", reads: rolesOf(options), readsTarget: false, roleKinds };
}

type RowTest = (row: number) => boolean;

function rangeTest(values: Float64Array, range: Limits): RowTest {
  return (row) => isWithin(values[row], range);
}

function rightTest(table: Table, column: string, rights: "calls" | "puts"): RowTest {
  const codes = toChoices(table.raw(column), RIGHTS, column);
  const wanted = RIGHTS.indexOf(rights === "calls" ? "call" : "put");
  return (row) => codes[row] === wanted;
}

function expiryTests(times: Float64Array, dates: Float64Array, options: Options, zone: TimeZone): RowTest[] {
  const daysLeft = dates.map((date, row) => date - localDate(times[row], zone));
  const inRange = rangeTest(daysLeft, {
    ...options.daysToExpiry,
    min: Math.max(0, options.daysToExpiry?.min ?? 0),
  });
  if (options.expiries === undefined) return [inRange];
  const schedule = scheduleOf(options.calendar);
  const standards = new Set([...new Set(dates)].filter((date) => isStandardExpiry(date, schedule)));
  return [inRange, (row) => standards.has(dates[row]) === (options.expiries === "standards")];
}

/** The rows of each group and time. It refuses a chain that an earlier batch had a part of. */
function listChains({ schedule, times, partition, stateOf }: ChainBatch): number[][] {
  const { bounds, order } = schedule;
  const chains: number[][] = [];
  for (const [code, group] of schedule.groups.entries()) {
    const state = stateOf(group);
    for (let at = bounds[code]; at < bounds[code + 1]; at++) {
      const row = order ? order[at] : at;
      if (times[row] !== state.lastTime) chains.push([]);
      else if (at === bounds[code]) throw lateRow(times[row], row, partition.settings.time);
      chains[chains.length - 1].push(row);
      state.lastTime = times[row];
    }
  }
  return chains;
}

function lateRow(time: number, row: number, column: string | undefined): NopeekError {
  const reason = `this row is late: the chain of ${showInstant(time)} has been filtered already. Send a whole chain in one batch, with transform.`;
  return new NopeekError("TIME_ORDER", reason, { column, row });
}
