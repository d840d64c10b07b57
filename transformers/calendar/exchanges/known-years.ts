import type { KnownTimes } from "../../../src/time/clock.js";
import { DAY, dateOf } from "../../../src/time/dates.js";
import { TimeZone } from "../../../src/time/zone.js";
import type { CalendarData } from "./data.js";

/** The instants of the years whose closures a calendar knows, unless that is all of them. */
export function knownTimesOf({ timeZone, firstYear, lastYear }: CalendarData): KnownTimes | undefined {
  if (firstYear === undefined && lastYear === undefined) return undefined;
  const newYear = (year: number): number => TimeZone.named(timeZone).toInstant(dateOf(year, 1, 1) * DAY);
  const years = [
    firstYear === undefined ? "" : ` from ${firstYear}`,
    lastYear === undefined ? "" : ` up to ${lastYear}`,
  ];
  return {
    from: firstYear === undefined ? Number.NEGATIVE_INFINITY : newYear(firstYear),
    until: lastYear === undefined ? Number.POSITIVE_INFINITY : newYear(lastYear + 1),
    reason: `the calendar knows its closures only${years.join("")}, and a date lies outside those years, so a closed day may count as open. Give a calendar that covers it, or add the closures and move "firstYear" or "lastYear".`,
  };
}
