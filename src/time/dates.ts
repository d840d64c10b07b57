// A date is a number of days since 1970-01-01, on the Gregorian calendar and in no time zone.

export const MINUTE = 60_000;
export const DAY = 86_400_000;
export const MEAN_MONTH = 30.436875 * DAY;

/** In the order of `weekdayOf`. */
export const WEEKDAYS = [
  "monday",
  "tuesday",
  "wednesday",
  "thursday",
  "friday",
  "saturday",
  "sunday",
] as const;

export type Weekday = (typeof WEEKDAYS)[number];

export interface DateParts {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
}

// The two conversions count years from 1 March, so that a leap day is a year's last. From March on, every
// five months have 153 days.
const MARCH_OF_YEAR_0 = -719_468;

function firstOfMarch(year: number): number {
  return (
    MARCH_OF_YEAR_0 + 365 * year + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400)
  );
}

function daysAfterMarch(months: number): number {
  return Math.floor((153 * months + 2) / 5);
}

/** The date of a year, a month (1 to 12) and a day. A month or day beyond its range rolls over. */
export function dateOf(year: number, month: number, day: number): number {
  const extraYears = Math.floor((month - 3) / 12);
  return firstOfMarch(year + extraYears) + daysAfterMarch(month - 3 - 12 * extraYears) + day - 1;
}

export function partsOf(date: number): DateParts {
  let year = Math.floor((date - MARCH_OF_YEAR_0) / 365.2425) + 1;
  while (firstOfMarch(year) > date) year--;
  const days = date - firstOfMarch(year);
  const months = Math.floor((5 * days + 2) / 153);
  return {
    year: months < 10 ? year : year + 1,
    month: ((months + 2) % 12) + 1,
    day: days - daysAfterMarch(months) + 1,
  };
}

export function daysInMonth(year: number, month: number): number {
  return dateOf(year, month + 1, 1) - dateOf(year, month, 1);
}

/** The same day this many months later, or the last day of that month if it is too short. */
export function addMonths(date: number, months: number): number {
  const { year, month, day } = partsOf(date);
  return dateOf(year, month + months, Math.min(day, daysInMonth(year, month + months)));
}

/** 0 for Monday to 6 for Sunday. */
export function weekdayOf(date: number): number {
  return (((date + 3) % 7) + 7) % 7;
}

/** The date of text such as `"2024-01-31"`; NaN for any other text, and for a day that does not exist. */
export function parseDate(text: string): number {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return Number.NaN;
  const [year, month, day] = text.split("-").map(Number);
  const exists = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return exists ? dateOf(year, month, day) : Number.NaN;
}

/** As ISO text, such as `"2024-01-31"`. */
export function showDate(date: number): string {
  return new Date(date * DAY).toISOString().split("T")[0];
}

/** The milliseconds after midnight of `"09:30"` or `"09:30:15"`, up to `"24:00"`; NaN for any other text. */
export function parseTimeOfDay(text: string): number {
  const match = /^(\d\d):([0-5]\d)(?::([0-5]\d))?$/.exec(text);
  if (!match) return Number.NaN;
  const time = (Number(match[1]) * 60 + Number(match[2])) * MINUTE + Number(match[3] ?? 0) * 1000;
  return time <= DAY ? time : Number.NaN;
}

/** A date without a time of day, held as its midnight in UTC. Under a `timeZone` it is that day in that zone. */
export class BareDate extends Date {}
