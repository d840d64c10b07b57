// Prediction intervals from the errors of a backtest (split conformal prediction).
import { NopeekError } from "../../errors.js";
import { mean, presentValues } from "../../math/statistics.js";
import { type Series, sliceSeries } from "./history.js";
import { naiveError } from "./naive.js";
import type { Fold } from "./trial.js";

/** A step borrows the errors of its neighbours until this many are expected outside the interval. */
const ERRORS_OUTSIDE = 10;
/** A series' errors are measured against its changes over this many seasons, and no fewer rows. */
const RECENT = { seasons: 8, rows: 56 };

/** A level such as 80 or 0.8, in percent. */
export function percentOf(level: number): number {
  return level < 1 ? Number((100 * level).toPrecision(12)) : level;
}

/**
 * `lower_<level>` and `upper_<level>` for each forecast. Errors are pooled over series, each in units of its own
 * recent changes. Beyond the steps that the folds reach, the width grows with the root of the step.
 */
export function intervalsOf(
  { series, forecasts }: { readonly series: readonly Series[]; readonly forecasts: Float64Array },
  trial: { readonly folds: readonly Fold[]; readonly forecasts: readonly Float64Array[] },
  {
    levels,
    season,
    floor,
  }: { readonly levels: readonly number[]; readonly season: number; readonly floor: number },
): Map<string, Float64Array> {
  const errors = errorsByStep(trial.folds, trial.forecasts, season);
  if (errors.every((own) => own.length === 0))
    throw new NopeekError("CANNOT_LEARN", `the series are too short for the backtest that "levels" needs.`);
  const units = series.map((each) => unitOf(each, season));
  const columns = new Map<string, Float64Array>();
  for (const percent of levels.map(percentOf)) {
    const widths = errors.map((_, at) => widthAt(errors, at, percent / 100));
    const margins = forecasts.map((_, row) => {
      const step = Math.floor(row / series.length) + 1;
      const width = widths[step - 1] ?? widths[widths.length - 1] * Math.sqrt(step / widths.length);
      return width * units[row % series.length];
    });
    columns.set(
      `lower_${percent}`,
      forecasts.map((value, row) => Math.max(Math.min(floor, value), value - margins[row])),
    );
    columns.set(
      `upper_${percent}`,
      forecasts.map((value, row) => value + margins[row]),
    );
  }
  return columns;
}

function unitOf(series: Series, season: number): number {
  const recent = sliceSeries(series, -Math.max(RECENT.rows, RECENT.seasons * season));
  return (
    naiveError(recent, season) ||
    naiveError(series, season) ||
    mean(presentValues(series.values).map(Math.abs))
  );
}

function errorsByStep(
  folds: readonly Fold[],
  forecasts: readonly Float64Array[],
  season: number,
): number[][] {
  const errors = Array.from({ length: folds[0]?.ahead.horizon ?? 0 }, (): number[] => []);
  for (const [at, { series, actual }] of folds.entries()) {
    const units = series.map((each) => unitOf(each, season));
    for (let row = 0; row < actual.length; row++) {
      const miss = Math.abs(actual[row] - forecasts[at][row]);
      const error = miss === 0 ? 0 : miss / units[row % series.length];
      if (Number.isFinite(error)) errors[Math.floor(row / series.length)].push(error);
    }
  }
  return errors;
}

function widthAt(errors: readonly number[][], step: number, share: number): number {
  let pool = errors[step];
  for (let reach = 1; pool.length * (1 - share) < ERRORS_OUTSIDE && reach < errors.length; reach++)
    pool = pool.concat(errors[step - reach] ?? [], errors[step + reach] ?? []);
  // One more than the count, as the next error may be the largest of all.
  const rank = Math.min(pool.length, Math.ceil(share * (pool.length + 1)));
  return Float64Array.from(pool).sort()[rank - 1];
}
