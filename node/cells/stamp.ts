// Times that are stored as numbers, and the ISO text that they are given.

import { DAY, showDate } from "../../src/time/dates.js";
import { fromEpoch } from "../../src/time/epoch.js";
import { parseDay, parseIso } from "../../src/time/instant.js";
import { remembering } from "./remember.js";

/** `compact` is 20240131, and a `period` is 2024 or 202401. A `count`, such as a step number, is left as it is, and the engine takes it for ms. */
export const STAMP_UNITS = ["s", "ms", "us", "ns", "serial", "compact", "period", "count"] as const;
export type StampUnit = (typeof STAMP_UNITS)[number];

/** Beyond this many milliseconds from 1970, a double no longer holds every microsecond. */
export const EXACT_RANGE = 2 ** 42;

/** The end of a date that was stored as a timestamp. */
export const MIDNIGHT = /[T ]00:00:00(?:\.0+)?Z?$/;

const SERIAL_OF_1970 = 25_569;
const FIRST_INSTANT = Date.parse("0000-01-01T00:00:00Z");
const LAST_INSTANT = Date.parse("9999-12-31T23:59:59.999Z");
const COMPACT = /^((?:1[89]|2[01])\d\d)(\d\d)(\d\d)(?:(\d\d)(\d\d)?(?:(?<=\d{12})(\d\d)(\d{3})?)?)?$/;
const TWO_DIGITS = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, "0"));

/** Epoch milliseconds; NaN if the number is no time in that unit. */
export function fromStamp(value: number, unit: StampUnit): number {
  switch (unit) {
    case "serial":
      return fromSerial(value);
    case "compact":
      return fromCompact(String(value));
    case "period":
      return parseDay(String(value)) * DAY;
    default:
      return fromEpoch(value, unit);
  }
}

/** 09:30 is 0.39583…, so a serial that is as near to a whole second as its digits allow is that second. */
function fromSerial(serial: number): number {
  const exact = (serial - SERIAL_OF_1970) * DAY;
  if (Number.isInteger(serial)) return exact;
  const second = Math.round(exact / 1000) * 1000;
  const decimals = String(serial).split(".")[1]?.length ?? 0;
  return Math.abs(exact - second) <= DAY / 10 ** decimals / 2 ? second : Math.round(exact);
}

/** Such as 20240131, with any of the hour, the minute, the second and the millisecond; NaN for any other text. */
export function fromCompact(digits: string): number {
  const parts = COMPACT.exec(digits);
  if (!parts) return Number.NaN;
  const [, year, month, day, hour = "00", minute = "00", second = "00", millisecond = "000"] = parts;
  return parseIso(`${year}-${month}-${day}T${hour}:${minute}:${second}.${millisecond}`);
}

export function isShowable(instant: number): boolean {
  return instant >= FIRST_INSTANT && instant <= LAST_INSTANT;
}

/** Writes ISO text to the microsecond, with no more decimals than it needs. Neighbours mostly share their date. */
export class IsoWriter {
  /** `toISOString` is slow, and a file that lists one symbol after another has the same days for each. */
  private readonly dateAt = remembering(showDate);
  private day = Number.NaN;
  private date = "";

  dateOf(instant: number): string {
    const day = Math.floor(instant / DAY);
    if (day !== this.day) this.date = this.dateAt(day);
    this.day = day;
    return this.date;
  }

  /** `zone` is "Z", or empty for a local time. */
  timeOf(instant: number, zone: string): string {
    const wholeSeconds = Math.floor((instant + 0.0005) / 1000);
    const micros = Math.max(0, Math.round((instant - wholeSeconds * 1000) * 1000));
    return this.secondOf(wholeSeconds, micros, zone);
  }

  /** `timeOf` for a time given as whole seconds and microseconds, which is exact in every century. */
  secondOf(seconds: number, micros: number, zone: string): string {
    const date = this.dateOf(seconds * 1000);
    const second = seconds - (this.day * DAY) / 1000;
    const clock = `${TWO_DIGITS[Math.floor(second / 3600)]}:${TWO_DIGITS[Math.floor(second / 60) % 60]}:${TWO_DIGITS[second % 60]}`;
    return `${date}T${clock}${fractionText(micros)}${zone}`;
  }
}

/** A time of day or a duration, in microseconds, as text such as `09:30:00` or `30:00:00.250`. */
export function clockText(micros: number): string {
  const seconds = Math.floor(Math.abs(micros) / 1e6);
  const hours = String(Math.floor(seconds / 3600)).padStart(2, "0");
  const clock = `${hours}:${TWO_DIGITS[Math.floor(seconds / 60) % 60]}:${TWO_DIGITS[seconds % 60]}`;
  return `${micros < 0 ? "-" : ""}${clock}${fractionText(Math.abs(micros) % 1e6)}`;
}

function fractionText(micros: number): string {
  return micros === 0 ? "" : `.${String(micros).padStart(6, "0").replace(/000$/, "")}`;
}
