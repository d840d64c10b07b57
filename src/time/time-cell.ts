import type { Clock } from "./clock.js";
import { BareDate, DAY, showDate } from "./dates.js";
import { isLongNumber } from "./epoch.js";
import { isBareDate, showInstant } from "./instant.js";
import { localDate } from "./spacing.js";

/** An instant in the form of another cell of its column: a number, a Date, a bare date or ISO text. */
export function timeLike(model: unknown, instant: number, clock: Clock): number | string | Date {
  if (typeof model === "number") return clock.toNumber(instant);
  if (typeof model === "bigint" || (typeof model === "string" && isLongNumber(model)))
    return wholeNumber(instant, clock);
  if (isBareDate(model)) {
    const date = localDate(instant, clock);
    const isDay = clock.zone.toInstant(date * DAY) === instant;
    if (isDay) return typeof model === "string" ? dateLike(model, showDate(date)) : new BareDate(date * DAY);
  }
  return model instanceof Date ? new Date(instant) : showInstant(instant);
}

/** As in a frame, one that is too large for a double is text. */
function wholeNumber(instant: number, clock: Clock): number | string {
  if (clock.timeUnit !== "ns") return clock.toNumber(instant);
  const whole = Math.floor(instant);
  return String(BigInt(whole) * 1_000_000n + BigInt(Math.round((instant - whole) * 1000) * 1000));
}

/** A model such as `2024`, `2024Q1`, `2024-01` or `20240131` lends its form to a date that fits it. */
function dateLike(model: string, iso: string): string {
  const [year, month, day] = iso.split("-");
  if (/^\d{8}$/.test(model)) return year + month + day;
  if (day !== "01") return iso;
  if (/^\d{4}-?\d\d$/.test(model)) return year + model.slice(4, -2) + month;
  if (/q/i.test(model) && Number(month) % 3 === 1) return year + model.slice(4, -1) + (Number(month) + 2) / 3;
  return model.length === 4 && month === "01" ? year : iso;
}
