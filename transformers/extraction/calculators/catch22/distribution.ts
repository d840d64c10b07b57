// Where the values lie, and when the extreme ones come.

import { bucketRows } from "../../../../src/authoring.js";
import { median } from "../../../../src/math/statistics.js";
import { calculator } from "../../calculator.js";
import { indexScratch, scratch } from "../../numerics/scratch.js";
import type { Series } from "../../series.js";
import { histogram, onScores, sampleStd } from "./scores.js";

const THRESHOLD_STEP = 0.01;
const LEAST_PERCENT = 2;

function histogramMode({ values, extremes: { min, max } }: Series, bins: number): number {
  const width = (max - min) / bins;
  const counts = histogram(values, min, width, bins);
  const most = Math.max(...counts);
  let centers = 0;
  let ties = 0;
  for (let bin = 0; bin < bins; bin++) {
    if (counts[bin] < most) continue;
    centers += min + (bin + 0.5) * width;
    ties++;
  }
  return centers / ties;
}

/** How many of the thresholds 0, 0.01, 0.02, … a value reaches. */
function thresholdsReached(value: number): number {
  if (value < 0) return 0;
  const nearest = Math.round(value / THRESHOLD_STEP);
  return nearest + Number(value >= nearest * THRESHOLD_STEP);
}

/**
 * The median position of the values that reach a threshold, as a median over the thresholds. Each higher one
 * only removes values, so a cursor follows the middle one in place of a new search.
 */
function outlierTiming({ values, length, extremes }: Series, sign: 1 | -1): number {
  const thresholds = thresholdsReached(sign > 0 ? extremes.max : -extremes.min);
  if (thresholds < 2) return 0;
  const reached = indexScratch(length);
  for (let i = 0; i < length; i++) reached[i] = thresholdsReached(sign * values[i]);
  const { order, bounds } = bucketRows(reached, thresholds + 1);
  const timings = scratch(thresholds);
  let cursor = 0;
  let before = 0;
  let level = 0;
  for (; level < thresholds; level++) {
    const count = length - bounds[level + 1];
    if (level > 0) {
      if ((100 * (count - 1)) / (length - bounds[1]) <= LEAST_PERCENT) break;
      for (let at = bounds[level]; at < bounds[level + 1]; at++) before -= Number(order[at] < cursor);
    }
    const rank = (count - 1) >> 1;
    while (before > rank) before -= Number(reached[--cursor] > level);
    while (before < rank || reached[cursor] <= level) before += Number(reached[cursor++] > level);
    let upper = count % 2 === 0 ? cursor + 1 : cursor;
    while (reached[upper] <= level) upper++;
    timings[level] = (cursor + upper + 2) / length - 1;
  }
  return median(timings.subarray(0, level));
}

/** The centre of the fullest of 5 equal bins of the z-scores. */
export const dnHistogramMode5 = onScores("dn_histogram_mode_5", (scores) => histogramMode(scores, 5));

/** The centre of the fullest of 10 equal bins of the z-scores. */
export const dnHistogramMode10 = onScores("dn_histogram_mode_10", (scores) => histogramMode(scores, 10));

/** Whether the values far above the mean come early (towards -1) or late (towards 1). */
export const dnOutlierIncludeP001Mdrmd = onScores("dn_outlier_include_p_001_mdrmd", (scores) =>
  outlierTiming(scores, 1),
);

/** Whether the values far below the mean come early (towards -1) or late (towards 1). */
export const dnOutlierIncludeN001Mdrmd = onScores("dn_outlier_include_n_001_mdrmd", (scores) =>
  outlierTiming(scores, -1),
);

/** The mean of the values. */
export const dnMean = calculator("dn_mean", {}, ({ moments }) => moments.mean);

/** The standard deviation, dividing by the count minus one. */
export const dnSpreadStd = calculator("dn_spread_std", {}, ({ values }) => sampleStd(values));
