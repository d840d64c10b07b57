import { NopeekError } from "../errors.js";
import { show } from "../wording.js";
import { DAY, dateOf, daysInMonth, MINUTE } from "./dates.js";

const ZERO = 48;
const SHORTEST_MONTH = 28;
const LATEST_DATE = 8.64e15;

/** Epoch milliseconds of a Date, ISO text or number. Throws for anything else, a missing cell included. */
export function toInstant(cell: unknown, column: string, row?: number): number {
  const instant = readInstant(cell);
  if (Number.isFinite(instant)) return instant;
  const reason = `${show(cell)} is not a time. Use a Date, ISO text such as "2024-01-31T09:30:00Z", or epoch milliseconds.`;
  throw new NopeekError("INVALID_TIME", reason, { column, row });
}

function readInstant(cell: unknown): number {
  if (typeof cell === "number") return cell;
  if (typeof cell === "string") return parseIso(cell);
  if (typeof cell === "bigint") return Number(cell);
  return cell instanceof Date ? cell.getTime() : Number.NaN;
}

/**
 * Epoch milliseconds of text such as `2024-01`, `2024-01-31` or `2024-01-31 09:30:00.5+01:00`; NaN for any other.
 * Date.parse will not do: it reads text without a zone as local time, and accepts 30 February.
 */
export function parseIso(text: string): number {
  const { length } = text;
  if (length < 7 || text[4] !== "-" || (length > 7 && text[7] !== "-")) return Number.NaN;
  const year = 100 * twoDigits(text, 0, 99) + twoDigits(text, 2, 99);
  const month = twoDigits(text, 5, 12);
  const day = length === 7 ? 1 : twoDigits(text, 8, 31);
  if (!(year >= 0 && month >= 1 && day >= 1 && (day <= SHORTEST_MONTH || day <= daysInMonth(year, month))))
    return Number.NaN;
  const midnight = dateOf(year, month, day) * DAY;
  return length <= 10 ? midnight : addClock(midnight, text);
}

/** NaN unless both are digits, and together at most `most`. */
function twoDigits(text: string, at: number, most: number): number {
  if (at + 1 >= text.length) return Number.NaN;
  const tens = text.charCodeAt(at) - ZERO;
  const ones = text.charCodeAt(at + 1) - ZERO;
  const value = 10 * tens + ones;
  return tens >= 0 && ones >= 0 && ones <= 9 && value <= most ? value : Number.NaN;
}

function isDigit(text: string, at: number): boolean {
  return at < text.length && (text.charCodeAt(at) - ZERO) >>> 0 <= 9;
}

function addClock(midnight: number, text: string): number {
  const separator = text[10];
  if ((separator !== "T" && separator !== " " && separator !== "t") || text[13] !== ":") return Number.NaN;
  const minute = midnight + (60 * twoDigits(text, 11, 23) + twoDigits(text, 14, 59)) * MINUTE;
  if (text.length === 16 || text[16] !== ":") return minute - zoneOffset(text, 16);
  const second = minute + 1000 * twoDigits(text, 17, 59);
  if (!isDigit(text, 20) || (text[19] !== "." && text[19] !== ",")) return second - zoneOffset(text, 19);
  let end = 21;
  while (isDigit(text, end)) end++;
  const decimals = text.slice(20, end);
  return (
    second - zoneOffset(text, end) + (decimals.length === 3 ? Number(decimals) : Number(`0.${decimals}e3`))
  );
}

/** The milliseconds that the rest of the text is ahead of UTC. */
function zoneOffset(text: string, from: number): number {
  const at = from < text.length && text[from] === " " ? from + 1 : from;
  const rest = text.length - at;
  if (rest === 0 || (rest === 1 && (text[at] === "Z" || text[at] === "z"))) return 0;
  const isWellFormed = rest === 3 || rest === 5 || (rest === 6 && text[at + 3] === ":");
  if (!isWellFormed || (text[at] !== "+" && text[at] !== "-")) return Number.NaN;
  const minutes = 60 * twoDigits(text, at + 1, 23) + (rest === 3 ? 0 : twoDigits(text, text.length - 2, 59));
  return (text[at] === "-" ? -minutes : minutes) * MINUTE;
}

export function showInstant(instant: number): string {
  return Math.abs(instant) <= LATEST_DATE ? new Date(instant).toISOString() : String(instant);
}
