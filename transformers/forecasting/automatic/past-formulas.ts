// The features that a series' own past gives, as formulas.
import type { Seasons } from "./seasons.js";

/** The sets of features that a search takes or leaves together. */
export type Part =
  | "recent lags"
  | "all lags of a season"
  | "seasonal lags"
  | "averages"
  | "second season"
  | "last year"
  | "changes"
  | "calendar"
  | "yearly terms"
  | "known columns";

const MOST_DENSE_LAGS = 24;
const RESERVED = ["true", "false", "null", "this"];

interface Past {
  /** The column of the scaled target. */
  readonly level: string;
  /** Adds a statistic of the same phase in earlier seasons, and gives its column. */
  readonly usual: (period: number, statistic: "median" | "mean") => string;
  readonly difference: number;
  readonly parts: readonly Part[];
  readonly seasons: Seasons;
  /** The steps of a typical series. */
  readonly length: number;
}

/** A column as a formula names it. */
export function reference(column: string): string {
  return /^[A-Za-z_]\w*$/.test(column) && !RESERVED.includes(column)
    ? column
    : `col(${JSON.stringify(column)})`;
}

/**
 * The options of a `Formula`. A "surprise" is how far a value lay from the usual one for its phase of the season.
 * Where the target is a difference, levels are taken from the same base, so that no feature drifts with the series.
 */
export function pastFormulas({ level, usual, difference, parts, seasons, length }: Past): object {
  const [season = 1, second] = seasons.periods;
  const helpers: Record<string, string> = { x: reference(level) };
  const features: Record<string, string> = {};
  if (difference > 0) helpers.base = `lag(x, ${difference})`;
  const addLevel = (name: string, formula: string): void => {
    features[name] = difference > 0 ? `${formula} - base` : formula;
  };
  // Each lag costs as many training rows.
  const addLags = (...lags: number[]): void => {
    for (const lag of lags)
      if (lag > 0 && lag !== difference && lag <= Math.max(1, season + 1, length / 3))
        addLevel(`lag_${lag}`, `lag(x, ${lag})`);
  };
  const addSeason = (period: number): void => {
    const median = reference(usual(period, "median"));
    helpers[`surprise_${period}`] = `x - ${median}`;
    addLevel(`median_${period}`, median);
  };
  const surprise = season > 1 ? `surprise_${season}` : "diff(x)";
  if (season > 1) addSeason(season);
  else addLevel("mean_3", "ema(lag(x), 3)");

  if (parts.includes("recent lags")) {
    addLags(1, 2, 3, ...(season > 1 ? [season + 1, season + 2] : [4, 5]));
    if (season > 1) features.last_surprise = `lag(${surprise})`;
  }
  if (parts.includes("all lags of a season"))
    addLags(...Array.from({ length: Math.min(Math.max(season, 12), MOST_DENSE_LAGS) }, (_, at) => at + 1));
  if (parts.includes("seasonal lags") && season > 1) {
    addLags(season - 1, season, 2 * season, ...(length > 12 * season ? [3 * season] : []));
    const mean = reference(usual(season, "mean"));
    addLevel(`long_mean_${season}`, mean);
    features.long_surprise = `ema(lag(x - ${mean}), ${Math.max(season, 4)})`;
  }
  if (parts.includes("averages")) {
    const span = Math.max(season, 6);
    for (const each of [span, 4 * span]) addLevel(`mean_${each}`, `ema(lag(x), ${each})`);
    for (const each of [Math.ceil(span / 2), 2 * span])
      features[`surprise_mean_${each}`] = `ema(lag(${surprise}), ${each})`;
  }
  if (parts.includes("second season") && second) {
    addSeason(second);
    addLags(second - season, second - 1, second, ...(parts.includes("recent lags") ? [second + 1] : []));
    if (parts.includes("recent lags")) features[`last_surprise_${second}`] = `lag(surprise_${second})`;
    features[`surprise_${second}_mean`] = `ema(lag(surprise_${second}), ${season})`;
    features[`surprise_${second}_lag`] = `fillMissing(lag(surprise_${second}, ${season}), 0)`;
  }
  if (parts.includes("last year") && seasons.year) {
    for (const lag of [seasons.year, seasons.year + 1])
      features[`surprise_lag_${lag}`] = `fillMissing(lag(${surprise}, ${lag}), 0)`;
  }
  if (parts.includes("changes")) {
    const longest = parts.includes("second season") && second ? second : season;
    // A linear model can form these from the lags, but a tree cannot.
    for (const lag of new Set([1, season, longest])) features[`last_change_${lag}`] = `lag(diff(x, ${lag}))`;
    if (season > 1) features.mean_change = `ema(lag(diff(x, ${season})), ${Math.ceil(season / 2) + 1})`;
    const span = Math.max(longest, 24);
    if (season > 1) features.seasonal_height = `lag(x, ${season}) - ema(lag(x), ${span})`;
    if (longest > season) features.long_volatility = `ema(abs(lag(diff(x, ${longest}))), ${span})`;
    features.volatility = `ema(abs(lag(${surprise})), ${4 * Math.max(season, 6)})`;
  }
  return { formulas: { ...helpers, ...features }, outputs: Object.keys(features) };
}
