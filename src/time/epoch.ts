// Numbers as times: their units, and the signs that a unit is wrong.
import { NopeekError } from "../errors.js";
import { DAY, dateOf } from "./dates.js";
import { parseDay } from "./instant.js";

export const TIME_UNITS = ["s", "ms", "us", "ns", "count"] as const;

export type TimeUnit = (typeof TIME_UNITS)[number];

const YEAR_5001 = dateOf(5001, 1, 1) * DAY;

/** A frame holds a whole number that is too large for a double as text. */
export function isLongNumber(text: string): boolean {
  return /^-?\d{16,}$/.test(text);
}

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

export function isMeasurable(instant: number): boolean {
  return Math.abs(instant) < YEAR_5001;
}

/** Throws for a number that a duration or a calendar cannot read as a time. ISO text and Dates always pass. */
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
  if (unit !== undefined && typeof cell === "string" && isLongNumber(cell))
    checkMeasurable(BigInt(cell), unit, column, row);
  if (typeof cell !== "number" && typeof cell !== "bigint") return;
  if (!(Math.abs(fromEpoch(cell, unit)) >= YEAR_5001) || cell === Number.POSITIVE_INFINITY) return;
  const likely = TIME_UNITS.find((other) => isMeasurable(fromEpoch(cell, other)));
  const advice = likely ? `Set "timeUnit", probably to "${likely}".` : 'Check it, and "timeUnit".';
  const reason = `the time ${cell} lies outside the calendar: in the unit "${unit ?? "ms"}" it is beyond the year 5000. ${advice}`;
  throw new NopeekError("INVALID_TIME", reason, { column, row });
}

/** Each form of a date as a number, by its count of digits. */
const DATE_KINDS: Readonly<Record<number, NumberKind>> = { 4: "years", 6: "months", 8: "dates" };

export type NumberKind = "years" | "months" | "dates" | "seconds" | "milliseconds" | "finer";

/** What a number looks like as a time of our era: 2020, 202312, 20231231, or a count since 1970. */
export function kindOfNumber(number: number): NumberKind | undefined {
  if (number >= YEAR_5001) return "finer";
  if (number >= 1e11) return "milliseconds";
  // From 1973 to 2286. As milliseconds, these would all lie in the first months of 1970.
  if (number >= 1e8) return number < 1e10 ? "seconds" : undefined;
  const text = String(number);
  return /^(?:1[7-9]|2[01])\d+$/.test(text) && !Number.isNaN(parseDay(text))
    ? DATE_KINDS[text.length]
    : undefined;
}

/** Why a column of numbers is probably not in epoch milliseconds, if it is not. */
export function doubtMilliseconds(cells: ArrayLike<unknown>): string | undefined {
  const kindAt = (row: number): NumberKind | undefined => {
    const cell = cells[row];
    return typeof cell === "number" || typeof cell === "bigint" ? kindOfNumber(Number(cell)) : undefined;
  };
  const kind = kindAt(0);
  if (kind === undefined || kind === "milliseconds" || kind === "finer") return undefined;
  for (let row = 1; row < cells.length; row++) if (kindAt(row) !== kind) return undefined;
  const start = `times such as ${String(cells[0])} are read as epoch milliseconds, in 1970, but look like`;
  if (kind === "seconds") return `${start} epoch seconds. Set "timeUnit" to "s", or to "ms" if they are not.`;
  return `${start} ${kind}. Give them as text, such as "${String(cells[0])}", or set "timeUnit" to "ms" if they are not.`;
}
