// How many values, runs and peaks meet a condition.

import { calculator } from "../calculator.js";
import { countWithin } from "../numerics/arrays.js";
import { scratch } from "../numerics/scratch.js";
import { anyNumber, bound, count } from "../parameters.js";
import { oncePerSeries } from "../series.js";

const ABOVE = 1;
const BELOW = -1;
const ENDLESS = Number.POSITIVE_INFINITY;

/** How many values lie strictly on one side of the mean, and the longest run of them. */
const beyondMean = oncePerSeries(({ deviations }, side: number) => {
  let total = 0;
  let run = 0;
  let longest = 0;
  for (let i = 0; i < deviations.length; i++) {
    const isBeyond = Number(side * deviations[i] > 0);
    total += isBeyond;
    run = (run + 1) * isBeyond;
    if (run > longest) longest = run;
  }
  return { total, longest };
});

/** For each value that exceeds both its neighbours, on how many a side it goes on to exceed them all. */
const peakSupports = oncePerSeries(({ values, length }) => {
  const supports = scratch(length >> 1);
  let peaks = 0;
  for (let at = 1; at < length - 1; at++) {
    const room = Math.min(at, length - 1 - at);
    let reach = 1;
    while (reach <= room && values[at] > values[at - reach] && values[at] > values[at + reach]) reach++;
    if (reach > 1) supports[peaks++] = reach - 1;
  }
  return supports.subarray(0, peaks);
});

/** The number of values above the mean. */
export const countAboveMean = calculator("count_above_mean", {}, (series) => beyondMean(series, ABOVE).total);

/** The number of values below the mean. */
export const countBelowMean = calculator("count_below_mean", {}, (series) => beyondMean(series, BELOW).total);

/** The longest run of values above the mean. */
export const longestStrikeAboveMean = calculator(
  "longest_strike_above_mean",
  {},
  (series) => beyondMean(series, ABOVE).longest,
);

/** The longest run of values below the mean. */
export const longestStrikeBelowMean = calculator(
  "longest_strike_below_mean",
  {},
  (series) => beyondMean(series, BELOW).longest,
);

/** The fraction, not the number, of values at or above `t`. */
export const countAbove = calculator(
  "count_above",
  { parameters: { t: bound } },
  ({ values }, { t }) => countWithin(values, t, ENDLESS) / values.length,
);

/** The fraction, not the number, of values at or below `t`. */
export const countBelow = calculator(
  "count_below",
  { parameters: { t: bound } },
  ({ values }, { t }) => countWithin(values, -ENDLESS, t) / values.length,
);

/** The number of values equal to `value`. */
export const valueCount = calculator(
  "value_count",
  { parameters: { value: bound } },
  ({ values }, { value }) => countWithin(values, value, value),
);

/** The number of values from `min` up to, but not including, `max`. */
export const rangeCount = calculator(
  "range_count",
  { parameters: { min: bound, max: bound } },
  ({ values }, { min, max }) =>
    min < max ? countWithin(values, min, max) - countWithin(values, max, max) : 0,
);

/** The fraction of values more than `r` standard deviations from the mean. */
export const ratioBeyondRSigma = calculator(
  "ratio_beyond_r_sigma",
  { parameters: { r: anyNumber } },
  ({ deviations, moments }, { r }) => {
    const limit = r * moments.std;
    let beyond = 0;
    for (let i = 0; i < deviations.length; i++) beyond += Number(Math.abs(deviations[i]) > limit);
    return beyond / deviations.length;
  },
);

/** How often the series passes from above `m` to at or below it, or back. */
export const numberCrossingM = calculator(
  "number_crossing_m",
  { parameters: { m: anyNumber } },
  ({ values }, { m }) => {
    let crossings = 0;
    for (let i = 1; i < values.length; i++) crossings += Number(values[i] > m) ^ Number(values[i - 1] > m);
    return crossings;
  },
);

/** The number of values that exceed their `n` neighbours on each side. */
export const numberPeaks = calculator("number_peaks", { parameters: { n: count } }, (series, { n }) =>
  countWithin(peakSupports(series), n, ENDLESS),
);
