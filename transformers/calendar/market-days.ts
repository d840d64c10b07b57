import type { MarketDays } from "../../src/time/clock.js";
import { DAY } from "../../src/time/dates.js";
import { type Calendar, scheduleOf } from "./exchanges/index.js";
import { knownTimesOf } from "./exchanges/known-years.js";
import { dataOf } from "./exchanges/schedule.js";

/** A bare date stands at the open or the close of its trading day, and at local midnight if it is none. */
export function marketDaysOf(
  calendar: Calendar | undefined,
  edge: "open" | "close" = "open",
): MarketDays | undefined {
  if (calendar === undefined) return undefined;
  const schedule = scheduleOf(calendar);
  return {
    timeZone: dataOf(calendar).timeZone,
    known: knownTimesOf(dataOf(calendar)),
    instantOf: (date) => schedule.on(date)?.[edge] ?? schedule.zone.toInstant(date * DAY),
  };
}
