import { invalidOption } from "../../../src/authoring.js";
import { DAY, parseDate, parseTimeOfDay, showDate, WEEKDAYS, weekdayOf } from "../../../src/time/dates.js";
import { checkOnCalendar, TimeZone } from "../../../src/time/zone.js";
import type { CalendarData, CalendarDate, EarlyClose, LateOpen } from "./data.js";
import type { Calendar } from "./schema.js";
import { cutOut, fromMidnight, isRegular, type Segment, shorten } from "./segments.js";
import { SHIPPED_CALENDARS } from "./shipped.js";
import { DatedEntries } from "./yearly-dates.js";

/** The hours of one trading day, in epoch milliseconds. */
interface Hours {
  /** Days since 1970-01-01. An overnight session has the date on which it ends. */
  readonly date: number;
  /** The start of the first regular segment. */
  readonly open: number;
  /** The end of the last regular segment. */
  readonly close: number;
  /** The start of the first segment of any kind. */
  readonly extendedOpen: number;
  /** The end of the last segment of any kind, and of the day. */
  readonly extendedClose: number;
  readonly segments: readonly Segment[];
}

/** The instants `[from, extendedClose)` belong to this day, so the days cover all time without a gap. */
export interface ScheduledDay extends Hours {
  /** The `extendedClose` of the trading day before. */
  readonly from: number;
  /** A cache of `Schedule.after`. */
  next: ScheduledDay | undefined;
}

/** How far, in days, a search for the next day of some kind goes: ten years. */
export const SEARCH_HORIZON = 3660;
const MOST_CACHED_DATES = 50_000;

/** A calendar's trading days, each worked out once, when it is first asked for. */
export class Schedule {
  readonly zone: TimeZone;
  private readonly week: readonly (readonly Segment[])[];
  private readonly holidays: DatedEntries<{ readonly date: CalendarDate }>;
  private readonly earlyCloses: DatedEntries<EarlyClose>;
  private readonly lateOpens: DatedEntries<LateOpen>;
  /** On the local clock, in milliseconds since 1970. */
  private readonly closures: readonly { readonly from: number; readonly until: number }[];
  /** For a date, the first trading day on or after it. */
  private readonly days = new Map<number, ScheduledDay>();
  private latest: ScheduledDay | undefined;

  constructor(data: CalendarData) {
    this.zone = TimeZone.named(data.timeZone);
    this.week = WEEKDAYS.map((weekday) => fromMidnight(data.week[weekday]));
    this.holidays = new DatedEntries(data.holidays?.map((date) => ({ date })));
    this.earlyCloses = new DatedEntries(data.earlyCloses);
    this.lateOpens = new DatedEntries(data.lateOpens);
    this.closures = (data.closures ?? []).map(({ date, start = "00:00", end = "24:00" }) => {
      const midnight = parseDate(date) * DAY;
      return { from: midnight + parseTimeOfDay(start), until: midnight + parseTimeOfDay(end) };
    });
  }

  /**
   * The trading day of an instant: the first that has not ended by then. So a break belongs to its own day,
   * and a night, weekend or holiday to the day that follows. Throws for an instant beyond the range of Date.
   */
  dayAt(instant: number): ScheduledDay {
    const { latest } = this;
    if (latest !== undefined && holds(latest, instant)) return latest;
    const next = latest?.next;
    this.latest = next !== undefined && holds(next, instant) ? next : this.findDay(instant);
    return this.latest;
  }

  /** The trading day of a date, if it is one. */
  on(date: number): ScheduledDay | undefined {
    const day = this.onOrAfter(date);
    return day.date === date ? day : undefined;
  }

  onOrAfter(date: number): ScheduledDay {
    let day = this.days.get(date);
    if (day === undefined) {
      if (this.days.size === MOST_CACHED_DATES) this.days.clear();
      const hours = this.search(date, 1);
      day =
        hours.date > date
          ? this.onOrAfter(hours.date)
          : { from: this.search(date - 1, -1).extendedClose, next: undefined, ...hours };
      this.days.set(date, day);
    }
    return day;
  }

  after(day: ScheduledDay): ScheduledDay {
    day.next ??= this.onOrAfter(day.date + 1);
    return day.next;
  }

  /** The last trading day before a date. */
  before(date: number): ScheduledDay {
    let earlier = date - 1;
    while (this.onOrAfter(earlier).date >= date) earlier--;
    return this.onOrAfter(earlier);
  }

  private findDay(instant: number): ScheduledDay {
    checkOnCalendar(instant);
    // Coming from an earlier day links the days, which spares the next series this search.
    let day = this.before(Math.floor(instant / DAY));
    while (instant < day.from) day = this.before(day.date);
    while (instant >= day.extendedClose) day = this.after(day);
    return day;
  }

  private search(start: number, direction: 1 | -1): Hours {
    for (let distance = 0; distance < SEARCH_HORIZON; distance++) {
      const hours = this.hoursOn(start + direction * distance);
      if (hours) return hours;
    }
    throw invalidOption(`the calendar has no trading day within ten years of ${showDate(start)}.`);
  }

  private hoursOn(date: number): Hours | undefined {
    const usual = this.week[weekdayOf(date)];
    if (usual.length === 0 || this.holidays.on(date)) return undefined;
    const toInstant = (time: number): number => this.zone.toInstant(date * DAY + time);
    const segments = this.withoutClosures(
      date,
      shorten(usual, this.earlyCloses.on(date), this.lateOpens.on(date)),
    )
      .map(({ start, end, kind }) => ({ start: toInstant(start), end: toInstant(end), kind }))
      .filter(({ start, end }) => start < end);
    const regular = segments.filter(isRegular);
    if (regular.length === 0) return undefined;
    return {
      date,
      open: regular[0].start,
      close: regular[regular.length - 1].end,
      extendedOpen: segments[0].start,
      extendedClose: segments[segments.length - 1].end,
      segments,
    };
  }

  private withoutClosures(date: number, segments: Segment[]): Segment[] {
    const midnight = date * DAY;
    const hasLength = ({ start, end }: Segment): boolean => start < end;
    let open = segments.filter(hasLength);
    for (const { from, until } of this.closures) {
      if (open.some(({ start, end }) => midnight + start < until && midnight + end > from)) {
        open = cutOut(open, from - midnight, until - midnight).filter(hasLength);
      }
    }
    return open;
  }
}

function holds(day: ScheduledDay, instant: number): boolean {
  return instant >= day.from && instant < day.extendedClose;
}

export function dataOf(calendar: Calendar): CalendarData {
  return typeof calendar === "string" ? SHIPPED_CALENDARS[calendar] : calendar;
}

const schedules = new WeakMap<CalendarData, Schedule>();

/** The lookup for a calendar that `calendarOption` has checked. Call it in `prepare`. */
export function scheduleOf(calendar: Calendar): Schedule {
  const data = dataOf(calendar);
  const schedule = schedules.get(data) ?? new Schedule(data);
  schedules.set(data, schedule);
  return schedule;
}
