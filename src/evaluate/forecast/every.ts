// The option `every`: the spacing of the series, where it is stated and not found.
import * as v from "valibot";
import { NopeekError } from "../../errors.js";
import { custom, duration } from "../../options/declare.js";
import type { Clock } from "../../time/clock.js";
import { findSpacing } from "../../time/find-spacing.js";
import {
  BUSINESS_DAYS,
  durationOf,
  endsMonth,
  localDate,
  MONTH_END,
  type Spacing,
  spacingOf,
} from "../../time/spacing.js";

const BUSINESS_DAY = "businessDay";

export const EVERY_OPTION = custom(
  "The spacing of the rows.",
  'a duration such as "1h", "1d" or "1mo", or "businessDay"',
  v.union([duration, v.literal(BUSINESS_DAY)]),
  { optional: true },
);

export function readSpacing(
  every: string | undefined,
  series: readonly Float64Array[],
  { time, clock }: { readonly time: string; readonly clock: Clock },
): Spacing {
  if (every === BUSINESS_DAY) return BUSINESS_DAYS;
  const spacing = every === undefined ? findSpacing(series, clock) : spacingOf(every);
  if (!spacing) {
    const reason = `the times have no regular spacing. Aggregate the rows to days or hours first, or set "every". For local midnights, set "timeZone".`;
    throw new NopeekError("INVALID_TIME", reason, { column: time });
  }
  if (every === undefined || spacing.unit !== "months") return spacing;
  const isEnd = (instant: number): boolean => endsMonth(localDate(instant, clock));
  return series.every((times) => times.every(isEnd)) ? { ...spacing, day: MONTH_END } : spacing;
}

/** A spacing as `every` would state it. Undefined for an unusual choice of weekdays. */
export function everyOf(spacing: Spacing): string | undefined {
  return spacing.unit === "weekdays" && spacing.weekdays.join() === "0,1,2,3,4"
    ? BUSINESS_DAY
    : durationOf(spacing);
}
