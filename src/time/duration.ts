import { NopeekError } from "../errors.js";
import { DAY } from "./dates.js";

const MILLISECONDS = new Map([
  ["ms", 1],
  ["s", 1000],
  ["m", 60_000],
  ["min", 60_000],
  ["h", 3_600_000],
  ["d", 86_400_000],
  ["w", 604_800_000],
]);
const MONTHS = new Map([
  ["mo", 1],
  ["q", 3],
  ["y", 12],
]);

/** A length of time, or a number of calendar months. `Clock.shift` moves an instant by it. */
export interface Duration {
  readonly unit: "milliseconds" | "months";
  readonly amount: number;
  /** Written in days or weeks: each 24 hours of `amount` stand for a calendar day. */
  readonly countsDays?: boolean;
}

/** Reads text such as `"90m"`, `"1.5h"` or `"3mo"`; undefined if it is no duration. */
export function parseDuration(text: string): Duration | undefined {
  const match = /^(\d+(?:\.\d+)?) ?([a-z]+)$/.exec(text);
  if (!match) return undefined;
  const count = Number(match[1]);
  const milliseconds = MILLISECONDS.get(match[2]);
  if (milliseconds !== undefined)
    return { unit: "milliseconds", amount: count * milliseconds, countsDays: milliseconds >= DAY };
  const months = MONTHS.get(match[2]);
  if (months !== undefined && Number.isInteger(count)) return { unit: "months", amount: count * months };
  return undefined;
}

/** The duration of an option whose schema has passed it. */
export function toDuration(text: string): Duration {
  const duration = parseDuration(text);
  if (duration) return duration;
  throw new NopeekError("INVALID_OPTION", `${JSON.stringify(text)} is not a duration such as "30m" or "5d".`);
}

/** The milliseconds of a duration of fixed length; NaN for any other text. */
export function fixedMilliseconds(text: string): number {
  const duration = parseDuration(text);
  return duration?.unit === "milliseconds" ? duration.amount : Number.NaN;
}

/** A duration that may be negative, as `"-3h"`, or a bare `"0"`. */
export function parseOffset(text: string): Duration | undefined {
  if (text === "0") return { unit: "milliseconds", amount: 0 };
  const size = parseDuration(text.replace(/^-/, ""));
  return size && text.startsWith("-") ? { ...size, amount: -size.amount } : size;
}
