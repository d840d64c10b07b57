// Each filter takes rows of a table of contracts, and returns those that pass, in the same order.
import { DAY, partsOf } from "../../../src/time/dates.js";
import type { TimeZone } from "../../../src/time/zone.js";
import type { Schedule } from "../../calendar/exchanges/index.js";
import { nthWeekday } from "../../calendar/exchanges/yearly-dates.js";

/** Both ends are included, and either may be left open. */
export interface Limits {
  readonly min?: number;
  readonly max?: number;
}

export function isWithin(value: number, { min, max }: Limits): boolean {
  return Number.isFinite(value) && (min === undefined || value >= min) && (max === undefined || value <= max);
}

export function localDate(instant: number, zone: TimeZone): number {
  return Math.floor(zone.toLocal(instant) / DAY);
}

/** A bare date is read as midnight UTC, and means that date in every zone. */
export function expiryDate(instant: number, zone: TimeZone): number {
  const date = localDate(instant, zone);
  return instant % DAY === 0 ? instant / DAY : date;
}

/** The third Friday, the last trading day before it if it is closed, or the Saturday after, as until 2015. */
export function isStandardExpiry(date: number, schedule: Schedule): boolean {
  const { year, month } = partsOf(date);
  const friday = nthWeekday(year, { month, weekday: "friday", nth: 3 }) ?? Number.NaN;
  return date === friday || date === friday + 1 || date === schedule.before(friday + 1).date;
}

function distinctValues(rows: readonly number[], column: Float64Array): number[] {
  return [...new Set(rows.map((row) => column[row]))].filter(Number.isFinite).sort((a, b) => a - b);
}

export function keepMonths(
  chain: readonly number[],
  expiries: Float64Array,
  months: "front" | "second" | "back",
): number[] {
  const [front, second] = distinctValues(chain, expiries);
  if (months === "back") return chain.filter((row) => expiries[row] > front);
  return chain.filter((row) => expiries[row] === (months === "front" ? front : second));
}

/** The first strike above the underlying is at level 1, the first below at -1, and one equal to it at 0. */
export function keepStrikes(
  chain: readonly number[],
  strikes: Float64Array,
  underlying: Float64Array,
  levels: Limits,
): number[] {
  const ladder = distinctValues(chain, strikes);
  const rungs = new Map(ladder.map((strike, rung) => [strike, rung]));
  let price = Number.NaN;
  let below = 0;
  return chain.filter((row) => {
    const rung = rungs.get(strikes[row]);
    if (rung === undefined || !Number.isFinite(underlying[row])) return false;
    if (underlying[row] !== price) {
      price = underlying[row];
      below = ladder.findLastIndex((strike) => strike < price) + 1;
    }
    const skipsZero = rung >= below && ladder[below] !== price;
    return isWithin(rung - below + (skipsZero ? 1 : 0), levels);
  });
}
