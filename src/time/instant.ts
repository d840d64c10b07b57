import { BareDate, DAY, dateOf, daysInMonth, MINUTE, parseDate } from "./dates.js";

const ZERO = 48;
const SHORTEST_MONTH = 28;
const END_OF_DAY = /^24:00(?::00(?:[.,]0+)?)?(?![\d:.,])/;
const LATEST_DATE = 8.64e15;

const COMPACT_DATE = /^(\d{4})(?:(\d\d)(\d\d)?|[- ]?Q([1-4]))?$/i;

/** Whether a cell that is known to be a time has no time of day. */
export function isBareDate(cell: unknown): boolean {
  return typeof cell === "string" ? cell.length <= 10 : cell instanceof BareDate;
}

/** The first day of `2024-01-31`, `20240131`, `2024-01`, `202401`, `2024Q1` or `2024`; NaN for any other text. */
export function parseDay(text: string): number {
  const iso = text.length <= 10 ? parseIso(text) : Number.NaN;
  const match = Number.isNaN(iso) && COMPACT_DATE.exec(text);
  if (!match) return iso / DAY;
  const [, year, month = "01", day = "01", quarter] = match;
  return quarter ? dateOf(Number(year), 3 * Number(quarter) - 2, 1) : parseDate(`${year}-${month}-${day}`);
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
  const hour = twoDigits(text, 11, 24);
  if (hour === 24 && !END_OF_DAY.test(text.slice(11))) return Number.NaN;
  const minute = midnight + (60 * hour + twoDigits(text, 14, 59)) * MINUTE;
  if (text.length === 16 || text[16] !== ":") return minute - zoneOffset(text, 16);
  const second = minute + 1000 * twoDigits(text, 17, 59);
  if (!isDigit(text, 20) || (text[19] !== "." && text[19] !== ",")) return second - zoneOffset(text, 19);
  let end = 20;
  let microseconds = 0;
  // Digits finer than a microsecond are cut.
  for (let worth = 1e5; isDigit(text, end); end++, worth = (worth / 10) | 0)
    microseconds += worth * (text.charCodeAt(end) - ZERO);
  const whole = second - zoneOffset(text, end) + Math.floor(microseconds / 1000);
  return whole + (microseconds % 1000) / 1000;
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
  if (!(Math.abs(instant) <= LATEST_DATE)) return String(instant);
  const whole = Math.floor(instant);
  const microseconds = Math.min(999, Math.round((instant - whole) * 1000));
  const text = new Date(whole).toISOString();
  return microseconds === 0 ? text : `${text.slice(0, -1)}${String(microseconds).padStart(3, "0")}Z`;
}
