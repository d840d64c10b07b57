// The steps from each value to the next.

import { dot } from "../../../src/math/linear.js";
import { mean, quantileOfSorted, sum, variance } from "../../../src/math/statistics.js";
import { calculator } from "../calculator.js";
import { absolute, countWithin } from "../numerics/arrays.js";
import { scratch } from "../numerics/scratch.js";
import { AGGREGATES, aggregate, anyNumber, flag, share } from "../parameters.js";
import { differencesOf, oncePerSeries } from "../series.js";

const CROSSING_SPAN = 5;

const stepSizes = oncePerSeries(({ differences }) => absolute(differences));

/** The steps that start and end between two quantiles. */
const corridor = oncePerSeries(({ values, sorted }, lowShare: number, highShare: number) => {
  const low = quantileOfSorted(sorted, lowShare);
  const high = quantileOfSorted(sorted, highShare);
  const all = scratch(values.length);
  let found = 0;
  let wasInside = Number(values[0] >= low && values[0] <= high);
  for (let i = 1; i < values.length; i++) {
    const isInside = Number(values[i] >= low) & Number(values[i] <= high);
    all[found] = values[i] - values[i - 1];
    found += isInside & wasInside;
    wasInside = isInside;
  }
  const steps = all.subarray(0, found);
  const { signed, sizes } = stepMoments(steps);
  return { steps, signed, sizes };
});

/** The mean and the variance of the steps and of their sizes: all that the presets ask, in two passes. */
function stepMoments(steps: Float64Array): Record<"signed" | "sizes", { mean: number; var: number }> {
  let total = 0;
  let totalSize = 0;
  for (let i = 0; i < steps.length; i++) {
    total += steps[i];
    totalSize += Math.abs(steps[i]);
  }
  const meanStep = total / steps.length;
  const meanSize = totalSize / steps.length;
  let squares = 0;
  let sizeSquares = 0;
  for (let i = 0; i < steps.length; i++) {
    const deviation = steps[i] - meanStep;
    const sizeDeviation = Math.abs(steps[i]) - meanSize;
    squares += deviation * deviation;
    sizeSquares += sizeDeviation * sizeDeviation;
  }
  return {
    signed: { mean: meanStep, var: squares / steps.length },
    sizes: { mean: meanSize, var: sizeSquares / steps.length },
  };
}

/** The sum of the absolute steps. */
export const absoluteSumOfChanges = calculator("absolute_sum_of_changes", {}, (series) =>
  sum(stepSizes(series)),
);

/** The mean absolute step. */
export const meanAbsChange = calculator("mean_abs_change", { minLength: 2 }, (series) =>
  mean(stepSizes(series)),
);

/** The mean step. */
export const meanChange = calculator(
  "mean_change",
  { minLength: 2 },
  ({ values: x, length: n }) => (x[n - 1] - x[0]) / (n - 1),
);

/** Half the mean second difference. */
export const meanSecondDerivativeCentral = calculator(
  "mean_second_derivative_central",
  { minLength: 3 },
  ({ values: x, length: n }) => (x[n - 1] - x[n - 2] - x[1] + x[0]) / (2 * (n - 2)),
);

/** The root of the sum of squared steps; with `normalize`, in standard deviations of the values. */
export const cidCe = calculator(
  "cid_ce",
  { parameters: { normalize: flag } },
  ({ differences, moments }, { normalize }) => {
    const pathLength = Math.sqrt(dot(differences, differences));
    if (!normalize) return pathLength;
    return moments.std === 0 ? 0 : pathLength / moments.std;
  },
);

/** `f_agg` of the steps (absolute if `isabs`) whose ends both lie between the quantiles `ql` and `qh`; 0 if none. */
export const changeQuantiles = calculator(
  "change_quantiles",
  { parameters: { ql: share, qh: share, isabs: flag, f_agg: aggregate }, floats: ["ql", "qh"] },
  (series, { ql, qh, isabs, f_agg }) => {
    if (ql >= qh) return 0;
    const { steps, signed, sizes } = corridor(series, ql, qh);
    if (steps.length === 0) return 0;
    if (f_agg === "mean" || f_agg === "var") return (isabs ? sizes : signed)[f_agg];
    return AGGREGATES[f_agg](isabs ? absolute(steps) : steps);
  },
);

/** Hjorth's complexity: the mobility of the steps over that of the values. */
export const hjorthComplexity = calculator(
  "hjorth_complexity",
  { minLength: 3 },
  ({ differences, moments }) =>
    (Math.sqrt(variance(differencesOf(differences), 0)) * moments.std) / variance(differences, 0),
);

/** The number of absolute steps of at least `threshold`. */
export const willisonAmplitude = calculator(
  "willison_amplitude",
  { parameters: { threshold: anyNumber }, minLength: 2 },
  (series, { threshold }) => countWithin(stepSizes(series), threshold, Number.POSITIVE_INFINITY),
);

/** How often a step is at most `e` above the mean step, and the fifth after it is more. */
export const zeroCrossingDerivative = calculator(
  "zero_crossing_derivative",
  { parameters: { e: anyNumber }, minLength: CROSSING_SPAN + 2 },
  ({ differences }, { e }) => {
    const center = mean(differences);
    let crossings = 0;
    for (let i = CROSSING_SPAN; i < differences.length; i++) {
      if (differences[i - CROSSING_SPAN] - center <= e && differences[i] - center > e) crossings++;
    }
    return crossings;
  },
);
