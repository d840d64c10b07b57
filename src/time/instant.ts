import { NopeekError } from "../errors.js";
import { show } from "../wording.js";

const ISO_TIME =
  /^(\d{4})-(\d\d)(?:-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?)?$/i;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const FOUR_CENTURIES = 146_097 * 86_400_000;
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

// Date.parse will not do: it reads text without a zone as local time, and accepts 30 February.
function parseIso(text: string): number {
  const match = ISO_TIME.exec(text);
  if (!match) return Number.NaN;
  const year = Number(match[1]);
  const month = Number(match[2]);
  const day = Number(match[3] ?? 1);
  const hour = Number(match[4] ?? 0);
  const minute = Number(match[5] ?? 0);
  const second = Number(match[6] ?? 0);
  const zoneHours = Number(match[9] ?? 0);
  const zoneMinutes = Number(match[10] ?? 0);
  const isOnCalendar = day >= 1 && day <= daysInMonth(year, month);
  if (!isOnCalendar || hour > 23 || minute > 59 || second > 59 || zoneHours > 23 || zoneMinutes > 59) {
    return Number.NaN;
  }
  const zoneOffset = (match[8] === "-" ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  const milliseconds = match[7] === undefined ? 0 : Number(`0.${match[7]}e3`);
  // Date.UTC moves the years 0 to 99 into the 1900s; the calendar repeats after 400 years.
  const shifted = Date.UTC(year + 400, month - 1, day, hour, minute - zoneOffset, second);
  return shifted - FOUR_CENTURIES + milliseconds;
}

function daysInMonth(year: number, month: number): number {
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && isLeapYear ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0);
}

export function showInstant(instant: number): string {
  return Math.abs(instant) <= LATEST_DATE ? new Date(instant).toISOString() : String(instant);
}
