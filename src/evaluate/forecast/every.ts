// The option `every`: the spacing of the series, where it is stated and not found.
import * as v from "valibot";
import { NopeekError } from "../../errors.js";
import { custom, duration } from "../../options/declare.js";
import { number } from "../../options/option.js";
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
  stepsBetween,
} from "../../time/spacing.js";

const BUSINESS_DAY = "businessDay";
/** Leaves room for a few rows off the grid. */
const MOST_ROWS_PER_STEP = 1.1;

export const EVERY_OPTION = custom(
  "The spacing of the rows.",
  'a duration such as "1h", "1d" or "1mo", "businessDay", or a number for times that are plain counts',
  v.union([duration, v.literal(BUSINESS_DAY), number("", { above: 0 })]),
  { optional: true },
);

interface TimeColumn {
  readonly time: string;
  readonly clock: Clock;
}

export function readSpacing(
  every: string | number | undefined,
  series: readonly Float64Array[],
  column: TimeColumn,
): Spacing {
  const spacing = chooseSpacing(every, series, column);
  const isCrowded = (times: Float64Array): boolean =>
    times.length - 2 >
    MOST_ROWS_PER_STEP * stepsBetween(spacing, times[0], times[times.length - 1], column.clock);
  if (every === undefined || !series.some(isCrowded)) return spacing;
  const reason = `"every" is ${every}, but the rows lie closer than that. Aggregate them to that spacing first.`;
  throw new NopeekError("INVALID_TIME", reason, { column: column.time });
}

function chooseSpacing(
  every: string | number | undefined,
  series: readonly Float64Array[],
  { time, clock }: TimeColumn,
): Spacing {
  if (every === BUSINESS_DAY) return BUSINESS_DAYS;
  if (typeof every === "number") {
    if (clock.keepsNumbers) return { unit: "milliseconds", count: every };
    throw new NopeekError("INVALID_OPTION", `with "timeUnit", give "every" as a duration such as "1d".`);
  }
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
