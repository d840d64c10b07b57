// A date is a number of days since 1970-01-01, on the Gregorian calendar and in no time zone.

export const MINUTE = 60_000;
export const DAY = 86_400_000;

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

const DAYS_IN_FOUR_CENTURIES = 146_097;

/** The date of a year, a month (1 to 12) and a day. A month or day beyond its range rolls over. */
export function dateOf(year: number, month: number, day: number): number {
  // The calendar repeats after 400 years. That avoids the years which Date moves (0 to 99) or lacks.
  const cycles = Math.floor(year / 400) - 5;
  return Date.UTC(year - 400 * cycles, month - 1, day) / DAY + cycles * DAYS_IN_FOUR_CENTURIES;
}

export function partsOf(date: number): DateParts {
  const cycles = Math.floor(date / DAYS_IN_FOUR_CENTURIES);
  const midnight = new Date((date - cycles * DAYS_IN_FOUR_CENTURIES) * DAY);
  return {
    year: midnight.getUTCFullYear() + 400 * cycles,
    month: midnight.getUTCMonth() + 1,
    day: midnight.getUTCDate(),
  };
}

/** 0 for Monday to 6 for Sunday. */
export function weekdayOf(date: number): number {
  return (((date + 3) % 7) + 7) % 7;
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
