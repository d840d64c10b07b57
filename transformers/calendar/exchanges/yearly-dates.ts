import { dateOf, parseDate, partsOf, WEEKDAYS, weekdayOf } from "../../../src/time/dates.js";
import type { CalendarDate, FixedDateRule, WeekdayRule } from "./data.js";

const MOST_CACHED_YEARS = 200;

/** Finds the entry, such as a holiday, whose date or rule falls on a date. */
export class DatedEntries<Entry extends { readonly date: CalendarDate }> {
  private readonly entries: readonly Entry[];
  private readonly years = new Map<number, ReadonlyMap<number, Entry>>();

  constructor(entries: readonly Entry[] = []) {
    this.entries = entries;
  }

  on(date: number): Entry | undefined {
    if (this.entries.length === 0) return undefined;
    const { year } = partsOf(date);
    return (this.years.get(year) ?? this.listYear(year)).get(date);
  }

  private listYear(year: number): ReadonlyMap<number, Entry> {
    const byDate = new Map<number, Entry>();
    for (const entry of this.entries) {
      // A rule can move its date into a neighbouring year.
      for (const ruleYear of [year - 1, year, year + 1]) {
        const date = dateIn(ruleYear, entry.date);
        if (date !== undefined) byDate.set(date, entry);
      }
    }
    if (this.years.size === MOST_CACHED_YEARS) this.years.clear();
    this.years.set(year, byDate);
    return byDate;
  }
}

function dateIn(year: number, rule: CalendarDate): number | undefined {
  if (typeof rule === "string") return Number.parseInt(rule, 10) === year ? parseDate(rule) : undefined;
  if (year < (rule.firstYear ?? year) || year > (rule.lastYear ?? year)) return undefined;
  if ("easter" in rule) return easterSunday(year) + rule.easter;
  return "weekday" in rule ? nthWeekday(year, rule) : fixedDate(year, rule);
}

function fixedDate(year: number, { month, day, observed, onlyOn }: FixedDateRule): number | undefined {
  const date = dateOf(year, month, day);
  const weekday = WEEKDAYS[weekdayOf(date)];
  if (partsOf(date).month !== month || (onlyOn && !onlyOn.includes(weekday))) return undefined;
  return date + (observed?.[weekday] ?? 0);
}

export function nthWeekday(year: number, rule: WeekdayRule): number | undefined {
  const { month, nth, offset = 0 } = rule;
  const weekStart = nth > 0 ? dateOf(year, month, 1 + 7 * (nth - 1)) : dateOf(year, month + 1, 1 + 7 * nth);
  const date = weekStart + ((WEEKDAYS.indexOf(rule.weekday) - weekdayOf(weekStart) + 7) % 7);
  return partsOf(date).month === month ? date + offset : undefined;
}

/** The first Sunday after the church's full moon of spring, by the Gregorian tables. */
function easterSunday(year: number): number {
  const yearOfMoonCycle = year % 19;
  const century = Math.floor(year / 100);
  const droppedLeapDays = century - Math.floor(century / 4);
  const moonDrift = Math.floor((8 * century + 13) / 25);
  const daysToFullMoon = (19 * yearOfMoonCycle + 15 + droppedLeapDays - moonDrift) % 30;
  const isBroughtForward = daysToFullMoon === 29 || (daysToFullMoon === 28 && yearOfMoonCycle > 10);
  const fullMoon = dateOf(year, 3, 21) + daysToFullMoon - (isBroughtForward ? 1 : 0);
  return fullMoon + 7 - ((weekdayOf(fullMoon) + 1) % 7);
}
