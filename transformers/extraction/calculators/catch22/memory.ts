// Time scales of the linear dependence on earlier values.

import { reduceRegression } from "../../../../src/math/least-squares.js";
import { sharedCorrelation } from "../../../../src/math/pearson.js";
import { sum } from "../../../../src/math/statistics.js";
import { scratch, scratchCopy } from "../../numerics/scratch.js";
import { laggedProducts, paddedPower, powerOfTwoFrom } from "../../numerics/spectra.js";
import { oncePerSeries, type Series } from "../../series.js";
import { autocorrelations } from "./autocorrelation.js";
import { onScores } from "./scores.js";

const LONGEST_INFORMATION_LAG = 40;
const SHORTEST_PERIODIC = 10;
const LEAST_PEAK_HEIGHT = 0.01;

/** The first lag from `from` to `to` whose value is below both neighbours. Later ones are not computed. */
function firstDip(valueAt: (lag: number) => number, from: number, to: number): number | undefined {
  if (from > to) return undefined;
  let previous = valueAt(from - 1);
  let current = valueAt(from);
  for (let lag = from; lag <= to; lag++) {
    const next = valueAt(lag + 1);
    if (current < previous && current < next) return lag;
    previous = current;
    current = next;
  }
  return undefined;
}

/** What is left after the least-squares cubic spline with one knot in the middle. */
function splineResiduals({ values, length }: Series): Float64Array {
  const knot = Math.floor(length / 2) - 1;
  const [constant, linear, square, cube, beyond] = Array.from({ length: 5 }, () => scratch(length));
  for (let i = 0; i < length; i++) {
    const x = (i - knot) / length;
    constant[i] = 1;
    linear[i] = x;
    square[i] = x * x;
    cube[i] = x * x * x;
    beyond[i] = Math.max(0, cube[i]);
  }
  const residuals = scratchCopy(values);
  reduceRegression([constant, linear, square, cube, beyond], residuals);
  return residuals;
}

function periodicity(scores: Series): number {
  const { length } = scores;
  if (length < SHORTEST_PERIODIC) return 0;
  const products = laggedProducts(splineResiduals(scores));
  const covariance = (lag: number): number => products[lag] / (length - lag);
  let lastDip = Number.NaN;
  for (let lag = 2; lag < Math.ceil(length / 3); lag++) {
    const previous = covariance(lag - 1);
    const current = covariance(lag);
    const next = covariance(lag + 1);
    if (current < previous && current < next) lastDip = current;
    const isPeak = current > previous && current > next;
    if (isPeak && current >= 0 && current - lastDip >= LEAST_PEAK_HEIGHT) return lag - 1;
  }
  return 0;
}

/** The one-sided periodogram of the scores, padded to a power of two. */
const periodogram = oncePerSeries(({ values, length }) => {
  const size = powerOfTwoFrom(length);
  const power = paddedPower(values, size);
  for (let k = 0; k < power.length; k++) power[k] *= (k === 0 || 2 * k === size ? 1 : 2) / length;
  return { power, size };
});

/** The lag, interpolated, at which the autocorrelation first falls below 1/e. */
export const coF1ecac = onScores(
  "co_f1ecac",
  (scores) => {
    const r = autocorrelations(scores);
    for (let lag = 1; lag <= scores.length - 2; lag++) {
      if (r[lag] < 1 / Math.E) return lag - 1 + (r[lag - 1] - 1 / Math.E) / (r[lag - 1] - r[lag]);
    }
    return scores.length;
  },
  0,
);

/** The lag of the first local minimum of the autocorrelation. */
export const coFirstMinAc = onScores(
  "co_first_min_ac",
  (scores) => {
    const r = autocorrelations(scores);
    return firstDip((lag) => r[lag], 1, scores.length - 2) ?? scores.length;
  },
  0,
);

/** The lag, minus one, of the first local minimum of the Gaussian automutual information; at most 40. */
export const inAutoMutualInfoStats40GaussianFmmi = onScores(
  "in_auto_mutual_info_stats_40_gaussian_fmmi",
  ({ values, length }) => {
    const longest = Math.min(LONGEST_INFORMATION_LAG, Math.ceil(length / 2));
    const information = (lag: number): number =>
      -Math.log(1 - sharedCorrelation(values.subarray(0, length - lag), values.subarray(lag), 2) ** 2) / 2;
    const dip = firstDip(information, 2, longest - 1);
    return dip === undefined ? longest : dip - 1;
  },
);

/** The lag, minus one, of the first clear peak of the autocovariance, after a spline is subtracted. */
export const pdPeriodicityWangTh001 = onScores("pd_periodicity_wang_th0_01", periodicity, 0);

/** The power in the lowest fifth of the frequencies. */
export const spSummariesWelchRectArea51 = onScores("sp_summaries_welch_rect_area_5_1", (scores) => {
  const { power, size } = periodogram(scores);
  return sum(power.subarray(0, Math.floor(power.length / 5))) / size;
});

/** The median frequency of the power, in radians a step. */
export const spSummariesWelchRectCentroid = onScores("sp_summaries_welch_rect_centroid", (scores) => {
  const { power, size } = periodogram(scores);
  const half = sum(power) / 2;
  let bin = 0;
  for (let reached = power[0]; reached <= half; ) reached += power[++bin];
  return (2 * Math.PI * bin) / size;
});
