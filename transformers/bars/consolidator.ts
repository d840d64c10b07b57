import * as v from "valibot";
import {
  defineRowStep,
  type Input,
  missingColumn,
  option,
  type Settings,
  Table,
  timeZoneOption,
  type Warn,
} from "../../src/authoring.js";
import { parseDuration } from "../../src/time/duration.js";
import { isBareDate } from "../../src/time/instant.js";
import { calendarOption } from "../calendar/exchanges/index.js";
import { marketDaysOf } from "../calendar/market-days.js";
import { BarCloser, createOpenBar } from "./bar-builder.js";
import { BarClock, TRADING_DAY } from "./bar-clock.js";
import { barColumns, expectedBarColumns, findBarColumns, readPrices } from "./bar-columns.js";
import { BAR_PARTS, BarList, CELL_FORMS, formOf } from "./bar-list.js";
import { type CommonBar, consolidateBySize, consolidateByTime } from "./consolidate.js";

/** A bar by time is brought out by a row that is later than all of its own. Times count to the microsecond. */
const ANY_EARLIER_TIME = "0.001ms";

type Every = string | { ticks: number } | { volume: number };

const every: v.GenericSchema<Every> = v.union([
  v.pipe(
    v.string(),
    v.check((text) => text === TRADING_DAY || (parseDuration(text)?.amount ?? 0) > 0),
  ),
  v.strictObject({ ticks: option.count("") }),
  v.strictObject({ volume: option.number("", { above: 0 }) }),
]);

function isByVolume(size: Every): size is { volume: number } {
  return typeof size === "object" && "volume" in size;
}

function warnOfMidnights(table: Table, { time = "", clock }: Settings, bars: BarClock, warn: Warn): void {
  const cells = table.raw(time);
  for (let row = 0; row < cells.length; row++)
    if (isBareDate(cells[row]) || !bars.missesDay(clock.read(cells[row], time, row))) return;
  const reason =
    'every row is at a midnight when the market is closed, so none is in a bar. Give days as text such as "2024-01-31", or leave out "calendar".';
  if (cells.length > 0) warn({ code: "OUTSIDE_HOURS", reason, column: time });
}

function barPart(part: string): ReturnType<typeof option.text<{ optional: true }>> {
  return option.text(`The column to read as ${part}, if it has another name.`, { optional: true });
}

/**
 * Merges ticks, or shorter bars, into bars. It returns **other rows than it is given**: the time column, the
 * group columns, `open`, `high`, `low`, `close` and `volume`. It reads open, high, low and close in any letter
 * case if the data has all four, and otherwise one price: the column `price`, or else `close`.
 *
 * A bar by time covers `[start, end)`, is stamped with its end, and comes out once a later row of its group
 * closes it. The open bar is carried across batches and saves, and `flush()` gives it up. In `timeZone`, fixed
 * periods count from 1970, months from the year 0, and weeks from Monday. With a `calendar`, rows outside its hours are in no bar, and
 * bars shorter than a day start at each open and are cut at each close. Longer ones hold whole trading days, and a
 * bare date is that trading day. A bar by ticks or volume comes out with
 * the row that fills it, which is not split, and has that row's time.
 *
 * Warm-up: none. The warm-up of later steps counts bars.
 *
 * Missing values: a missing price or volume is skipped. A span without rows has no bar, unless
 * `fillForward` gives it one at the last close, with the volume 0. Without a volume column, `volume` is NaN.
 *
 * @example
 * const bars = new Consolidator({ time: "t", every: "1s" });
 * const ticks = { t: [100, 400, 900, 1200], price: [10, 12, 11, 13], volume: [1, 2, 3, 4] };
 * bars.fit(ticks).toRows(); // => [{ t: 1000, open: 10, high: 12, low: 10, close: 11, volume: 6 }]
 * bars.flush().toRows(); // => [{ t: 2000, open: 13, high: 13, low: 13, close: 13, volume: 4 }]
 */
export class Consolidator extends defineRowStep({
  type: "Consolidator",
  summary:
    "Bars from ticks or shorter bars, by duration, calendar period, trading day, tick count or volume.",
  options: {
    every: option.custom(
      "The size of a bar.",
      'a duration such as "5m" or "1mo", "tradingDay", { ticks } or { volume }',
      every,
    ),
    price: option.text("The column of prices, for ticks.", { optional: true }),
    volume: barPart("volume"),
    open: barPart("open"),
    high: barPart("high"),
    low: barPart("low"),
    close: barPart("close"),
    timeZone: timeZoneOption("The zone whose clocks cut the bars. By default its pipeline's, or else UTC."),
    calendar: calendarOption("The market whose hours the bars cover.", { optional: true }),
    extendedHours: option.flag("Counts the calendar's pre-market and post-market hours too.", {
      default: false,
    }),
    fillForward: option.flag("Gives a span without rows a flat bar at the last close.", { default: false }),
    inputLabel: option.choice(
      "Which end of its own span an input row's time is. Bars made here have `end`.",
      ["start", "end"],
      {
        default: "start",
      },
    ),
    closeTogether: option.flag(
      "Lets any group's later row close all groups' bars. By default it is on only where a later step works across groups.",
      { optional: true },
    ),
  },
  rows: "replaces",
  needsTime: true,
  measuresTime: ({ every: size }) => typeof size === "string",
  marketDays: ({ calendar, inputLabel }) => marketDaysOf(calendar, inputLabel === "end" ? "close" : "open"),
  comparesGroups: ({ closeTogether }) => closeTogether === true,
  check({ every: size, calendar, timeZone, fillForward, closeTogether, extendedHours }) {
    if (calendar === undefined && (size === TRADING_DAY || extendedHours))
      return 'these options need a "calendar".';
    if (calendar !== undefined && timeZone !== undefined)
      return 'a "calendar" has its own time zone: leave out "timeZone".';
    if (typeof size === "string" || !(calendar || timeZone || fillForward || closeTogether)) return undefined;
    return 'bars by ticks or volume take none of "calendar", "timeZone", "fillForward" and "closeTogether".';
  },
  name: () => "bars",
  bind(table, { options, scope: { settings, warn } }) {
    if (options.calendar && typeof options.every === "string")
      warnOfMidnights(table, settings, new BarClock(options.every, options), warn);
    const columns = findBarColumns(table, options);
    if (isByVolume(options.every) && columns.volume === undefined) throw missingColumn("volume", table.names);
    const groupForms = settings.groupBy.map((name) => formOf(table, name));
    return { columns, timeForm: formOf(table, settings.time ?? ""), groupForms };
  },
  boundSchema: v.strictObject({
    columns: barColumns,
    timeForm: v.picklist(CELL_FORMS),
    groupForms: v.array(v.picklist(CELL_FORMS)),
  }),
  inputs({ options, bound }) {
    const { prices, volume } = bound?.columns ?? expectedBarColumns(options, isByVolume(options.every));
    return [...prices, ...(volume === undefined ? [] : [volume])].map(
      (name): Input => ({ name, kind: "number" }),
    );
  },
  outputs: () => BAR_PARTS,
  leastLag(output, input, { options, bound }) {
    const { every: size, inputLabel } = options;
    const { prices, volume } = bound?.columns ?? expectedBarColumns(options, isByVolume(size));
    const isRead = output === "volume" ? input === volume : prices.includes(input);
    if (!isRead && !(isByVolume(size) && input === volume)) return Number.POSITIVE_INFINITY;
    return typeof size === "string" && inputLabel === "start" ? ANY_EARLIER_TIME : 0;
  },
  start: (output, { bound }) =>
    output === "volume" && bound && bound.columns.volume === undefined ? "never" : "afterWarmUp",
  prepare({ options, scope, bound }) {
    const { timeZone } = scope.settings.clock;
    const clock =
      typeof options.every === "string" ? new BarClock(options.every, { ...options, timeZone }) : undefined;
    const closerInto = (list: BarList): BarCloser =>
      new BarCloser(list, bound.columns.volume !== undefined, options.fillForward ? clock : undefined);
    return { clock, closerInto };
  },
  state: createOpenBar,
  sharedState: (): CommonBar => ({ end: Number.POSITIVE_INFINITY, closedUntil: Number.NEGATIVE_INFINITY }),
  run(batch, { options, scope, bound, prepared: { clock, closerInto } }) {
    const list = new BarList();
    const work = { batch, prices: readPrices(batch.table, bound.columns), closer: closerInto(list) };
    const { every: size, inputLabel, closeTogether = scope.feedsAcrossGroups ?? false } = options;
    if (clock) consolidateByTime(work, clock, inputLabel === "end", closeTogether);
    else if (isByVolume(size)) consolidateBySize(work, "volume", size.volume);
    else if (typeof size === "object") consolidateBySize(work, "rows", size.ticks);
    return list.toTable(batch.table, batch.partition, bound.timeForm, bound.groupForms);
  },
  flush({ partition, stateOf }, { bound, prepared }) {
    const list = new BarList();
    const closer = prepared.closerInto(list);
    for (const group of partition.list()) if (stateOf(group).rows > 0) closer.close(stateOf(group), group, 0);
    return list.toTable(new Table(0, new Map()), partition, bound.timeForm, bound.groupForms);
  },
}) {}
