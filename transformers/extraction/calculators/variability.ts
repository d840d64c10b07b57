// The measures of variability that DeltaPy takes from astronomy's light curves.

import { dot } from "../../../src/math/linear.js";
import { countBelow } from "../../../src/math/sorted.js";
import { mean, quantileOfSorted } from "../../../src/math/statistics.js";
import { calculator } from "../calculator.js";
import { absolute, countWithin } from "../numerics/arrays.js";
import { anyNumber, count, positive } from "../parameters.js";
import { minusConstant, oncePerSeries } from "../series.js";

const MINUTES_IN_DAY = 1440;
const STETSON_STEPS = 20;
const STETSON_SETTLED = 1e-6;
/** The mean absolute deviation of a normal distribution, in standard deviations. */
const NORMAL_DEVIATION = 0.798;

const robustMean = oncePerSeries(({ values, sorted }) => {
  let center = quantileOfSorted(sorted, 0.5);
  for (let step = 0; step < STETSON_STEPS; step++) {
    let weights = 0;
    let pull = 0;
    for (let i = 0; i < values.length; i++) {
      const gap = values[i] - center;
      const weight = 1 / (1 + 25 * gap * gap);
      weights += weight;
      pull += weight * gap;
    }
    center += pull / weights;
    if (Math.abs(pull / weights) < STETSON_SETTLED * Math.max(1, Math.abs(center))) break;
  }
  return center;
});

/** Stetson's mean, which weighs values down the further they are from it. */
export const stetsonMean = calculator("stetson_mean", {}, (series) => robustMean(series));

/** Stetson's robust kurtosis, which is 1 for a normal distribution. */
export const stetsonK = calculator("stetson_k", { minLength: 2 }, (series) => {
  const sizes = absolute(minusConstant(series.values, robustMean(series)));
  return mean(sizes) / Math.sqrt(dot(sizes, sizes) / sizes.length) / NORMAL_DEVIATION;
});

/** The variability index for uneven times: squared rates of change, relative to the variance. */
export const varIndex = calculator(
  "var_index",
  { minLength: 2 },
  ({ differences, times, moments, length: n }) => {
    const rates = differences.map((step, i) => step / (times[i + 1] - times[i]));
    return ((times[n - 1] - times[0]) ** 2 * dot(rates, rates)) / ((n - 1) * n ** 2 * moments.variance);
  },
);

function roundHalfToEven(value: number): number {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

/** The medians of the lowest and the highest 3% of the values, minus twice the median. */
export const gskew = calculator("gskew", {}, ({ sorted }) => {
  const [low, high] = [0.03, 0.97].map((share) => sorted[roundHalfToEven((sorted.length - 1) * share)]);
  const lowest = sorted.subarray(0, sorted.lastIndexOf(low) + 1);
  const highest = sorted.subarray(sorted.indexOf(high));
  return quantileOfSorted(lowest, 0.5) + quantileOfSorted(highest, 0.5) - 2 * quantileOfSorted(sorted, 0.5);
});

/** The fraction of the runs of `consecutive` values that all lie over 2 standard deviations from the mean. */
export const wozniak = calculator(
  "wozniak",
  { parameters: { consecutive: count } },
  ({ deviations, moments, length }, { consecutive }) => {
    if (length < consecutive) return Number.NaN;
    let found = 0;
    for (let i = 0, run = 0; i < length; i++) {
      run = Math.abs(deviations[i]) > 2 * moments.std ? run + 1 : 0;
      if (run >= consecutive) found++;
    }
    return found / (length - consecutive + 1);
  },
);

/** The furthest that `base ** (exponent * x)` gets from its median, as a fraction of that median. */
export const percentAmplitude = calculator(
  "percent_amplitude",
  { parameters: { base: positive, exponent: anyNumber } },
  ({ sorted, length: n }, { base, exponent }) => {
    // The power keeps or reverses the order, so the two ends and the middle are all that count.
    const [first, below, above, last] = [0, (n - 1) >> 1, n >> 1, n - 1].map(
      (at) => base ** (exponent * sorted[at]),
    );
    const middle = (below + above) / 2;
    return Math.max(Math.abs(first - middle), Math.abs(last - middle)) / middle;
  },
);

/** The percentile rank, from 0 to 1, of `time` minutes among the values taken as days. */
export const cadProb = calculator("cad_prob", { parameters: { time: anyNumber } }, ({ sorted }, { time }) => {
  const days = time / MINUTES_IN_DAY;
  const equal = countWithin(sorted, days, days);
  return (2 * countBelow(sorted, days) + equal + Number(equal > 0)) / (2 * sorted.length);
});

/** The span of the middle 20% of the values, divided by that of the middle 90%. */
export const fluxPerc = calculator("flux_perc", { minLength: 20 }, ({ sorted }) => {
  const at = (share: number): number => sorted[Math.ceil(share * sorted.length)];
  return (at(0.6) - at(0.4)) / (at(0.95) - at(0.05));
});
