// Products of values that lie some steps apart.

import { calculator } from "../calculator.js";
import { correlate, padded, SHIFTS_AT_ONCE } from "../numerics/arrays.js";
import { scratch } from "../numerics/scratch.js";
import { AGGREGATES, aggregate, count, index } from "../parameters.js";
import { oncePerSeries, type Series } from "../series.js";

// tsfresh's own absolute limits, kept so that its columns come out the same.
const FLAT_VARIANCE = 1e-8;
const FLAT_VARIANCE_OF_AGGREGATE = 1e-10;

const autocovariances = oncePerSeries(({ deviations, length }) => ({
  source: padded(deviations, 0, length + SHIFTS_AT_ONCE),
  blocks: [] as Float64Array[],
}));

/** The mean product of the deviations `lag` apart, for a lag below the length. */
function autocovariance(series: Series, lag: number): number {
  const { source, blocks } = autocovariances(series);
  const block = Math.floor(lag / SHIFTS_AT_ONCE);
  const first = block * SHIFTS_AT_ONCE;
  blocks[block] ??= correlate(
    source.subarray(0, series.length - first),
    source.subarray(first),
    SHIFTS_AT_ONCE,
  );
  return blocks[block][lag - first] / (series.length - lag);
}

/** The autocorrelations at the lags from 1 to `lags`. */
const autocorrelations = oncePerSeries((series, lags: number) => {
  const result = scratch(lags);
  for (let lag = 1; lag <= lags; lag++)
    result[lag - 1] = autocovariance(series, lag) / series.moments.variance;
  return result;
});

/** The autocorrelation at `lag`; NaN if the variance is at most 1e-8. */
export const autocorrelation = calculator(
  "autocorrelation",
  { parameters: { lag: index } },
  (series, { lag }) => {
    const { variance } = series.moments;
    return lag >= series.length || variance <= FLAT_VARIANCE
      ? Number.NaN
      : autocovariance(series, lag) / variance;
  },
);

/** `f_agg` of the autocorrelations at the lags from 1 to `maxlag`; 0 if the variance is below 1e-10. */
export const aggAutocorrelation = calculator(
  "agg_autocorrelation",
  { parameters: { f_agg: aggregate, maxlag: count } },
  (series, { f_agg, maxlag }) => {
    if (series.moments.variance < FLAT_VARIANCE_OF_AGGREGATE) return 0;
    return AGGREGATES[f_agg](autocorrelations(series, Math.min(maxlag, series.length - 1)));
  },
);

/** The partial autocorrelation at `lag`, by the Levinson-Durbin recursion; NaN from half the length on. */
export const partialAutocorrelation = calculator(
  "partial_autocorrelation",
  { parameters: { lag: index }, minLength: 4 },
  (series, { lag }) => {
    if (lag >= series.length >> 1) return Number.NaN;
    if (lag === 0) return 1;
    const correlations = autocorrelations(series, lag);
    const weights = scratch(lag);
    let unexplained = 1;
    for (let order = 0; order < lag; order++) {
      let rest = correlations[order];
      for (let j = 0; j < order; j++) rest -= weights[j] * correlations[order - 1 - j];
      const partial = rest / unexplained;
      for (let near = 0, far = order - 1; near <= far; near++, far--) {
        const nearWeight = weights[near];
        const farWeight = weights[far];
        weights[near] = nearWeight - partial * farWeight;
        weights[far] = farWeight - partial * nearWeight;
      }
      weights[order] = partial;
      unexplained *= 1 - partial * partial;
    }
    return weights[lag - 1];
  },
);

/** The mean of `x[i] x[i + lag] x[i + 2 lag]`; 0 if the series is too short for it. */
export const c3 = calculator("c3", { parameters: { lag: index } }, ({ values: x }, { lag }) => {
  const terms = x.length - 2 * lag;
  let total = 0;
  for (let i = 0; i < terms; i++) total += x[i + 2 * lag] * x[i + lag] * x[i];
  return terms > 0 ? total / terms : 0;
});

/** The mean of `x[i + 2 lag]² x[i + lag] - x[i + lag] x[i]²`; 0 if the series is too short for it. */
export const timeReversalAsymmetryStatistic = calculator(
  "time_reversal_asymmetry_statistic",
  { parameters: { lag: index } },
  ({ values: x }, { lag }) => {
    const terms = x.length - 2 * lag;
    let total = 0;
    for (let i = 0; i < terms; i++) total += x[i + lag] * (x[i + 2 * lag] - x[i]) * (x[i + 2 * lag] + x[i]);
    return terms > 0 ? total / terms : 0;
  },
);
