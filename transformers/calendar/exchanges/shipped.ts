import { WEEKDAYS, type Weekday } from "../../../src/time/dates.js";
import type { CalendarData, CalendarDate, CalendarSegment } from "./data.js";

const MONDAY_TO_FRIDAY = WEEKDAYS.slice(0, 5);
const NEAREST_WEEKDAY = { saturday: -1, sunday: 1 };

function sameHoursOn(days: readonly Weekday[], segments: readonly CalendarSegment[]): CalendarData["week"] {
  return Object.fromEntries(days.map((day) => [day, segments]));
}

const XNYS_HALF_DAYS: readonly CalendarDate[] = [
  { month: 7, day: 3, onlyOn: ["monday", "tuesday", "thursday"] },
  // When 4 July is a Thursday, the half day was the Friday after it, and is now the Wednesday before.
  { month: 7, day: 5, onlyOn: ["friday"], lastYear: 2012 },
  { month: 7, day: 3, onlyOn: ["wednesday"], firstYear: 2013 },
  { month: 11, weekday: "thursday", nth: 4, offset: 1 },
  { month: 12, day: 24 },
  "2003-12-26",
];

/** The New York Stock Exchange, from 2000 on. */
const XNYS: CalendarData = {
  timeZone: "America/New_York",
  week: sameHoursOn(MONDAY_TO_FRIDAY, [
    { start: "04:00", end: "09:30", kind: "pre" },
    { start: "09:30", end: "16:00" },
    { start: "16:00", end: "20:00", kind: "post" },
  ]),
  holidays: [
    { month: 1, day: 1, observed: { sunday: 1 } }, // New Year's Day never closes the old year's last day
    { month: 1, weekday: "monday", nth: 3, firstYear: 1998 }, // Martin Luther King Jr. Day
    { month: 2, weekday: "monday", nth: 3 }, // Washington's Birthday
    { easter: -2 }, // Good Friday
    { month: 5, weekday: "monday", nth: -1 }, // Memorial Day
    { month: 6, day: 19, observed: NEAREST_WEEKDAY, firstYear: 2022 }, // Juneteenth
    { month: 7, day: 4, observed: NEAREST_WEEKDAY }, // Independence Day
    { month: 9, weekday: "monday", nth: 1 }, // Labor Day
    { month: 11, weekday: "thursday", nth: 4 }, // Thanksgiving
    { month: 12, day: 25, observed: NEAREST_WEEKDAY }, // Christmas
    ...["2001-09-11", "2001-09-12", "2001-09-13", "2001-09-14"], // the attacks of 11 September
    ...["2012-10-29", "2012-10-30"], // Hurricane Sandy
    ...["2004-06-11", "2007-01-02", "2018-12-05", "2025-01-09"], // mourning for Reagan, Ford, Bush and Carter
  ],
  earlyCloses: XNYS_HALF_DAYS.map((date) => ({ date, close: "13:00", extendedClose: "17:00" })),
  firstYear: 2000,
};

export const CALENDAR_NAMES = ["XNYS", "NYSE", "XNAS", "NASDAQ", "forex", "24/7"] as const;

export type CalendarName = (typeof CALENDAR_NAMES)[number];

export const SHIPPED_CALENDARS: Readonly<Record<CalendarName, CalendarData>> = {
  XNYS,
  NYSE: XNYS,
  // Nasdaq keeps the same hours and holidays.
  XNAS: XNYS,
  NASDAQ: XNYS,
  forex: {
    timeZone: "America/New_York",
    week: sameHoursOn(MONDAY_TO_FRIDAY, [{ start: "17:00", end: "17:00" }]),
  },
  "24/7": { timeZone: "UTC", week: sameHoursOn(WEEKDAYS, [{ start: "00:00", end: "24:00" }]) },
};
