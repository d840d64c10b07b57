import type { Clock } from "./clock.js";
import { DAY, MEAN_MONTH, weekdayOf } from "./dates.js";
import { BUSINESS_DAYS, exactSteps, localDate, MONTH_END, type Spacing } from "./spacing.js";

type Gap = readonly [from: number, to: number];

/** Longer data is sampled. */
const MOST_GAPS = 2000;
/** The fractions of the gaps that must be a whole number of steps, and a single step. */
const LEAST_WHOLE = 0.9;
const LEAST_SINGLE = 0.1;
/** A day of the week must be skipped so often before it counts as closed; a weekend only once. */
const CLOSED_AFTER = 4;

/**
 * The spacing that some series share: a fixed duration, days, weeks, months, month ends, quarters, years, or some days
 * of each week. Each series lists its instants in ascending order, and may lack some or repeat some. Undefined if
 * they are irregular, or none has two times.
 */
export function findSpacing(series: readonly ArrayLike<number>[], clock: Clock): Spacing | undefined {
  const gaps = sampleGaps(series);
  let best: { spacing: Spacing; whole: number } | undefined;
  for (const spacing of candidates(series, gaps, clock)) {
    const steps = gaps.map(([from, to]) => exactSteps(spacing, from, to, clock));
    const whole = steps.filter((count) => count >= 1).length / gaps.length;
    const single = steps.filter((count) => count === 1).length / gaps.length;
    if (whole >= LEAST_WHOLE && single >= LEAST_SINGLE && whole > (best?.whole ?? 0))
      best = { spacing, whole };
    if (best?.whole === 1) break;
  }
  return best?.spacing;
}

function sampleGaps(series: readonly ArrayLike<number>[]): Gap[] {
  const share = MOST_GAPS / series.reduce((total, times) => total + Math.max(0, times.length - 1), 0);
  const gaps: Gap[] = [];
  // Multiples of an irrational number spread evenly, and fall in step with no season.
  let draw = 0;
  for (const times of series) {
    for (let at = 1; at < times.length; at++) {
      draw += Math.SQRT1_2;
      if (draw >= 1) draw -= 1;
      if (draw < share && times[at] > times[at - 1]) gaps.push([times[at - 1], times[at]]);
    }
  }
  return gaps;
}

/** In order of preference: of two that fit equally well, the one that follows the calendar more closely wins. */
function candidates(series: readonly ArrayLike<number>[], gaps: readonly Gap[], clock: Clock): Spacing[] {
  const countsOf = (unit: number): number[] =>
    commonestAndLeast(gaps.map(([from, to]) => Math.round((to - from) / unit))).filter((count) => count > 0);
  const months = countsOf(MEAN_MONTH).flatMap((count): Spacing[] => [
    { unit: "months", count, day: MONTH_END },
    { unit: "months", count, day: 30 },
    { unit: "months", count, day: 29 },
    { unit: "months", count },
    { unit: "months", count, day: MONTH_END, skipsWeekends: true },
    { unit: "months", count, day: 1, skipsWeekends: true },
  ]);
  const days = countsOf(DAY).flatMap((count): Spacing[] => [
    ...(count === 1 ? openWeekdays(series, gaps, clock) : []),
    { unit: "days", count },
  ]);
  const elapsed = countsOf(0.001).map((count): Spacing => ({ unit: "milliseconds", count: count / 1000 }));
  return [...months, ...days, ...elapsed];
}

function commonestAndLeast(values: number[]): number[] {
  const counts = new Map<number, number>();
  for (const value of values.sort((a, b) => a - b)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [commonest] = [...counts].sort((a, b) => b[1] - a[1]);
  return commonest ? [...new Set([commonest[0], values[0]])] : [];
}

/** The spacing of daily series that never have a row on some days of the week, if these are such. */
function openWeekdays(series: readonly ArrayLike<number>[], gaps: readonly Gap[], clock: Clock): Spacing[] {
  const seen = new Set<number>();
  for (const times of series)
    for (let at = 0; at < times.length && seen.size < 7; at++)
      seen.add(weekdayOf(localDate(times[at], clock)));
  const passed = [0, 0, 0, 0, 0, 0, 0];
  for (const [from, to] of gaps) {
    const date = localDate(from, clock);
    const end = Math.min(date + 8, localDate(to, clock));
    for (let day = date + 1; day < end; day++) passed[weekdayOf(day)]++;
  }
  const weekdays = [...passed.keys()].filter((day) => seen.has(day) || passed[day] < CLOSED_AFTER);
  if (weekdays.length < 7) return [{ unit: "weekdays", weekdays }];
  return [5, 6].every((day) => !seen.has(day) && passed[day] > 0) ? [BUSINESS_DAYS] : [];
}
