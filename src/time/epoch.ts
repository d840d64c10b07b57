// Numbers as times: their units, and the signs that a unit is wrong.
import { NopeekError } from "../errors.js";
import { DAY, dateOf } from "./dates.js";
import { parseDay } from "./instant.js";

export const TIME_UNITS = ["s", "ms", "us", "ns", "count"] as const;

export type TimeUnit = (typeof TIME_UNITS)[number];

const YEAR_5001 = dateOf(5001, 1, 1) * DAY;

/** Epoch milliseconds of a number in some unit. Digits finer than a microsecond are cut. */
export function fromEpoch(count: number | bigint, unit: TimeUnit | undefined): number {
  if (unit === "ns") return fromMicroseconds(cutNanoseconds(count));
  const number = Number(count);
  if (unit === "us") return fromMicroseconds(Math.floor(number));
  if (unit !== "s") return number;
  if (Number.isInteger(number)) return number * 1000;
  // A double may lie just below the microsecond that it stands for, so a plain floor would lose one.
  const nearest = Math.round(number * 1e6);
  return fromMicroseconds(nearest / 1e6 > number ? nearest - 1 : nearest);
}

function cutNanoseconds(count: number | bigint): number {
  if (typeof count === "bigint") return Number(count / 1000n) - (count % 1000n < 0n ? 1 : 0);
  const nearest = Math.round(count / 1000);
  return nearest * 1000 > count ? nearest - 1 : nearest;
}

function fromMicroseconds(count: number): number {
  const whole = Math.floor(count / 1000);
  return whole + (count - whole * 1000) / 1000;
}

export function toEpoch(instant: number, unit: TimeUnit | undefined): number {
  if (unit !== "s" && unit !== "us" && unit !== "ns") return instant;
  const whole = Math.floor(instant);
  const microseconds = whole * 1000 + Math.round((instant - whole) * 1000);
  if (unit === "s") return microseconds / 1e6;
  return unit === "us" ? microseconds : microseconds * 1000;
}

/** Throws for a number that a duration or a calendar cannot read as a time. Text and Dates always pass. */
export function checkMeasurable(
  cell: unknown,
  unit: TimeUnit | undefined,
  column: string | undefined,
  row?: number,
): void {
  if (unit === "count") {
    const reason =
      'a duration or a calendar needs real times, but "timeUnit" is "count". Count rows instead.';
    throw new NopeekError("INVALID_TIME", reason, { column });
  }
  if (typeof cell !== "number" && typeof cell !== "bigint") return;
  if (!(Math.abs(fromEpoch(cell, unit)) >= YEAR_5001) || cell === Number.POSITIVE_INFINITY) return;
  const likely = TIME_UNITS.find((other) => Math.abs(fromEpoch(cell, other)) < YEAR_5001);
  const advice = likely ? `Set "timeUnit", probably to "${likely}".` : 'Check it, and "timeUnit".';
  const reason = `the time ${cell} lies outside the calendar: in the unit "${unit ?? "ms"}" it is beyond the year 5000. ${advice}`;
  throw new NopeekError("INVALID_TIME", reason, { column, row });
}

/** Whether a number is written like a date of our era: 2020, 202312 or 20231231. */
export function looksLikeDate(number: number): boolean {
  const text = String(number);
  return /^(?:1[7-9]|2[01])\d\d(?:\d\d){0,2}$/.test(text) && !Number.isNaN(parseDay(text));
}

/** From 1973 to 2286. As milliseconds, these would all lie in the first months of 1970. */
function looksLikeSeconds(number: number): boolean {
  return number >= 1e8 && number < 1e10;
}

/** Why a column of numbers is probably not in epoch milliseconds, if it is not. */
export function doubtMilliseconds(cells: ArrayLike<unknown>): string | undefined {
  const all = (test: (number: number) => boolean): boolean => {
    for (let row = 0; row < cells.length; row++) {
      const cell = cells[row];
      if ((typeof cell !== "number" && typeof cell !== "bigint") || !test(Number(cell))) return false;
    }
    return cells.length > 0;
  };
  const start = `times such as ${String(cells[0])} are read as epoch milliseconds, in 1970, but look like`;
  if (all(looksLikeSeconds))
    return `${start} epoch seconds. Set "timeUnit" to "s", or to "ms" if they are not.`;
  if (!all(looksLikeDate)) return undefined;
  return `${start} years, months or dates. Give them as text, such as "${String(cells[0])}", or set "timeUnit" to "ms" if they are not.`;
}
