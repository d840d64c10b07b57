import {
  DAY,
  dateOf,
  parseDate,
  parseTimeOfDay,
  partsOf,
  WEEKDAYS,
  weekdayOf,
} from "../../../src/time/dates.js";
import { fixedMilliseconds } from "../../../src/time/duration.js";
import { checkOnCalendar, TimeZone } from "../../../src/time/zone.js";
import { type Schedule, type ScheduledDay, scheduleOf } from "../../calendar/exchanges/index.js";
import { SEARCH_HORIZON } from "../../calendar/exchanges/schedule.js";
import { isPeriodRule, PERIOD_RULES, type Period, type Rules } from "./rules.js";

/** The scheduled times of one day: `count` of them, `step` apart. */
interface DayTimes {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

/** The days after its date within which a day's times lie, whatever the zone, the calendar and the rule. */
const MOST_DAYS_LATE = 4;

/** The times that a date rule and a time rule give. */
export class Timetable {
  private readonly schedule: Schedule;
  private readonly zone: TimeZone;
  private readonly listedDates: ReadonlySet<number>;
  private readonly lastListedDate: number;

  constructor(private readonly rules: Rules) {
    this.schedule = scheduleOf(rules.calendar ?? "24/7");
    this.zone = rules.timeZone === undefined ? this.schedule.zone : TimeZone.named(rules.timeZone);
    const dates =
      typeof rules.dateRule === "string" ? [] : rules.dateRule.map(parseDate).filter(Number.isFinite);
    this.listedDates = new Set(dates);
    this.lastListedDate = dates.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY);
  }

  /**
   * The last scheduled time up to `instant`, and the first after it, which is infinite if there is none.
   * The search starts at `from`, so `last` is sure only where that is a scheduled time.
   */
  around(instant: number, from: number): { readonly last: number; readonly next: number } {
    checkOnCalendar(instant);
    const lastDate = Math.max(this.lastListedDate, instant / DAY + SEARCH_HORIZON);
    let last = from;
    let day = this.schedule.onOrAfter(Math.floor(from / DAY) - MOST_DAYS_LATE);
    for (; day.date <= lastDate; day = this.schedule.after(day)) {
      if (!this.isChosen(day.date)) continue;
      const { first, step, count } = this.timesOf(day);
      if (first > instant) return { last, next: first };
      const passed = Math.min(count, Math.floor((instant - first) / step) + 1);
      last = first + (passed - 1) * step;
      if (passed < count) return { last, next: last + step };
    }
    return { last, next: Number.POSITIVE_INFINITY };
  }

  private isChosen(date: number): boolean {
    const { dateRule } = this.rules;
    if (isPeriodRule(dateRule)) {
      const { period, fromEnd } = PERIOD_RULES[dateRule];
      return date === this.countInto(periodOf(date, period), fromEnd);
    }
    if (typeof dateRule === "string") return dateRule === "everyDay" || weekdayOf(date) < 5;
    return this.listedDates.has(date) || dateRule.includes(WEEKDAYS[weekdayOf(date)]);
  }

  /** The trading day that lies `offset` of them from one end of a period, and no further than its other end. */
  private countInto([start, end]: readonly [number, number], fromEnd: boolean): number {
    const { schedule } = this;
    let day = fromEnd ? schedule.before(end) : schedule.onOrAfter(start);
    for (let count = 0; count < this.rules.offset; count++) {
      const further = fromEnd ? schedule.before(day.date) : schedule.after(day);
      if (further.date < start || further.date >= end) break;
      day = further;
    }
    return day.date;
  }

  private timesOf(day: ScheduledDay): DayTimes {
    const { timeRule } = this.rules;
    const onTheClock = (time: number): number => this.zone.toInstant(day.date * DAY + time);
    if (typeof timeRule === "string") return once(onTheClock(parseTimeOfDay(timeRule)));
    if ("afterOpen" in timeRule) {
      return once((timeRule.extended ? day.extendedOpen : day.open) + fixedMilliseconds(timeRule.afterOpen));
    }
    if ("beforeClose" in timeRule) {
      return once(
        (timeRule.extended ? day.extendedClose : day.close) - fixedMilliseconds(timeRule.beforeClose),
      );
    }
    const first = onTheClock(0);
    const step = Math.round(fixedMilliseconds(timeRule.every));
    return { first, step, count: Math.max(1, Math.ceil((onTheClock(DAY) - first) / step)) };
  }
}

function once(instant: number): DayTimes {
  return { first: instant, step: DAY, count: 1 };
}

/** The first date of the period that holds a date, and the first of the next. */
function periodOf(date: number, period: Period): [number, number] {
  if (period === "week") return [date - weekdayOf(date), date - weekdayOf(date) + 7];
  const { year, month } = partsOf(date);
  if (period === "month") return [dateOf(year, month, 1), dateOf(year, month + 1, 1)];
  return [dateOf(year, 1, 1), dateOf(year + 1, 1, 1)];
}
