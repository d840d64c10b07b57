// Reads an entry of LEAN's market-hours-database.json, of which the user supplies a copy.
import * as v from "valibot";
import { parseOptions } from "../../../src/authoring.js";
import { NopeekError } from "../../../src/errors.js";
import { isRecord } from "../../../src/records.js";
import { DAY, parseDate, WEEKDAYS } from "../../../src/time/dates.js";
import { show } from "../../../src/wording.js";
import type { CalendarData, Closure } from "./data.js";
import { tradingWeek } from "./lean-week.js";
import { dataOf } from "./schedule.js";
import { calendarOption } from "./schema.js";
import { showTimeOfDay } from "./segments.js";

const STEP = "leanCalendar";
const ANY_SYMBOL = "[*]";
const MOST_LISTED_KEYS = 50;
const UNDERLYING_TYPES = new Map([
  ["option", "equity"],
  ["indexoption", "index"],
  ["futureoption", "future"],
]);
const KINDS = { premarket: "pre", market: "regular", postmarket: "post" } as const;

/** .NET's form, in which `1.00:00:00` and `1:00:00:00` are the end of the day. */
function parseTimeSpan(text: string): number {
  const match = /^(?:(\d)[.:](?=\d+:\d+:))?(\d\d?):([0-5]?\d)(?::([0-5]?\d))?$/.exec(text);
  if (!match) return Number.NaN;
  const [days, hours, minutes, seconds] = match.slice(1).map((part) => Number(part ?? 0));
  return days * DAY + ((hours * 60 + minutes) * 60 + seconds) * 1000;
}

function toIsoDate(text: string): string {
  const [month, day = "", year] = text.split("/");
  return `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
}

/** A fixed offset such as `UTC-05` is `Etc/GMT+5`, with the sign turned. */
function toIanaZone(name: string): string {
  return name.replace(/^UTC([+-])0?(\d+)$/, (_, sign, hours) => `Etc/GMT${sign === "-" ? "+" : "-"}${hours}`);
}

const time = v.pipe(
  v.string(),
  v.check((text) => parseTimeSpan(text) <= DAY, 'it must be a time such as "09:30:00"'),
  v.transform(parseTimeSpan),
);
const date = v.pipe(
  v.string(),
  v.transform(toIsoDate),
  v.check((text) => !Number.isNaN(parseDate(text)), 'it must be a date such as "12/25/2024"'),
);
const state = v.pipe(v.string(), v.toLowerCase(), v.picklist(["premarket", "market", "postmarket"]));
const segment = v.pipe(
  v.object({ start: time, end: time, state }),
  v.check(({ start, end }) => start <= end, "it must not end before it starts"),
  v.transform(({ start, end, state }) => ({ start, end, kind: KINDS[state] })),
);
const entrySchema = v.object({
  exchangeTimeZone: v.string(),
  ...v.entriesFromList(WEEKDAYS, v.nullish(v.array(segment), [])),
  holidays: v.nullish(v.array(date), []),
  earlyCloses: v.nullish(v.record(date, time), {}),
  lateOpens: v.nullish(v.record(date, time), {}),
});

type Entry = v.InferOutput<typeof entrySchema>;

/**
 * A market's calendar from LEAN's `market-hours-database.json`, to give as the option `calendar`.
 * @param database The file's text, or what `JSON.parse` makes of it.
 * @param key Such as `"Future-cme-ES"`. A symbol without an entry, or no symbol, means the market's general one.
 */
export function leanCalendar(database: unknown, key: string): CalendarData {
  const entries = entriesOf(database);
  const [type, market, ...symbol] = String(key).toLowerCase().split("-");
  const entry = findEntry(entries, type, market, symbol.join("-") || ANY_SYMBOL);
  if (!entry) throw unknownKey(entries, key, type);
  const closures = closuresOf(entry);
  const years = entry.holidays.map((holiday) => Number.parseInt(holiday, 10));
  const calendar = {
    timeZone: toIanaZone(entry.exchangeTimeZone),
    week: tradingWeek(
      WEEKDAYS.map((day) =>
        entry[day].filter(({ start, end }) => start < end).sort((a, b) => a.start - b.start),
      ),
    ),
    ...(closures.length > 0 && { closures }),
    ...(years.length > 0 && { firstYear: Math.min(...years), lastYear: Math.max(...years) }),
  };
  return dataOf(parseOptions({ calendar: calendarOption("") }, { calendar }, STEP).calendar);
}

function invalid(reason: string): NopeekError {
  return new NopeekError("INVALID_DATA", reason, { step: STEP });
}

function entriesOf(database: unknown): Record<string, unknown> {
  const advice = "Give the text of LEAN's market-hours-database.json, or what JSON.parse makes of it.";
  let parsed = database;
  try {
    if (typeof database === "string") parsed = JSON.parse(database.trim());
  } catch {
    throw invalid(`the database is not JSON. ${advice}`);
  }
  if (isRecord(parsed) && isRecord(parsed.entries)) return parsed.entries;
  throw invalid(`the database has no "entries". ${advice}`);
}

/** As in LEAN, a symbol adds to its market's closures, and an option that lists none has its underlying's. */
function findEntry(
  entries: Record<string, unknown>,
  type: string,
  market: string,
  symbol: string,
): Entry | undefined {
  const general = symbol === ANY_SYMBOL ? undefined : findEntry(entries, type, market, ANY_SYMBOL);
  const key = Object.keys(entries).find((each) => each.toLowerCase() === `${type}-${market}-${symbol}`);
  if (key === undefined) return general;
  const { success, output: own, issues } = v.safeParse(entrySchema, entries[key]);
  if (!success)
    throw invalid(`${show(key)} is wrong at ${v.getDotPath(issues[0]) ?? "its top"}: ${issues[0].message}.`);

  const underlyingType = UNDERLYING_TYPES.get(type);
  const underlying = (underlyingType && findEntry(entries, underlyingType, market, symbol)) || own;
  const listed = <Field extends "holidays" | "earlyCloses" | "lateOpens">(field: Field): Entry[Field] =>
    Object.keys(own[field]).length > 0 ? own[field] : underlying[field];
  return {
    ...own,
    holidays: [...(general?.holidays ?? []), ...listed("holidays")],
    earlyCloses: { ...general?.earlyCloses, ...listed("earlyCloses") },
    lateOpens: { ...general?.lateOpens, ...listed("lateOpens") },
  };
}

function unknownKey(entries: Record<string, unknown>, key: string, type: string): NopeekError {
  const keys = Object.keys(entries);
  const ofType = keys.filter((each) => each.toLowerCase().startsWith(`${type}-`));
  const markets = new Set((ofType.length > 0 ? ofType : keys).map((each) => each.split("-", 2).join("-")));
  const listed = [...markets].slice(0, MOST_LISTED_KEYS).join(", ");
  const reason = `the database has no entry for ${show(key)}. A key is "type-market-symbol", and these markets have entries: ${listed}.`;
  return new NopeekError("INVALID_OPTION", reason, { step: STEP });
}

function closuresOf({ holidays, earlyCloses, lateOpens }: Entry): Closure[] {
  const dates = new Set([...holidays, ...Object.keys(earlyCloses), ...Object.keys(lateOpens)]);
  return [...dates].sort().flatMap((date): Closure[] => {
    if (holidays.includes(date)) return [{ date }];
    const close = earlyCloses[date] ?? DAY;
    const open = lateOpens[date] ?? 0;
    // An open after a close is the start of the evening session.
    if (open > close) return [{ date, start: showTimeOfDay(close), end: showTimeOfDay(open) }];
    return [
      ...(open > 0 && open < close ? [{ date, end: showTimeOfDay(open) }] : []),
      ...(close < DAY ? [{ date, start: showTimeOfDay(close) }] : []),
    ];
  });
}
