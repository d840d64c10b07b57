// The regular step between the rows of a series, and how to walk along it. `find-spacing.ts` reads it from times.
import type { Clock } from "./clock.js";
import { DAY, dateOf, daysInMonth, MEAN_MONTH, partsOf, weekdayOf } from "./dates.js";
import { toDuration } from "./duration.js";

/** Days and months are those of the clock's zone, and keep the local time of day. */
export type Spacing =
  | { readonly unit: "milliseconds" | "days"; readonly count: number }
  /** Only these days of the week, ascending from 0 for Monday. */
  | { readonly unit: "weekdays"; readonly weekdays: readonly number[] }
  | Months;

interface Months {
  readonly unit: "months";
  readonly count: number;
  /** The day of the month, or the last of a shorter month. By default, that of the time that is moved. */
  readonly day?: number;
  /** Whether a weekend gives way to the month's first or last business day. */
  readonly skipsWeekends?: boolean;
}

export const MONTH_END = 31;
export const BUSINESS_DAYS: Spacing = { unit: "weekdays", weekdays: [0, 1, 2, 3, 4] };

/** Times count to the microsecond, and a double holds them a little less exactly. */
export const TIME_TOLERANCE = 0.0005;

const SATURDAY = 5;

export function spacingOf(duration: string): Spacing {
  const { unit, amount, countsDays } = toDuration(duration);
  return countsDays && amount % DAY === 0 ? { unit: "days", count: amount / DAY } : { unit, count: amount };
}

/** The time this many whole steps later, or earlier if they are negative. */
export function stepAlong(spacing: Spacing, instant: number, steps: number, clock: Clock): number {
  if (spacing.unit === "milliseconds") return instant + steps * spacing.count;
  const date = localDate(instant, clock);
  const amount = (stepDate(spacing, date, steps) - date) * DAY;
  return clock.shift(instant, { unit: "milliseconds", amount, countsDays: true });
}

/** The nearest whole number of steps from one time to another. */
export function stepsBetween(spacing: Spacing, from: number, to: number, clock: Clock): number {
  if (spacing.unit !== "weekdays") return Math.round((to - from) / meanLength(spacing));
  const date = localDate(from, clock);
  const { weekdays } = spacing;
  return openDaysUpTo(weekdays, date + Math.round((to - from) / DAY)) - openDaysUpTo(weekdays, date);
}

/** The same, but NaN unless the steps lead exactly there. */
export function exactSteps(spacing: Spacing, from: number, to: number, clock: Clock): number {
  const steps = stepsBetween(spacing, from, to, clock);
  return Math.abs(stepAlong(spacing, from, steps, clock) - to) < TIME_TOLERANCE ? steps : Number.NaN;
}

/** The milliseconds of an average step. */
export function meanLength(spacing: Spacing): number {
  if (spacing.unit === "weekdays") return (7 * DAY) / spacing.weekdays.length;
  return spacing.count * { milliseconds: 1, days: DAY, months: MEAN_MONTH }[spacing.unit];
}

/** So many steps as the text of a duration. Undefined for steps that skip days, which have no one length. */
export function durationOf(spacing: Spacing, steps = 1): string | undefined {
  if (spacing.unit === "weekdays") return undefined;
  const count = steps * spacing.count;
  if (spacing.unit !== "milliseconds") return `${count}${spacing.unit === "days" ? "d" : "mo"}`;
  const units = Object.entries({ h: 3_600_000, m: 60_000, s: 1000 });
  const [unit, size] = units.find(([, length]) => count % length === 0) ?? ["ms", 1];
  return `${count / size}${unit}`;
}

export function localDate(instant: number, clock: Clock): number {
  return Math.floor(clock.zone.toLocal(instant) / DAY);
}

export function endsMonth(date: number): boolean {
  return partsOf(date + 1).day === 1;
}

function stepDate(spacing: Spacing, date: number, steps: number): number {
  if (spacing.unit === "months") return stepMonths(spacing, date, steps);
  if (spacing.unit !== "weekdays") return date + steps * spacing.count;
  const { weekdays } = spacing;
  const position = openDaysUpTo(weekdays, date) - 1 + steps;
  const week = Math.floor(position / weekdays.length);
  return 7 * week - weekdayOf(0) + weekdays[position - week * weekdays.length];
}

function stepMonths({ count, day: wanted, skipsWeekends }: Months, date: number, steps: number): number {
  const { year, month, day } = partsOf(date);
  const target = month + steps * count;
  let moved = dateOf(year, target, Math.min(wanted ?? day, daysInMonth(year, target)));
  while (skipsWeekends && weekdayOf(moved) >= SATURDAY) moved += wanted === MONTH_END ? -1 : 1;
  return moved;
}

/** Counted from the Monday before 1970, this date included. */
function openDaysUpTo(weekdays: readonly number[], date: number): number {
  const weekday = weekdayOf(date);
  let count = Math.floor((date + weekdayOf(0)) / 7) * weekdays.length;
  for (const open of weekdays) if (open <= weekday) count++;
  return count;
}
