import * as v from "valibot";
import {
  delay as anyDuration,
  type Column,
  checkMeasuredTimes,
  copyColumn,
  count,
  custom,
  type Data,
  directWarn,
  type Factors,
  Frame,
  factorize,
  type GivenOptions,
  holdsOnlyNumbers,
  invalidOption,
  labelKey,
  type ParsedOptions,
  parseOptions,
  resolveSettings,
  SHARED_OPTIONS,
  type Table,
  TIME_OPTIONS,
  text,
  toTable,
} from "../../src/authoring.js";
import { locate, NopeekError } from "../../src/errors.js";
import type { Clock } from "../../src/time/clock.js";
import { toDuration } from "../../src/time/duration.js";
import { listNames } from "../../src/wording.js";
import { optionalTime, readTime } from "../common/time-argument.js";

const STEP = "history";
const USUAL_NAMES = { time: ["time", "timestamp", "datetime", "date"], groupBy: ["symbol", "ticker"] };

const symbol = v.union([v.string(), v.number()]);

const OPTIONS = {
  time: text("The column of times.", { optional: true }),
  ...TIME_OPTIONS,
  onWarning: SHARED_OPTIONS.onWarning,
  groupBy: text("The column of symbols.", { optional: true }),
  symbols: custom<string | number | readonly (string | number)[], { optional: true }>(
    "The only symbols to return.",
    "a symbol or a list of symbols",
    v.union([symbol, v.array(symbol)]),
    { optional: true },
  ),
  asOf: optionalTime("The time of the request. No row that became known later is returned."),
  delay: custom("How long after its time a row becomes known.", 'a duration such as "15m"', anyDuration, {
    optional: true,
  }),
  bars: count("The last n rows of each symbol.", { min: 0, optional: true }),
  period: custom("The rows of the last stretch of time.", 'a duration such as "30d"', anyDuration, {
    optional: true,
  }),
  start: optionalTime("The earliest time to return."),
  end: optionalTime("The latest time to return."),
};

export type HistoryOptions = GivenOptions<typeof OPTIONS>;
type Request = ParsedOptions<typeof OPTIONS>;

/** The rows of `data` that a request asks for and that were known at `asOf`, oldest first. */
export function history(data: Data, options: HistoryOptions): Frame {
  const request = parseOptions(OPTIONS, options, STEP);
  const starts = (["bars", "period", "start"] as const).filter((name) => request[name] !== undefined);
  if (starts.length > 1) {
    throw invalidOption(`"${starts[0]}" and "${starts[1]}" both say how far to go back. Give one.`, STEP);
  }
  try {
    const table = toTable(data);
    const chosen = table.take(table.length > 0 ? chooseRows(table, request) : new Int32Array(0));
    const copy = (name: string): [string, Column] => [
      name,
      copyColumn(chosen.raw(name), name, !holdsOnlyNumbers(table.raw(name))),
    ];
    return Frame.over(chosen, new Map(chosen.names.map(copy)));
  } catch (error) {
    throw locate(error, { step: STEP });
  }
}

function chooseRows(table: Table, request: Request): Int32Array {
  const column = findColumn(table, request, "time") ?? refuse(table, "time");
  const settings = resolveSettings({ options: request });
  const { clock } = settings;
  const times = table.times(column, false, clock);
  if ((request.delay ?? request.period) !== undefined)
    checkMeasuredTimes(table, column, clock, directWarn(STEP, settings));
  const { codes, labels } = readSymbols(table, request);
  const wanted =
    request.symbols === undefined ? undefined : new Set([request.symbols].flat().map(String).map(labelKey));
  const isWanted = labels.map(
    (label) => wanted === undefined || (label !== undefined && wanted.has(labelKey(label))),
  );
  const isInTime = timeFilter(times, request, clock);

  const rows: number[] = [];
  for (let row = 0; row < times.length; row++)
    if (isWanted[codes[row]] && isInTime(times[row])) rows.push(row);
  rows.sort((a, b) => times[a] - times[b]);
  if (request.bars === undefined) return Int32Array.from(rows);
  const room = new Int32Array(labels.length).fill(request.bars);
  return Int32Array.from(rows.reverse().filter((row) => room[codes[row]]-- > 0)).reverse();
}

function timeFilter(
  times: Float64Array,
  { asOf, delay, period, start, end }: Request,
  clock: Clock,
): (time: number) => boolean {
  const first = start === undefined ? Number.NEGATIVE_INFINITY : readTime(start, STEP, clock);
  const last = end === undefined ? Number.POSITIVE_INFINITY : readTime(end, STEP, clock);
  if (first > last) throw invalidOption('"start" is later than "end". Swap the two.', STEP);
  if (asOf === undefined && delay !== undefined) throw invalidOption('"delay" needs "asOf".', STEP);
  const now = asOf === undefined ? Number.POSITIVE_INFINITY : readTime(asOf, STEP, clock);
  const newestKnown = Math.min(last, clock.shift(now, toDuration(delay ?? "0s"), -1));
  const periodEnd = Number.isFinite(newestKnown) ? newestKnown : times.reduce((a, b) => Math.max(a, b));
  const tooOld =
    period === undefined ? Number.NEGATIVE_INFINITY : clock.shift(periodEnd, toDuration(period), -1);
  return (time) => time >= first && time > tooOld && time <= newestKnown;
}

/** Without a column of symbols, all rows are of one. */
function readSymbols(table: Table, request: Request): Factors {
  const column = findColumn(table, request, "groupBy");
  if (column !== undefined) return factorize(table.raw(column));
  if (request.symbols !== undefined) refuse(table, "groupBy");
  return { codes: new Int32Array(table.length), labels: [undefined] };
}

function findColumn(table: Table, request: Request, option: "time" | "groupBy"): string | undefined {
  if (request[option] !== undefined) return request[option];
  const found = table.names.filter((name) => USUAL_NAMES[option].includes(name.toLowerCase()));
  return found.length > 1 ? refuse(table, option) : found[0];
}

function refuse(table: Table, option: "time" | "groupBy"): never {
  const content = option === "time" ? "times" : "symbols";
  const reason = `name the column of ${content} with the option "${option}". The data has: ${listNames(table.names)}.`;
  throw new NopeekError("MISSING_COLUMN", reason);
}
