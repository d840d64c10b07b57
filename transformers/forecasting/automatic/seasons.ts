// The seasons of some series: those of the calendar, unless the values show another.
import { type History, typicalLength } from "../../../src/evaluate/forecast/history.js";
import { DAY } from "../../../src/time/dates.js";
import { meanLength } from "../../../src/time/spacing.js";
import { inferSeasonality } from "../infer-seasonality.js";

/** The period is read from the last rows of the longest series. */
const EXAMINED = { series: 9, rows: 1000, longestPeriod: 200 };
const LONGEST_SEASON = 2016;
/** Earlier instants are counts or years, unless a unit is stated. */
const LEAST_EPOCH_MILLISECONDS = 1e11;

export interface Seasons {
  /** In steps, the main one first. Empty if there is none. */
  readonly periods: readonly number[];
  /** The steps of 52 weeks, where the periods are shorter and the series longer. */
  readonly year: number | undefined;
}

/** Whether the times are dates, and not counts. */
export function hasCalendar({ table, layout: { time, clock }, series }: History): boolean {
  if (clock.timeUnit !== undefined) return clock.timeUnit !== "count";
  return typeof table.raw(time)[0] !== "number" || Math.abs(series[0].times[0]) >= LEAST_EPOCH_MILLISECONDS;
}

export function findSeasons(history: History, stated: number | undefined): Seasons {
  const length = typicalLength(history);
  const cycles = hasCalendar(history) ? calendarPeriods(history) : [];
  const usual = cycles.filter(
    (period) => period <= LONGEST_SEASON && length >= (period === cycles[0] ? 1.5 : 3) * period,
  );
  const main = stated ?? ownPeriod(history, usual) ?? usual[0];
  const periods = main > 1 ? [main, ...usual.filter((period) => period > main)].slice(0, 2) : [];
  const step = meanLength(history.layout.spacing);
  const year = Math.round((364 * DAY) / step);
  const hasYear = hasCalendar(history) && step < 7 * DAY && year <= 364 * 24 && length > 1.25 * year;
  return { periods, year: hasYear ? year : undefined };
}

function calendarPeriods({ layout: { spacing } }: History): number[] {
  if (spacing.unit === "weekdays") return [spacing.weekdays.length].filter((period) => period > 1);
  const step = meanLength(spacing);
  const periods =
    spacing.unit === "months"
      ? [12 / spacing.count]
      : step >= 7 * DAY
        ? [(364 * DAY) / step]
        : [...(step < 300_000 ? [3_600_000] : []), DAY, 7 * DAY].map((cycle) => cycle / step);
  return periods.filter((period) => Number.isInteger(period) && period > 1);
}

/** A period that most of the examined series share, and that the calendar does not explain. */
function ownPeriod({ series }: History, usual: readonly number[]): number | undefined {
  const longest = series.toSorted((a, b) => b.rows.length - a.rows.length).slice(0, EXAMINED.series);
  const found = longest.map(({ steps, values }) => {
    const end = steps[steps.length - 1];
    const grid = new Float64Array(Math.min(EXAMINED.rows, end - steps[0] + 1)).fill(Number.NaN);
    for (let at = steps.length - 1; end - steps[at] < grid.length; at--) grid[end - steps[at]] = values[at];
    // Changes, since a wandering level passes for a long season.
    const changes = grid.subarray(1).map((value, at) => value - grid[at]);
    const maxPeriod = Math.min(
      EXAMINED.longestPeriod,
      Math.floor(changes.filter(Number.isFinite).length / 3),
    );
    return maxPeriod < 2
      ? null
      : (inferSeasonality(changes, { maxPeriod }) ?? inferSeasonality(grid, { maxPeriod }));
  });
  const period = found.find((own) => 2 * found.filter((other) => other === own).length > found.length);
  if (!period || usual.some((cycle) => cycle % period === 0 || period % cycle === 0)) return undefined;
  return period;
}
