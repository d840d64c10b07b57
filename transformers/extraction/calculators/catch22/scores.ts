// What the catch22 features share (Lubba et al., 2019). They read a series' z-scores alone, and their variances
// divide by the count minus one.

import type { NoOptions } from "../../../../src/authoring.js";
import { mean, variance } from "../../../../src/math/statistics.js";
import { type Calculator, calculator } from "../../calculator.js";
import { indexScratch, scratchCopy } from "../../numerics/scratch.js";
import { oncePerSeries, Series } from "../../series.js";

/** Beyond this size, or below its inverse, a sum of squares may be out of range. */
const LARGEST_UNSCALED = 1e100;

export function sampleStd(values: Float64Array): number {
  return Math.sqrt(variance(values, 1));
}

const scoresOf = oncePerSeries(({ values, extremes: { min, max } }) => {
  if (min === max) return undefined;
  const scores = scratchCopy(values);
  const size = Math.max(-min, max);
  if (size > LARGEST_UNSCALED || size < 1 / LARGEST_UNSCALED) {
    for (let i = 0; i < scores.length; i++) scores[i] /= size;
  }
  const center = mean(scores);
  const spread = sampleStd(scores);
  for (let i = 0; i < scores.length; i++) scores[i] = (scores[i] - center) / spread;
  return new Series(scores);
});

/** A calculator of the z-scores. A series of equal values has none, and gives `whenFlat`. */
export function onScores(
  name: string,
  compute: (scores: Series) => number,
  whenFlat: number = Number.NaN,
): Calculator<NoOptions> {
  return calculator(name, {}, (series) => {
    const scores = scoresOf(series);
    return scores ? compute(scores) : whenFlat;
  });
}

/** How many values fall into each of `bins` bins of one width from `min` on. The last takes the maximum too. */
export function histogram(values: Float64Array, min: number, width: number, bins: number): Int32Array {
  const counts = indexScratch(bins);
  for (let i = 0; i < values.length; i++) counts[Math.min(bins - 1, Math.floor((values[i] - min) / width))]++;
  return counts;
}
