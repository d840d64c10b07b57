import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { DAY } from "./dates.js";

/** A stretch of time, `[from, until)`, in which the clocks are not changed. */
interface Span {
  readonly from: number;
  readonly until: number;
  readonly offset: number;
}

/** No zone has changed its clocks and changed them back within this time. */
const PROBE_STEP = 4 * DAY;
/** The changes are searched for one page of time at once. */
const PAGE = 32 * PROBE_STEP;
const MOST_PAGES = 10_000;
/** A little inside the range of Date, so that whole pages and neighbouring days fit. */
const LATEST_INSTANT = 8.6e15;

/** Throws for a time that no calendar reaches, which is mostly one in the wrong unit. */
export function checkOnCalendar(instant: number): void {
  if (Math.abs(instant) <= LATEST_INSTANT) return;
  const reason = `the time ${instant} lies outside the calendar. A number is read as epoch milliseconds; set "timeUnit" for another unit.`;
  throw new NopeekError("INVALID_TIME", reason);
}

/**
 * The clocks of an IANA time zone, whatever the zone of the process. A local time is the epoch milliseconds
 * at which a clock in UTC would read the same, so `Math.floor(local / DAY)` is its date.
 */
export class TimeZone {
  private static readonly known = new Map<string, TimeZone>();

  /** The one instance for a name, so that all share its cache. Check the name first, with `timeZoneName`. */
  static named(name: string): TimeZone {
    const zone = TimeZone.known.get(name) ?? new TimeZone(name);
    TimeZone.known.set(name, zone);
    return zone;
  }

  /** Undefined for UTC, which is spared the start-up of Intl. */
  private readonly format: Intl.DateTimeFormat | undefined;
  private readonly pages = new Map<number, readonly Span[]>();
  private latest: Span = { from: Number.NaN, until: Number.NaN, offset: 0 };

  private constructor(name: string) {
    if (name === "UTC") this.latest = { from: -LATEST_INSTANT, until: LATEST_INSTANT, offset: 0 };
    else this.format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  }

  /** The milliseconds by which the clocks are ahead of UTC. */
  offsetAt(instant: number): number {
    return this.spanAt(instant).offset;
  }

  toLocal(instant: number): number {
    return instant + this.offsetAt(instant);
  }

  /**
   * The first instant at which the clocks read `local` or later. A time that comes twice gives the first,
   * and a time that is skipped gives the moment of the change. So a later time never gives an earlier instant.
   */
  toInstant(local: number): number {
    let span = this.spanAt(local - DAY);
    while (local - span.offset >= span.until) span = this.spanAt(span.until);
    return Math.max(span.from, local - span.offset);
  }

  private spanAt(instant: number): Span {
    const { latest } = this;
    return instant >= latest.from && instant < latest.until ? latest : this.findSpan(instant);
  }

  private findSpan(instant: number): Span {
    checkOnCalendar(instant);
    const page = Math.floor(Math.floor(instant) / PAGE);
    let spans = this.pages.get(page);
    if (!spans) {
      if (this.pages.size === MOST_PAGES) this.pages.clear();
      spans = this.searchSpans(page * PAGE, (page + 1) * PAGE);
      this.pages.set(page, spans);
    }
    let position = 0;
    while (instant >= spans[position].until) position++;
    this.latest = spans[position];
    return this.latest;
  }

  private searchSpans(start: number, end: number): Span[] {
    const spans: Span[] = [];
    let from = start;
    let offset = this.askOffset(start);
    for (let probe = start + PROBE_STEP; probe <= end; probe += PROBE_STEP) {
      const probed = this.askOffset(probe);
      while (offset !== probed) {
        const until = this.findChange(Math.max(from, probe - PROBE_STEP), probe, offset);
        spans.push({ from, until, offset });
        from = until;
        offset = this.askOffset(until);
      }
    }
    spans.push({ from, until: end, offset });
    return spans;
  }

  /** Bisects to the instant at which `offset` ends. It holds at `start`, and not at `end`. */
  private findChange(start: number, end: number, offset: number): number {
    let before = start;
    let after = end;
    while (after - before > 1) {
      const middle = before + Math.floor((after - before) / 2);
      if (this.askOffset(middle) === offset) before = middle;
      else after = middle;
    }
    return after;
  }

  private askOffset(instant: number): number {
    const match = /GMT([+−-])(\d\d):(\d\d)(?::(\d\d))?/.exec(this.format?.format(instant) ?? "");
    if (!match) return 0;
    const seconds = Number(match[2]) * 3600 + Number(match[3]) * 60 + Number(match[4] ?? 0);
    return match[1] === "+" ? 1000 * seconds : -1000 * seconds;
  }
}

function isTimeZone(name: string): boolean {
  try {
    TimeZone.named(name);
    return true;
  } catch {
    return false;
  }
}

export const TIME_ZONE_NAME = 'an IANA time zone such as "America/New_York"';

export const timeZoneName: v.GenericSchema<string> = v.pipe(
  v.string(TIME_ZONE_NAME),
  v.check(isTimeZone, TIME_ZONE_NAME),
);
