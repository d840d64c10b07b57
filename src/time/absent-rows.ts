// Tells rows that a regular series lacks from times at which its market or shop is closed. In doubt, it is closed.
import type { Clock } from "./clock.js";
import { DAY, MINUTE, weekdayOf } from "./dates.js";
import { kindOfNumber } from "./epoch.js";
import { findSpacing } from "./find-spacing.js";
import { meanLength } from "./spacing.js";

const HOUR = 60 * MINUTE;
const FEWEST_ROWS = 8;
/** The spacing is taken from the start of the first series, so that a large fit hardly pays for it. */
const SAMPLED_SERIES = 16;
const SAMPLED_ROWS = 500;
/** No exchange has more holidays than this fraction of its days, and a few that come together. */
const HOLIDAY_SHARE = 0.1;
const HOLIDAYS_TOGETHER = 12;
const LONGEST_HOLIDAY = 16;
const SHORTEST_NIGHT = 3 * HOUR;
const SHORTEST_BREAK = 10 * MINUTE;
/** Smaller times are taken for counts, such as the number of a day. */
const LARGEST_COUNT = 1e8;

/** The times on either side of some absent rows. */
export interface Absence {
  readonly series: number;
  readonly from: number;
  readonly to: number;
}

/** The first place where an otherwise regular series lacks rows. Each series lists its instants in ascending order. */
export function findAbsence(series: readonly Float64Array[], clock: Clock): Absence | undefined {
  const long = series.filter((times) => times.length >= FEWEST_ROWS);
  if (long.length === 0) return undefined;
  // 202401 follows 202312, and seconds that are read as milliseconds have no nights.
  const kind = clock.keepsNumbers ? kindOfNumber(long[0][0]) : undefined;
  if (kind === "months" || kind === "dates" || kind === "seconds" || kind === "finer") return undefined;
  if (long.every(isEven)) return undefined;
  const spacing = findSpacing(
    long.slice(0, SAMPLED_SERIES).map((times) => times.subarray(0, SAMPLED_ROWS)),
    clock,
  );
  if (!spacing) return undefined;
  const step = spacing.unit === "weekdays" ? DAY : meanLength(spacing);
  for (const [number, times] of series.entries()) {
    const gaps = times.length >= FEWEST_ROWS ? findGaps(times, step) : [];
    const at = gaps.length > 0 ? firstUnexplained(times, gaps, step) : undefined;
    if (at !== undefined) return { series: number, from: times[at - 1], to: times[at] };
  }
  return undefined;
}

function isEven(times: Float64Array): boolean {
  const step = times[1] - times[0];
  for (let at = 2; at < times.length; at++) if (times[at] - times[at - 1] !== step) return false;
  return true;
}

/** The positions that follow a gap. None for a log of events, which has ties or more gaps than single steps. */
function findGaps(times: Float64Array, step: number): number[] {
  const gaps: number[] = [];
  for (let at = 1; at < times.length; at++) {
    if (times[at] === times[at - 1]) return [];
    if (times[at] - times[at - 1] >= 1.5 * step) gaps.push(at);
  }
  return 2 * gaps.length < times.length ? gaps : [];
}

function firstUnexplained(times: Float64Array, gaps: readonly number[], step: number): number | undefined {
  const isCount = step < MINUTE && Math.abs(times[times.length - 1]) < LARGEST_COUNT;
  if (step === DAY || isCount) return amongDays(times, gaps, step);
  if (step < DAY) return withinDays(times, gaps, step);
  // A weekend swallows whole bars of a few days.
  return step < 7 * DAY ? undefined : gaps[0];
}

/** A series that rests on some day of the week has holidays too. */
function amongDays(times: Float64Array, gaps: readonly number[], day: number): number | undefined {
  const daysBetween = (from: number, to: number): number => Math.round((times[to] - times[from]) / day);
  const rowsByWeekday = [0, 0, 0, 0, 0, 0, 0];
  for (let at = 0; at < times.length; at++) rowsByWeekday[daysBetween(0, at) % 7]++;
  const busiest = Math.max(...rowsByWeekday);
  const openDays = rowsByWeekday.filter((rows) => rows > busiest / 5).length;
  if (openDays === 7) return gaps[0];
  const longest = gaps.reduce((a, b) => (daysBetween(b - 1, b) > daysBetween(a - 1, a) ? b : a));
  const expected = (daysBetween(0, times.length - 1) * Math.min(openDays, 5)) / 7;
  const lacksMany = expected - times.length > HOLIDAYS_TOGETHER + HOLIDAY_SHARE * expected;
  return lacksMany || daysBetween(longest - 1, longest) > LONGEST_HOLIDAY ? longest : undefined;
}

/** Nights, weekends and holidays are long, and a break ends at the same time on many days. */
function withinDays(times: Float64Array, gaps: readonly number[], step: number): number | undefined {
  let days = 0;
  let worksSaturdays = false;
  for (let at = 0; at < times.length; at++) {
    const date = Math.floor(times[at] / DAY);
    if (at === 0 || date * DAY > times[at - 1]) days++;
    // Only around noon in UTC is it Saturday at every exchange.
    worksSaturdays ||= Math.abs(times[at] - date * DAY - DAY / 2) < 5 * HOUR && weekdayOf(date) === 5;
  }
  const closes = !worksSaturdays || times.length * step < 0.8 * (times[times.length - 1] - times[0]);
  const endOf = (at: number, offset = 0): number => (((times[at] + offset) % DAY) + DAY) % DAY;
  const ends = new Map<number, number>();
  for (const at of gaps) ends.set(endOf(at), (ends.get(endOf(at)) ?? 0) + 1);
  return gaps.find((at) => {
    const absent = times[at] - times[at - 1] - step;
    if (closes && absent >= (days <= 2 ? SHORTEST_BREAK : SHORTEST_NIGHT)) return false;
    // The clocks of the market may change, and those of the data not.
    const repeats = [-HOUR, 0, HOUR].reduce((sum, offset) => sum + (ends.get(endOf(at, offset)) ?? 0), 0);
    return repeats < Math.max(2, days / 2);
  });
}
