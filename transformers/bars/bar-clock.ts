import { DAY, dateOf, partsOf } from "../../src/time/dates.js";
import { type Duration, parseDuration } from "../../src/time/duration.js";
import { TimeZone } from "../../src/time/zone.js";
import { type Calendar, type Schedule, scheduleOf } from "../calendar/exchanges/index.js";
import { isRegular, type Segment } from "../calendar/exchanges/segments.js";

export const TRADING_DAY = "tradingDay";

const HOUR = 3_600_000;
const WEEK = 7 * DAY;
const FIRST_MONDAY = 4 * DAY;

export interface ClockOptions {
  readonly timeZone?: string;
  readonly calendar?: Calendar;
  readonly extendedHours: boolean;
}

/** Cuts time into bars. With a calendar, only its open hours are in any bar. */
export class BarClock {
  private readonly zone: TimeZone;
  private readonly schedule: Schedule | undefined;
  private readonly extendedHours: boolean;
  /** Undefined for bars by trading day. */
  private readonly duration: Duration | undefined;

  constructor(every: string, { timeZone = "UTC", calendar, extendedHours }: ClockOptions) {
    this.schedule = calendar && scheduleOf(calendar);
    this.zone = this.schedule?.zone ?? TimeZone.named(timeZone);
    this.extendedHours = extendedHours;
    this.duration = parseDuration(every);
  }

  covers(time: number): boolean {
    return !this.schedule || this.segmentFrom(this.schedule, time).start <= time;
  }

  /** Whether a time is in no bar because it stands for a whole day, at its midnight here or in UTC. */
  missesDay(time: number): boolean {
    return (time % DAY === 0 || this.zone.toLocal(time) % DAY === 0) && !this.covers(time);
  }

  /** The end of the bar that holds a time or, if none does, of the next bar. */
  endAfter(time: number): number {
    const { schedule, duration } = this;
    if (!schedule) return duration ? this.periodEnd(time, duration) : Number.NaN;
    const segment = this.segmentFrom(schedule, time);
    const instant = Math.max(time, segment.start);
    if (!duration) {
      const day = schedule.dayAt(instant);
      return this.extendedHours ? day.extendedClose : day.close;
    }
    if (duration.unit === "months" || duration.amount % DAY === 0)
      return this.tradingPeriodEnd(schedule, instant, duration);
    if (duration.amount > DAY) return this.periodEnd(instant, duration);
    return Math.min(segment.end, nextMultiple(instant, duration.amount, segment.start));
  }

  /** The first segment of counted hours that has not ended by a time. */
  private segmentFrom(schedule: Schedule, time: number): Segment {
    for (let day = schedule.dayAt(time); ; day = schedule.dayAt(day.extendedClose)) {
      for (const segment of day.segments) {
        if (time < segment.end && (this.extendedHours || isRegular(segment))) return segment;
      }
    }
  }

  /** A session that opens on the evening before belongs to the period of its own date. */
  private tradingPeriodEnd(schedule: Schedule, instant: number, duration: Duration): number {
    const { zone } = this;
    const end = this.periodEnd(zone.toInstant(schedule.dayAt(instant).date * DAY), duration);
    return Math.min(end, schedule.onOrAfter(Math.floor(zone.toLocal(end) / DAY)).extendedOpen);
  }

  private periodEnd(time: number, { unit, amount }: Duration): number {
    const { zone } = this;
    const local = zone.toLocal(time);
    if (unit === "months") {
      const { year, month } = partsOf(Math.floor(local / DAY));
      return zone.toInstant(dateOf(0, nextMultiple(year * 12 + month - 1, amount, 0) + 1, 1) * DAY);
    }
    // Short bars keep their length when the clocks change; long ones keep to the clock.
    if (amount <= HOUR) return this.nextTick(time, amount);
    let localEnd = nextMultiple(local, amount, amount % WEEK === 0 ? FIRST_MONDAY : 0);
    while (zone.toInstant(localEnd) <= time) localEnd += amount;
    return zone.toInstant(localEnd);
  }

  /** The next instant at which the clocks read a multiple of `step`, for the first time or the second. */
  private nextTick(time: number, step: number): number {
    const { zone } = this;
    const offset = zone.offsetAt(time);
    const unchanged = nextMultiple(time + offset, step, 0) - offset;
    const later = zone.offsetAt(unchanged);
    if (later === offset) return unchanged;
    const changed = nextMultiple(time + later, step, 0) - later;
    return zone.offsetAt(changed) === later ? changed : changed + step;
  }
}

function nextMultiple(value: number, step: number, origin: number): number {
  return origin + (Math.floor((value - origin) / step) + 1) * step;
}
