// The steps from one z-score to the next.

import { maximum, mean, minimum } from "../../../../src/math/statistics.js";
import { scratch } from "../../numerics/scratch.js";
import type { Series } from "../../series.js";
import { firstZero, firstZeroOfValues } from "./autocorrelation.js";
import { histogram, onScores, sampleStd } from "./scores.js";

const LEAST_LEG_SPREAD = 0.001;

/** The largest distance between successive marked positions, of which 0 and `last` are always two. */
function longestStretch(last: number, isMarked: (position: number) => boolean): number {
  let longest = 0;
  let marked = 0;
  for (let position = 1; position <= last; position++) {
    if (position < last && !isMarked(position)) continue;
    longest = Math.max(longest, position - marked);
    marked = position;
  }
  return longest;
}

function embeddingDistance(scores: Series): number {
  const { differences: steps, length } = scores;
  const delay = Math.min(firstZero(scores), Math.floor(length / 10));
  const legs = scratch(steps.length - delay);
  for (let i = 0; i < legs.length; i++) legs[i] = Math.sqrt(steps[i] ** 2 + steps[i + delay] ** 2);
  const spread = sampleStd(legs);
  if (Number.isNaN(spread)) return Number.NaN;
  if (spread < LEAST_LEG_SPREAD) return 0;
  const shortest = minimum(legs);
  const range = maximum(legs) - shortest;
  // Scott's rule.
  const bins = Math.ceil(range / ((3.5 * spread) / Math.cbrt(legs.length)));
  const width = range / bins;
  const counts = histogram(legs, shortest, width, bins);
  const scale = mean(legs);
  let misfit = 0;
  for (let bin = 0; bin < bins; bin++) {
    const density = Math.exp(-(shortest + (bin + 0.5) * width) / scale) / scale;
    misfit += Math.abs(counts[bin] / legs.length - density);
  }
  return misfit / bins;
}

/** The mean cube of the steps of the z-scores. */
export const coTrev1Num = onScores("co_trev_1_num", ({ differences: steps }) => {
  let cubes = 0;
  for (let i = 0; i < steps.length; i++) cubes += steps[i] * steps[i] * steps[i];
  return cubes / steps.length;
});

/** The fraction of the steps that exceed 0.04 standard deviations. */
export const mdHrvClassicPnn40 = onScores("md_hrv_classic_pnn40", ({ differences: steps }) => {
  let large = 0;
  for (let i = 0; i < steps.length; i++) large += Number(1000 * Math.abs(steps[i]) > 40);
  return large / steps.length;
});

/** The standard deviation of the errors when the mean of the last three z-scores forecasts the next. */
export const fcLocalSimpleMean3Stderr = onScores("fc_local_simple_mean3_stderr", ({ values: z, length }) => {
  const errors = scratch(Math.max(0, length - 3));
  for (let i = 0; i < errors.length; i++) errors[i] = z[i + 3] - (z[i] + z[i + 1] + z[i + 2]) / 3;
  return sampleStd(errors);
});

/** The first zero of the steps' autocorrelation, divided by that of the values'. */
export const fcLocalSimpleMean1Tauresrat = onScores(
  "fc_local_simple_mean1_tauresrat",
  (scores) => firstZeroOfValues(scores.differences) / firstZero(scores),
);

/** The longest stretch above the mean. */
export const sbBinaryStatsMeanLongstretch1 = onScores(
  "sb_binary_stats_mean_longstretch1",
  ({ values, length }) => {
    const center = mean(values);
    return longestStretch(length - 2, (position) => values[position] <= center);
  },
);

/** The longest stretch of falling values. */
export const sbBinaryStatsDiffLongstretch0 = onScores(
  "sb_binary_stats_diff_longstretch0",
  ({ differences: steps }) => longestStretch(steps.length - 1, (position) => steps[position] >= 0),
);

/** How far the step lengths in a two-dimensional delay embedding are from an exponential distribution. */
export const coEmbed2DistTauDExpfitMeandiff = onScores(
  "co_embed2_dist_tau_d_expfit_meandiff",
  embeddingDistance,
);
