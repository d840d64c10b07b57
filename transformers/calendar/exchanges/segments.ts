import { DAY, MINUTE, parseTimeOfDay } from "../../../src/time/dates.js";
import type { CalendarSegment, EarlyClose, LateOpen } from "./data.js";

/** A stretch of trading, `[start, end)`, in milliseconds. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  readonly kind: "pre" | "regular" | "post";
}

/** A weekday's segments in order, counted from its midnight. What starts on the day before is negative. */
export function fromMidnight(segments: readonly CalendarSegment[] = []): Segment[] {
  const placed = segments.map(({ start, end, kind = "regular", dayOffset = 0 }) => {
    const from = parseTimeOfDay(start);
    const until = parseTimeOfDay(end);
    const shift = dayOffset * DAY;
    return { start: (from < until ? from : from - DAY) + shift, end: until + shift, kind };
  });
  return placed.sort((a, b) => a.start - b.start);
}

/** A day's segments after an early close and a late open. Some may be left without length. */
export function shorten(segments: readonly Segment[], early?: EarlyClose, late?: LateOpen): Segment[] {
  const open = late ? parseTimeOfDay(late.open) : Number.NEGATIVE_INFINITY;
  const close = early ? parseTimeOfDay(early.close) : Number.POSITIVE_INFINITY;
  const shortened = segments.map(({ start, end, kind }) => ({
    start: Math.max(start, open),
    end: Math.min(end, close),
    kind,
  }));
  if (early?.extendedClose !== undefined && segments.length > 0) {
    // The day must not grow into the next one.
    const end = Math.min(parseTimeOfDay(early.extendedClose), segments[segments.length - 1].end);
    shortened.push({ start: close, end, kind: "post" });
  }
  return shortened;
}

export function isRegular(segment: Segment): boolean {
  return segment.kind === "regular";
}

/** What is left of the segments without a stretch of time. Some may be left without length. */
export function cutOut(segments: readonly Segment[], from: number, until: number): Segment[] {
  return segments.flatMap((segment) => [
    { ...segment, end: Math.min(segment.end, from) },
    { ...segment, start: Math.max(segment.start, until) },
  ]);
}

/** The inverse of `parseTimeOfDay`. */
export function showTimeOfDay(time: number): string {
  return time === DAY ? "24:00" : new Date(time).toISOString().slice(11, time % MINUTE === 0 ? 16 : 19);
}
