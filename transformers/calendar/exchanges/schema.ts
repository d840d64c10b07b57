import * as v from "valibot";
import { custom, type Option, type Presence } from "../../../src/authoring.js";
import { isRecord } from "../../../src/records.js";
import { DAY, daysInMonth, parseDate, parseTimeOfDay, WEEKDAYS } from "../../../src/time/dates.js";
import { timeZoneName } from "../../../src/time/zone.js";
import {
  oneOf,
  optionalList,
  record,
  textThat,
  timeOfDay,
  wholeNumber,
} from "../../common/nested-options.js";
import type { CalendarData, CalendarDate } from "./data.js";
import { fromMidnight, isRegular } from "./segments.js";
import { CALENDAR_NAMES, type CalendarName } from "./shipped.js";

/** A shipped calendar's name, or a calendar of one's own. */
export type Calendar = CalendarName | CalendarData;

const LEAP_YEAR = 2000;

const weekday = oneOf(WEEKDAYS);
const month = wholeNumber(1, 12);
const years = { firstYear: v.optional(wholeNumber(0, 9999)), lastYear: v.optional(wholeNumber(0, 9999)) };

const oneDate = textThat((text) => !Number.isNaN(parseDate(text)), 'a date such as "2024-12-25", or a rule');
const easterRule = record({ easter: wholeNumber(-100, 100), ...years });
const weekdayRule = record({
  month,
  weekday,
  nth: v.pipe(wholeNumber(-5, 5), v.notValue(0, "from 1 to 5, or from -1 to -5")),
  offset: v.optional(wholeNumber(-31, 31)),
  ...years,
});
const fixedDateRule = v.pipe(
  record({
    month,
    day: wholeNumber(1, 31),
    observed: v.optional(record(v.entriesFromList(WEEKDAYS, v.optional(wholeNumber(-7, 7))))),
    onlyOn: optionalList(weekday),
    ...years,
  }),
  v.check((rule) => rule.day <= daysInMonth(LEAP_YEAR, rule.month), "a day that its month has"),
);

// Not a union, whose error could not say which part of a rule is wrong.
const date: v.GenericSchema<CalendarDate> = v.lazy((given) => {
  if (!isRecord(given) || given instanceof Date) return oneDate;
  if ("easter" in given) return easterRule;
  return "weekday" in given ? weekdayRule : fixedDateRule;
});

const segment = record({
  start: timeOfDay,
  end: timeOfDay,
  kind: v.optional(oneOf(["pre", "regular", "post"])),
  dayOffset: v.optional(wholeNumber(-6, 1)),
});

function hasRegularHours(week: CalendarData["week"]): boolean {
  const days = WEEKDAYS.map((day) => fromMidnight(week[day])).filter((segments) => segments.length > 0);
  return days.length > 0 && days.every((segments) => segments.some(isRegular));
}

function runsInOrder(week: CalendarData["week"]): boolean {
  // Two weeks, so that the last day meets the first.
  const edges = [...WEEKDAYS, ...WEEKDAYS].flatMap((day, position) =>
    fromMidnight(week[day]).flatMap(({ start, end }) => [position * DAY + start, position * DAY + end]),
  );
  return edges.every((edge, position) => position === 0 || edge >= edges[position - 1]);
}

const week = v.pipe(
  record(v.entriesFromList(WEEKDAYS, optionalList(segment))),
  v.check((days) => hasRegularHours(days), "one or more days, each with a regular segment"),
  v.check((days) => runsInOrder(days), "free of overlaps, within a day and from one day to the next"),
);

const earlyClose = v.pipe(
  record({ date, close: timeOfDay, extendedClose: v.optional(timeOfDay) }),
  v.check(
    ({ close, extendedClose = close }) => parseTimeOfDay(extendedClose) >= parseTimeOfDay(close),
    "an entry whose extendedClose is not before its close",
  ),
);

const closure = v.pipe(
  record({
    date: textThat((text) => !Number.isNaN(parseDate(text)), 'a date such as "2024-12-25"'),
    start: v.optional(timeOfDay),
    end: v.optional(timeOfDay),
  }),
  v.check(
    ({ start = "00:00", end = "24:00" }) => parseTimeOfDay(start) < parseTimeOfDay(end),
    "an entry whose start is before its end",
  ),
);

const calendarData: v.GenericSchema<CalendarData> = record({
  timeZone: timeZoneName,
  week,
  holidays: optionalList(date),
  earlyCloses: optionalList(earlyClose),
  lateOpens: optionalList(record({ date, open: timeOfDay })),
  closures: optionalList(closure),
  ...years,
});

const calendar: v.GenericSchema<Calendar> = v.lazy((given) =>
  isRecord(given) ? calendarData : oneOf(CALENDAR_NAMES),
);

/** The schema of an option that takes a calendar. `scheduleOf` turns its value into a lookup. */
export function calendarOption<const S extends Presence<CalendarName> = object>(
  doc: string,
  settings?: S,
): Option<Calendar, S> {
  return custom(
    doc,
    '"XNYS" (also "NYSE", "XNAS" and "NASDAQ"), "forex", "24/7" or a calendar as data',
    calendar,
    settings,
  );
}
