// LEAN lists a market's hours from midnight to midnight. A trading day also holds the evening session before it.
import { DAY, WEEKDAYS } from "../../../src/time/dates.js";
import type { CalendarData, CalendarSegment } from "./data.js";
import { isRegular, type Segment, showTimeOfDay } from "./segments.js";

type Week = readonly (readonly Segment[])[];

const DAYS = WEEKDAYS.length;
const SATURDAY = WEEKDAYS.indexOf("saturday");
const NOON = DAY / 2;

/** @param dates The segments of each weekday from midnight to midnight, in order. */
export function tradingWeek(dates: Week): CalendarData["week"] {
  const days: Segment[][] = dates.map(() => []);
  dates.forEach((segments, day) => {
    const evening = eveningStart(dates, day);
    for (const segment of segments) {
      const { start, end } = segment;
      if (start < evening) days[day].push({ ...segment, end: Math.min(end, evening) });
      if (end > evening)
        days[(day + 1) % DAYS].push(fromNextDay({ ...segment, start: Math.max(start, evening) }));
    }
  });
  // Friday's night session, and extended hours without regular ones, count towards the next trading day.
  for (let passed = 0; passed < DAYS; passed++) {
    const day = (SATURDAY + passed) % DAYS;
    days[day] = joined(days[day]);
    const isFridayNight = day === SATURDAY && days[day].every(({ start, end }) => start < 0 && end < NOON);
    if (isFridayNight || !days[day].some(isRegular) || (dates[day].length === 0 && day > SATURDAY)) {
      days[(day + 1) % DAYS].push(...days[day].splice(0).map(fromNextDay));
    }
  }
  return Object.fromEntries(WEEKDAYS.map((name, day) => [name, joined(days[day]).map(toCalendarSegment)]));
}

/** When the session that runs past a day's midnight opens, if after noon. One that lasts for days is cut at that time on each. */
function eveningStart(dates: Week, day: number): number {
  if (dates[(day + 1) % DAYS][0]?.start !== 0) return DAY;
  for (let daysBack = 0; daysBack < DAYS; daysBack++) {
    const segments = dates[(day + DAYS - daysBack) % DAYS];
    const opens = segments.reduceRight((edge, { start, end }) => (end === edge ? start : edge), DAY);
    if (opens > 0) return opens >= NOON ? opens : DAY;
  }
  return DAY;
}

function fromNextDay({ start, end, kind }: Segment): Segment {
  return { start: start - DAY, end: end - DAY, kind: kind === "post" ? "pre" : kind };
}

/** In order, with the segments that only midnight parts as one. */
function joined(segments: readonly Segment[]): Segment[] {
  const result: Segment[] = [];
  for (const segment of [...segments].sort((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    const continues = last?.end === segment.start && last.end % DAY === 0 && last.kind === segment.kind;
    if (continues && segment.end - last.start <= DAY)
      result[result.length - 1] = { ...last, end: segment.end };
    else result.push(segment);
  }
  return result;
}

function toCalendarSegment({ start, end, kind }: Segment): CalendarSegment {
  const dayOffset = Math.ceil(end / DAY) - 1;
  return {
    start: showTimeOfDay(start - DAY * Math.floor(start / DAY)),
    end: showTimeOfDay(end - DAY * dayOffset),
    ...(kind !== "regular" && { kind }),
    ...(dayOffset !== 0 && { dayOffset }),
  };
}
