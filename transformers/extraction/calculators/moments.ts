// Sums and moments of the values.

import { dot } from "../../../src/math/linear.js";
import { calculator } from "../calculator.js";
import { anyNumber, count, index } from "../parameters.js";
import { oncePerSeries } from "../series.js";

const energy = oncePerSeries(({ values }) => dot(values, values));

/** The sums of the third and fourth powers of the values in standard deviations from the mean. */
const standardPowers = oncePerSeries(({ deviations, moments }) => {
  let third = 0;
  let fourth = 0;
  for (let i = 0; i < deviations.length; i++) {
    const z = deviations[i] / moments.std;
    third += z * z * z;
    fourth += z * z * (z * z);
  }
  return { third, fourth };
});

/** The number of values. */
export const length = calculator("length", { minLength: 0 }, (series) => series.length);

/** The sum of the values. */
export const sumValues = calculator("sum_values", {}, ({ moments }) => moments.sum);

/** The mean of the values. */
export const mean = calculator("mean", {}, ({ moments }) => moments.mean);

/** The variance, dividing by the count. */
export const variance = calculator("variance", {}, ({ moments }) => moments.variance);

/** The standard deviation, dividing by the count. */
export const standardDeviation = calculator("standard_deviation", {}, ({ moments }) => moments.std);

/** The standard deviation over the mean; NaN if that is 0. */
export const variationCoefficient = calculator("variation_coefficient", {}, ({ moments }) =>
  moments.mean === 0 ? Number.NaN : moments.std / moments.mean,
);

/** 1 if the variance exceeds the standard deviation, else 0. */
export const varianceLargerThanStandardDeviation = calculator(
  "variance_larger_than_standard_deviation",
  {},
  ({ moments }) => Number(moments.variance > moments.std),
);

/** 1 if the standard deviation exceeds `r` times the range, else 0. */
export const largeStandardDeviation = calculator(
  "large_standard_deviation",
  { parameters: { r: anyNumber }, floats: ["r"] },
  ({ moments, extremes }, { r }) => Number(moments.std > r * (extremes.max - extremes.min)),
);

/** The skewness, corrected for bias; 0 on a flat series. */
export const skewness = calculator("skewness", { minLength: 3 }, (series) => {
  const n = series.length;
  if (series.moments.std === 0) return 0;
  return (Math.sqrt(n * (n - 1)) / (n - 2)) * (standardPowers(series).third / n);
});

/** The excess kurtosis, corrected for bias; 0 on a flat series. */
export const kurtosis = calculator("kurtosis", { minLength: 4 }, (series) => {
  const n = series.length;
  if (series.moments.std === 0) return 0;
  return ((n - 1) / ((n - 2) * (n - 3))) * (((n + 1) * standardPowers(series).fourth) / n - 3 * (n - 1));
});

/** The sum of the squares. */
export const absEnergy = calculator("abs_energy", {}, (series) => energy(series));

/** The root of the mean square. */
export const rootMeanSquare = calculator("root_mean_square", {}, (series) =>
  Math.sqrt(energy(series) / series.length),
);

/** The fraction of the sum of squares that lies in the segment `segment_focus`, counted from 0, of `num_segments`. */
export const energyRatioByChunks = calculator(
  "energy_ratio_by_chunks",
  {
    parameters: { num_segments: count, segment_focus: index },
    check: ({ num_segments, segment_focus }) =>
      segment_focus < num_segments ? undefined : '"segment_focus" must be below "num_segments".',
  },
  (series, { num_segments: segments, segment_focus: focus }) => {
    const startOf = (segment: number): number =>
      segment * Math.floor(series.length / segments) + Math.min(segment, series.length % segments);
    const part = series.values.subarray(startOf(focus), startOf(focus + 1));
    return dot(part, part) / energy(series);
  },
);
