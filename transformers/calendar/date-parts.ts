import { DAY, dateOf, daysInMonth, MINUTE, partsOf, weekdayOf } from "../../src/time/dates.js";

/** A part of a local time. Its functions take the whole `unit`s since 1970, so for most parts a date. */
export interface DatePart {
  readonly unit: number;
  value(count: number): number;
  /** For a part that repeats: its lowest value, and how many values the present round has. */
  readonly cycle?: { readonly first: number; length(count: number): number };
}

function ofDate(value: (date: number) => number, cycle?: DatePart["cycle"]): DatePart {
  return { unit: DAY, value, cycle };
}

function ofClock(unit: number, length: number): DatePart {
  return {
    unit,
    value: (count) => count - length * Math.floor(count / length),
    cycle: { first: 0, length: () => length },
  };
}

function dayOfYear(date: number): number {
  return date - dateOf(partsOf(date).year, 1, 0);
}

function daysInYear(date: number): number {
  const { year } = partsOf(date);
  return dateOf(year + 1, 1, 1) - dateOf(year, 1, 1);
}

function daysInItsMonth(date: number): number {
  const { year, month } = partsOf(date);
  return daysInMonth(year, month);
}

/** An ISO week belongs to the year of its Thursday. */
function thursdayOf(date: number): number {
  return date - weekdayOf(date) + 3;
}

function isoWeek(date: number): number {
  return Math.ceil(dayOfYear(thursdayOf(date)) / 7);
}

function weeksInYear(date: number): number {
  // 28 December is always in the last week.
  return isoWeek(dateOf(partsOf(thursdayOf(date)).year, 12, 28));
}

export const DATE_PARTS = {
  year: ofDate((date) => partsOf(date).year),
  quarter: ofDate((date) => Math.ceil(partsOf(date).month / 3), { first: 1, length: () => 4 }),
  month: ofDate((date) => partsOf(date).month, { first: 1, length: () => 12 }),
  week: ofDate(isoWeek, { first: 1, length: weeksInYear }),
  dayOfYear: ofDate(dayOfYear, { first: 1, length: daysInYear }),
  day: ofDate((date) => partsOf(date).day, { first: 1, length: daysInItsMonth }),
  weekday: ofDate(weekdayOf, { first: 0, length: () => 7 }),
  hour: ofClock(60 * MINUTE, 24),
  minute: ofClock(MINUTE, 60),
  second: ofClock(1000, 60),
  minuteOfDay: ofClock(MINUTE, 1440),
  isWeekend: ofDate((date) => Number(weekdayOf(date) >= 5)),
  isMonthStart: ofDate((date) => Number(partsOf(date).day === 1)),
  isMonthEnd: ofDate((date) => Number(partsOf(date + 1).day === 1)),
} satisfies Record<string, DatePart>;
