import type { Weekday } from "../../../src/time/dates.js";

/** A stretch of trading, from `start` up to but not including `end`, on the calendar's clocks. */
export interface CalendarSegment {
  /** Such as `"09:30"`. If it is not before `end`, the segment is overnight: it starts on the day before. */
  readonly start: string;
  /** Up to `"24:00"`. */
  readonly end: string;
  /** Default `"regular"`. The other two are the extended hours. */
  readonly kind?: "pre" | "regular" | "post";
  /** Moves the segment by whole days: -1 for an evening session that counts towards the next day. */
  readonly dayOffset?: number;
}

interface RuleLimits {
  readonly firstYear?: number;
  readonly lastYear?: number;
}

/** The same date each year. */
export interface FixedDateRule extends RuleLimits {
  readonly month: number;
  readonly day: number;
  /** The days by which it moves when it falls on a weekday, such as `{ saturday: -1, sunday: 1 }`. */
  readonly observed?: { readonly [Day in Weekday]?: number };
  /** It holds only in the years in which it falls on one of these. */
  readonly onlyOn?: readonly Weekday[];
}

/** The `nth` such weekday of a month (-1 is the last), and then `offset` days on. */
export interface WeekdayRule extends RuleLimits {
  readonly month: number;
  readonly weekday: Weekday;
  readonly nth: number;
  readonly offset?: number;
}

/** So many days after Western Easter Sunday: -2 is Good Friday. */
interface EasterRule extends RuleLimits {
  readonly easter: number;
}

/** One date, such as `"2012-10-29"`, or a rule that gives one each year. */
export type CalendarDate = string | FixedDateRule | WeekdayRule | EasterRule;

export interface EarlyClose {
  readonly date: CalendarDate;
  /** All trading ends at this time, unless there is an `extendedClose`. */
  readonly close: string;
  /** The post-market then runs from `close` to this time. */
  readonly extendedClose?: string;
}

export interface LateOpen {
  readonly date: CalendarDate;
  /** There is no trading before this time. */
  readonly open: string;
}

/** A stretch of one calendar date without trading, whichever trading days it touches. */
export interface Closure {
  readonly date: string;
  /** Default `"00:00"`. */
  readonly start?: string;
  /** Default `"24:00"`. */
  readonly end?: string;
}

/** When a market trades. */
export interface CalendarData {
  readonly timeZone: string;
  /** The segments of each trading day. A gap between two is a break, and a day that is left out is closed. */
  readonly week: { readonly [Day in Weekday]?: readonly CalendarSegment[] };
  /** Trading days that do not take place, their overnight segments included. */
  readonly holidays?: readonly CalendarDate[];
  /** Of several entries for one date, the last holds. */
  readonly earlyCloses?: readonly EarlyClose[];
  readonly lateOpens?: readonly LateOpen[];
  readonly closures?: readonly Closure[];
  /** The years whose closures are known. A date outside them gets a warning. */
  readonly firstYear?: number;
  readonly lastYear?: number;
}
