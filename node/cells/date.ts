// Dates as people write them, turned into the ISO text that the engine reads.
import { parseIso } from "../../src/time/instant.js";
import { remembering } from "./remember.js";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const LONGEST_DATE = 80;
/** Years of two digits run from 1969 to 2068, as in POSIX. */
const FIRST_SHORT_YEAR = 69;
const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const CLOCK =
  /(?:,? +(?:at |- )?|[T_])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?([a-z+-].*)?$/i;
const BASIC_CLOCK = /(?<=^\d{8})[T _](\d\d)(\d\d)(?:(\d\d)(?:[.,](\d+))?)?()(z|[+-].*)?$/i;
const OFFSET = /^(?:z|utc|gmt|(?:utc|gmt)?([+-])(\d\d?)(?::?(\d\d))?(?: ?(?:utc|\(.*\)))?)$/i;
const ZONE_NAME = /^[A-Z]{2,5}$/;
const NUMERALS = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?$/;
const EASTERN = /^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]$/;
const MONTH_BETWEEN = /^(\d{1,4})(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?(\d{1,4})$/i;
const MONTH_FIRST = /^([a-z]{3,9})\.?[-/ ](?:(\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d\d|\d{4})|(\d{4}))$/i;

type Ymd = readonly [year: string, month: string, day: string];

/**
 * ISO text of a date with or without a time of day; undefined if it is none in that order. The order matters
 * only where the text leaves it open. A zone's name such as EST means different things in different countries,
 * so it is skipped if `knowsZone`, and refused otherwise.
 */
export function toIso(written: string, order: DateOrder, knowsZone = false): string | undefined {
  if (!Number.isNaN(parseIso(written))) return written;
  if (written.length > LONGEST_DATE || !/\d/.test(written)) return undefined;
  const text = written.replace(/\s+/g, " ").trim().replace(WEEKDAY, "");
  const clock = CLOCK.exec(text) ?? BASIC_CLOCK.exec(text);
  const date = readDate(clock ? text.slice(0, clock.index) : text, order);
  const time = clock ? clockText(clock, knowsZone) : "";
  if (!date || time === undefined) return undefined;
  const iso = `${fullYear(date[0])}-${twoDigits(date[1])}-${twoDigits(date[2])}${time}`;
  return Number.isNaN(parseIso(iso)) ? undefined : iso;
}

/** `toIso` for a whole column, in which the same days come again and again. Times of day do so too seldom. */
export function isoReader(order: DateOrder, knowsZone: boolean): (written: string) => string | undefined {
  const dayOf = remembering((written: string) => toIso(written, order, knowsZone) ?? null);
  return (written) => {
    const mayHaveClock = written.includes(":") || BASIC_CLOCK.test(written);
    return mayHaveClock ? toIso(written, order, knowsZone) : (dayOf(written) ?? undefined);
  };
}

function readDate(text: string, order: DateOrder): Ymd | undefined {
  const numerals = NUMERALS.exec(text);
  if (numerals)
    return inOrder(numerals[1], numerals[3], numerals[4], numerals[1].length === 4 ? "ymd" : order);
  if (/^\d{5,8}$/.test(text)) return readDigits(text.padStart(text.length > 6 ? 8 : 6, "0"), order);
  const between = MONTH_BETWEEN.exec(text);
  if (between) {
    const [, first, month, last] = between;
    const isYearFirst = first.length === 4 || (order === "ymd" && last.length !== 4);
    return inOrder(first, monthNumber(month), last, isYearFirst ? "ymd" : "dmy");
  }
  const named = MONTH_FIRST.exec(text);
  if (named) return [named[3] ?? named[4], monthNumber(named[1]), named[2] ?? "1"];
  const eastern = EASTERN.exec(text);
  return eastern ? [eastern[1], eastern[2], eastern[3]] : undefined;
}

function readDigits(digits: string, order: DateOrder): Ymd {
  const cut = order === "ymd" ? digits.length - 4 : 2;
  return inOrder(digits.slice(0, cut), digits.slice(cut, cut + 2), digits.slice(cut + 2), order);
}

function inOrder(first: string, second: string, third: string, order: DateOrder): Ymd {
  if (order === "ymd") return [first, second, third];
  return order === "dmy" ? [third, second, first] : [third, first, second];
}

function monthNumber(name: string): string {
  return String(MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1);
}

function fullYear(year: string): string {
  if (year.length !== 2) return year;
  return `${Number(year) >= FIRST_SHORT_YEAR ? 19 : 20}${year}`;
}

function twoDigits(part: string | number): string {
  return String(part).padStart(2, "0");
}

function clockText(clock: RegExpExecArray, knowsZone: boolean): string | undefined {
  const [, hours, minutes, seconds = "00", fraction, half, zone] = clock;
  if (half && Number(hours) > 12) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : hours;
  const time = `T${twoDigits(hour)}:${minutes}:${seconds}${fraction ? `.${fraction}` : ""}`;
  if (!zone) return time;
  const offset = OFFSET.exec(zone);
  if (!offset) return knowsZone && ZONE_NAME.test(zone) ? time : undefined;
  return offset[1] ? `${time}${offset[1]}${twoDigits(offset[2])}:${offset[3] ?? "00"}` : `${time}Z`;
}

const ISO_DATE_LENGTH = 10;

export function hasClock(iso: string): boolean {
  return iso.length > ISO_DATE_LENGTH;
}

/** Whether ISO text says nothing of its zone, is in UTC, or has an offset. */
export function zoneOf(iso: string): "none" | "utc" | "offset" {
  for (let at = iso.length - 1; at >= Math.max(ISO_DATE_LENGTH, iso.length - "+00:00".length); at--) {
    const sign = iso[at];
    if (sign === "Z" || sign === "z") return "utc";
    if (sign === "+" || sign === "-") return /[1-9]/.test(iso.slice(at)) ? "offset" : "utc";
  }
  return "none";
}
