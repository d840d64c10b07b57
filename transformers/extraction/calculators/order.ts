// Extremes and quantiles.

import { quantileOfSorted } from "../../../src/math/statistics.js";
import { calculator } from "../calculator.js";
import { anyNumber, count, share } from "../parameters.js";

/** The smallest value. */
export const minimum = calculator("minimum", {}, ({ extremes }) => extremes.min);

/** The largest value. */
export const maximum = calculator("maximum", {}, ({ extremes }) => extremes.max);

/** The largest absolute value. */
export const absoluteMaximum = calculator("absolute_maximum", {}, ({ extremes }) =>
  Math.max(extremes.max, -extremes.min),
);

/** The middle value, or the mean of the middle two. */
export const median = calculator("median", {}, ({ sorted }) => quantileOfSorted(sorted, 0.5));

/** The quantile `q`, interpolated linearly. */
export const quantile = calculator(
  "quantile",
  { parameters: { q: share }, floats: ["q"] },
  ({ sorted }, { q }) => quantileOfSorted(sorted, q),
);

/** The mean of the `number_of_maxima` largest absolute values; NaN unless there are more than that. */
export const meanNAbsoluteMax = calculator(
  "mean_n_absolute_max",
  { parameters: { number_of_maxima: count } },
  ({ sorted }, { number_of_maxima: wanted }) => {
    if (sorted.length <= wanted) return Number.NaN;
    let total = 0;
    for (let taken = 0, low = 0, high = sorted.length - 1; taken < wanted; taken++) {
      total += -sorted[low] > sorted[high] ? -sorted[low++] : sorted[high--];
    }
    return total / wanted;
  },
);

/** 1 if mean and median are less than `r` times the range apart, else 0. */
export const symmetryLooking = calculator(
  "symmetry_looking",
  { parameters: { r: anyNumber }, floats: ["r"] },
  ({ sorted, moments, extremes }, { r }) =>
    Number(Math.abs(moments.mean - quantileOfSorted(sorted, 0.5)) < r * (extremes.max - extremes.min)),
);
