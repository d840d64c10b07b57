import { NopeekError } from "../errors.js";
import { show } from "../wording.js";
import { addMonths, BareDate, DAY } from "./dates.js";
import type { Duration } from "./duration.js";
import { fromEpoch, isLongNumber, type TimeUnit, toEpoch } from "./epoch.js";
import { isBareDate, parseDay, parseIso } from "./instant.js";
import { checkOnCalendar, TimeZone } from "./zone.js";

export interface TimeOptions {
  readonly timeZone?: string;
  readonly timeUnit?: TimeUnit;
}

/** The instants `[from, until)` that a calendar knows, and the warning for any other. */
export interface KnownTimes {
  readonly from: number;
  readonly until: number;
  readonly reason: string;
}

/** What a market's calendar makes of bare dates. */
export interface MarketDays {
  readonly timeZone: string;
  readonly known: KnownTimes | undefined;
  instantOf(date: number): number;
}

/** What times mean under `timeZone` and `timeUnit`. Once read, an instant is always in epoch milliseconds. */
export class Clock {
  /** The clock of the default options. */
  static readonly UTC: Clock = new Clock({});

  readonly timeZone: string | undefined;
  readonly timeUnit: TimeUnit | undefined;
  readonly zone: TimeZone;
  /** Whether a number is its own instant. */
  readonly keepsNumbers: boolean;
  private readonly isUtc: boolean;

  constructor(
    { timeZone, timeUnit }: TimeOptions,
    private readonly marketDays?: MarketDays,
  ) {
    this.timeZone = timeZone;
    this.timeUnit = timeUnit;
    this.zone = TimeZone.named(timeZone ?? "UTC");
    this.keepsNumbers = timeUnit === undefined || timeUnit === "ms" || timeUnit === "count";
    this.isUtc = timeZone === undefined || timeZone === "UTC";
  }

  /** The instant of a Date, a text or a number. Throws for anything else, a missing cell included. */
  read(cell: unknown, column: string, row?: number): number {
    const instant = this.tryToRead(cell);
    if (Number.isFinite(instant)) return instant;
    const numbers = this.keepsNumbers ? "epoch milliseconds" : `a number in the unit "${this.timeUnit}"`;
    const reason = `${show(cell)} is not a time. Use a Date, ISO text such as "2024-01-31T09:30:00Z", or ${numbers}.`;
    throw new NopeekError("INVALID_TIME", reason, { column, row });
  }

  /** An instant as a number in `timeUnit`, which `read` takes back. */
  toNumber(instant: number): number {
    return toEpoch(instant, this.timeUnit);
  }

  /**
   * Moves an instant by a duration, `times` over; -1 moves it back. Days, weeks and months keep the local time of
   * day, and a day that a month lacks becomes its last. Hours and less are elapsed time.
   *
   * Where the clocks skip midnight, a day's first instant counts as midnight if it `mayBeDay`, as a bare date is.
   */
  shift(instant: number, duration: Duration, times = 1, mayBeDay = true): number {
    const amount = duration.amount * times;
    if (amount === 0 || this.isFixed(duration)) return instant + amount;
    checkOnCalendar(instant);
    const whole = Math.floor(instant);
    const date = Math.floor(this.zone.toLocal(whole) / DAY);
    const local = mayBeDay && this.startsDay(whole) ? date * DAY : this.zone.toLocal(whole);
    const isMonths = duration.unit === "months";
    const days = isMonths ? addMonths(date, amount) - date : Math.trunc(amount / DAY);
    const moved = days === 0 ? whole : this.zone.toInstant(local + days * DAY);
    return moved + (isMonths ? 0 : amount % DAY) + (instant - whole);
  }

  /** `shift` for a whole column, whose times stand for days if each is the first of its day. */
  shiftAll(instants: Float64Array, duration: Duration): Float64Array {
    const areDays = !this.isFixed(duration) && instants.every((instant) => this.startsDay(instant));
    return instants.map((instant) => this.shift(instant, duration, 1, areDays));
  }

  /** Whether a duration always lasts its `amount` of milliseconds. */
  isFixed({ unit, countsDays }: Duration): boolean {
    return unit === "milliseconds" && (this.isUtc || !countsDays);
  }

  private tryToRead(cell: unknown): number {
    if (typeof cell === "number") return this.keepsNumbers ? cell : fromEpoch(cell, this.timeUnit);
    if (typeof cell === "string") return this.readText(cell);
    if (typeof cell === "bigint") return fromEpoch(cell, this.timeUnit);
    if (cell instanceof BareDate) return this.readDate(cell.getTime() / DAY);
    return cell instanceof Date ? cell.getTime() : Number.NaN;
  }

  private readText(text: string): number {
    if (this.timeUnit !== undefined && isLongNumber(text)) return fromEpoch(BigInt(text), this.timeUnit);
    if (!isBareDate(text)) return parseIso(text);
    return this.readDate(parseDay(text));
  }

  private readDate(date: number): number {
    if (Number.isNaN(date)) return date;
    return this.marketDays ? this.marketDays.instantOf(date) : this.zone.toInstant(date * DAY);
  }

  private startsDay(instant: number): boolean {
    return this.zone.toLocal(instant - 1) < Math.floor(this.zone.toLocal(instant) / DAY) * DAY;
  }
}
