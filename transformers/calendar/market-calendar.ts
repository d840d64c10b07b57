import {
  directWarn,
  flag,
  type InstantCheck,
  knownTimesCheck,
  option,
  parseOptions,
} from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { Clock } from "../../src/time/clock.js";
import { DAY, MINUTE, parseDate, showDate, WEEKDAYS } from "../../src/time/dates.js";
import { show } from "../../src/wording.js";
import { readTime, type Time } from "../common/time-argument.js";
import type { CalendarData } from "./exchanges/data.js";
import { knownTimesOf } from "./exchanges/known-years.js";
import {
  dataOf,
  type Schedule,
  type ScheduledDay,
  SEARCH_HORIZON,
  scheduleOf,
} from "./exchanges/schedule.js";
import { type Calendar, calendarOption } from "./exchanges/schema.js";
import { isRegular, type Segment } from "./exchanges/segments.js";

interface HoursOptions {
  /** Counts the pre-market and the post-market as open. */
  readonly extended?: boolean;
}

/** The hours of one date, after any early close or late open. */
export interface TradingDay {
  readonly date: string;
  /** The start of the first regular segment. */
  readonly open: Date;
  /** The end of the last regular segment. */
  readonly close: Date;
  readonly segments: readonly { readonly start: Date; readonly end: Date; readonly kind: Segment["kind"] }[];
}

const STEP = "MarketCalendar";
const CALENDAR_OPTIONS = { calendar: calendarOption("When the market trades.") };
const WARNING_OPTIONS = {
  onWarning: option.choice("What to do about a warning.", ["print", "ignore", "throw"], { default: "print" }),
};
const HOURS_OPTIONS = { extended: flag("Counts the extended hours as open.", { default: false }) };

/**
 * Answers questions on when a market trades. A time is a Date, ISO text or epoch milliseconds. A date is text
 * such as `"2024-07-03"`, and names a trading day. Given as a time, it is that day's midnight on the market's clocks.
 */
export class MarketCalendar {
  readonly #data: CalendarData;
  readonly #schedule: Schedule;
  readonly #clock: Clock;
  readonly #checkYear: InstantCheck | undefined;

  /** `onWarning` is for a date outside the years that the calendar knows. By default that is printed once. */
  constructor(calendar: Calendar, options: { readonly onWarning?: "print" | "ignore" | "throw" } = {}) {
    const checked = parseOptions(CALENDAR_OPTIONS, { calendar }, STEP).calendar;
    this.#data = dataOf(checked);
    this.#schedule = scheduleOf(checked);
    this.#clock = new Clock({ timeZone: this.#data.timeZone });
    const known = knownTimesOf(this.#data);
    const warn = directWarn(STEP, parseOptions(WARNING_OPTIONS, options, STEP));
    this.#checkYear = known && knownTimesCheck(known, warn);
  }

  /** A market is open at its open, and no longer at its close. For a date, whether it is a trading day. */
  isOpen(time: Time, options?: HoursOptions): boolean {
    const isDate = typeof time === "string" && !Number.isNaN(parseDate(time));
    const isOpenThen = this.isOpenDuring(time, time, options);
    return isDate ? this.isTradingDay(time) : isOpenThen;
  }

  /** Whether it is open at any time from `start` up to but not including `end`. */
  isOpenDuring(start: Time, end: Time, options?: HoursOptions): boolean {
    const from = this.#readTime(start);
    const until = this.#readTime(end);
    if (until < from) {
      const reason = `the span ends at ${show(end)}, before its start at ${show(start)}. Swap the two.`;
      throw new NopeekError("INVALID_CALL", reason, { step: STEP });
    }
    const extended = isExtended(options);
    for (let day = this.#schedule.dayAt(from); ; day = this.#schedule.after(day)) {
      const next = segmentsOf(day, extended).find((segment) => segment.end > from);
      if (next) return next.start <= from || next.start < until;
    }
  }

  /** The first open after a time, the end of a break included. Undefined if the market never closes. */
  nextOpen(time: Time, options?: HoursOptions): Date | undefined {
    return this.#findEdge(time, "start", 1, options);
  }

  /** The first close after a time, the start of a break included. Undefined if the market never closes. */
  nextClose(time: Time, options?: HoursOptions): Date | undefined {
    return this.#findEdge(time, "end", 1, options);
  }

  previousOpen(time: Time, options?: HoursOptions): Date | undefined {
    return this.#findEdge(time, "start", -1, options);
  }

  previousClose(time: Time, options?: HoursOptions): Date | undefined {
    return this.#findEdge(time, "end", -1, options);
  }

  /** The date of the first trading day that has not ended by a time. */
  tradingDayOf(time: Time): string {
    return showDate(this.#schedule.dayAt(this.#readTime(time)).date);
  }

  isTradingDay(date: string): boolean {
    return this.#schedule.on(this.#readDate(date)) !== undefined;
  }

  /** The trading days from one date to another, both included. */
  tradingDays(first: string, last: string): string[] {
    const lastDate = this.#readDate(last);
    const dates: string[] = [];
    let { date } = this.#schedule.onOrAfter(this.#readDate(first));
    for (; date <= lastDate; date = this.#schedule.onOrAfter(date + 1).date) dates.push(showDate(date));
    return dates;
  }

  /** Undefined on a date that is no trading day. */
  hoursOn(date: string): TradingDay | undefined {
    const day = this.#schedule.on(this.#readDate(date));
    if (!day) return undefined;
    const segments = day.segments.map(({ start, end, kind }) => ({
      start: new Date(start),
      end: new Date(end),
      kind,
    }));
    return { date, open: new Date(day.open), close: new Date(day.close), segments };
  }

  /** The length of a trading day without its breaks; 0 on any other date. */
  minutesOpen(date: string, options?: HoursOptions): number {
    const extended = isExtended(options);
    const day = this.#schedule.on(this.#readDate(date));
    const segments = day ? segmentsOf(day, extended) : [];
    return segments.reduce((total, { start, end }) => total + end - start, 0) / MINUTE;
  }

  /** Whether it trades without a break from midnight to midnight of a date, on its own clocks. */
  isOpenAllDay(date: string, options?: HoursOptions): boolean {
    const { zone } = this.#schedule;
    const midnight = this.#readDate(date) * DAY;
    const start = zone.toInstant(midnight);
    if (!this.isOpen(start, options)) return false;
    const close = this.nextClose(start, options);
    return close === undefined || close.getTime() >= zone.toInstant(midnight + DAY);
  }

  /** A copy of the calendar as data, to change or to give as the option `calendar`. */
  toJSON(): CalendarData {
    return JSON.parse(JSON.stringify(this.#data));
  }

  #readTime(time: Time): number {
    const instant = readTime(time, STEP, this.#clock);
    this.#checkYear?.(instant);
    return instant;
  }

  #readDate(text: string): number {
    const date = readDate(text);
    this.#checkYear?.(this.#schedule.zone.toInstant(date * DAY));
    return date;
  }

  /** The nearest start or end of a segment, in one direction, at which no other segment continues. */
  #findEdge(time: Time, edge: "start" | "end", direction: 1 | -1, options?: HoursOptions): Date | undefined {
    const instant = this.#readTime(time);
    const extended = isExtended(options);
    const schedule = this.#schedule;
    let day = schedule.dayAt(instant);
    const { holidays, earlyCloses, lateOpens, closures } = this.#data;
    // Without exceptions, what one whole week lacks never comes.
    const horizon = (holidays ?? earlyCloses ?? lateOpens ?? closures) ? SEARCH_HORIZON : WEEKDAYS.length + 1;
    for (let count = 0; count < horizon; count++) {
      const earlier = schedule.before(day.date);
      const later = schedule.after(day);
      const nearby = [earlier, day, later].flatMap((each) => segmentsOf(each, extended));
      const joints = nearby.map((segment) => (edge === "start" ? segment.end : segment.start));
      const edges = segmentsOf(day, extended)
        .map((segment) => segment[edge])
        .filter((each) => direction * (each - instant) > 0 && !joints.includes(each));
      if (edges.length > 0) return new Date(edges[direction === 1 ? 0 : edges.length - 1]);
      day = direction === 1 ? later : earlier;
    }
    return undefined;
  }
}

function isExtended(options: HoursOptions | undefined): boolean {
  return options !== undefined && parseOptions(HOURS_OPTIONS, options, STEP).extended;
}

function segmentsOf({ segments }: ScheduledDay, extended: boolean): readonly Segment[] {
  return extended ? segments : segments.filter(isRegular);
}

function readDate(text: string): number {
  const date = typeof text === "string" ? parseDate(text) : Number.NaN;
  if (!Number.isNaN(date)) return date;
  const reason = `${show(text)} is not a date such as "2024-01-31". For the date of a time, call tradingDayOf.`;
  throw new NopeekError("INVALID_TIME", reason, { step: STEP });
}
