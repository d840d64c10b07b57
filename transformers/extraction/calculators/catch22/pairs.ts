// How often one range of values follows another.

import { interpolate, variance } from "../../../../src/math/statistics.js";
import { entropy } from "../../numerics/arrays.js";
import { indexScratch, scratch } from "../../numerics/scratch.js";
import { Series } from "../../series.js";
import { firstZero } from "./autocorrelation.js";
import { onScores } from "./scores.js";

const THIRDS = 3;
const INFORMATION_BINS = 5;
const INFORMATION_LAG = 2;
const BIN_MARGIN = 0.1;

function hazenQuantile(sorted: Float64Array, share: number): number {
  const position = sorted.length * share - 0.5;
  const below = Math.floor(position);
  return interpolate(sorted[below], sorted[below + 1], position - below);
}

/** `counts[a * kinds + b]` is how often the letter b comes `lag` places after the letter a. */
function countPairs(letters: Int32Array, kinds: number, lag: number): Float64Array {
  const counts = scratch(kinds * kinds);
  for (let i = lag; i < letters.length; i++) counts[letters[i - lag] * kinds + letters[i]]++;
  return counts;
}

/** The pairs of neighbours, by the third of the values in which each lies. It takes two values or more. */
function countPairsOfThirds({ values, sorted, length }: Series): Float64Array {
  const low = hazenQuantile(sorted, 1 / 3);
  const high = hazenQuantile(sorted, 2 / 3);
  const letters = indexScratch(length);
  for (let i = 0; i < length; i++) letters[i] = Number(values[i] > low) + Number(values[i] > high);
  return countPairs(letters, THIRDS, 1);
}

/** The entropy of the pairs of neighbours, with each value taken as low, middle or high. */
export const sbMotifThreeQuantileHh = onScores("sb_motif_three_quantile_hh", (scores) =>
  entropy(countPairsOfThirds(scores), scores.length - 1),
);

/** The summed column variances of the transitions among low, middle and high, at the autocorrelation's first zero. */
export const sbTransitionMatrix3acSumdiagcov = onScores("sb_transition_matrix_3ac_sumdiagcov", (scores) => {
  const stride = firstZero(scores);
  const kept = scratch(Math.ceil(scores.length / stride));
  for (let i = 0; i < kept.length; i++) kept[i] = scores.values[i * stride];
  const counts = countPairsOfThirds(new Series(kept));
  const column = scratch(THIRDS);
  let total = 0;
  for (let to = 0; to < THIRDS; to++) {
    for (let from = 0; from < THIRDS; from++) column[from] = counts[from * THIRDS + to] / (kept.length - 1);
    total += variance(column, 1);
  }
  return total;
});

/** The mutual information of values two steps apart, in 5 equal bins. */
export const coHistogramAmiEven25 = onScores(
  "co_histogram_ami_even_2_5",
  ({ values, length, extremes: { min, max } }) => {
    const start = min - BIN_MARGIN;
    const width = (max + BIN_MARGIN - start) / INFORMATION_BINS;
    const bins = indexScratch(length);
    for (let i = 0; i < length; i++) bins[i] = Math.floor((values[i] - start) / width);
    const counts = countPairs(bins, INFORMATION_BINS, INFORMATION_LAG);
    const earlier = scratch(INFORMATION_BINS);
    const later = scratch(INFORMATION_BINS);
    for (let cell = 0; cell < counts.length; cell++) {
      earlier[Math.floor(cell / INFORMATION_BINS)] += counts[cell];
      later[cell % INFORMATION_BINS] += counts[cell];
    }
    const pairs = length - INFORMATION_LAG;
    return pairs === 0 ? 0 : entropy(earlier, pairs) + entropy(later, pairs) - entropy(counts, pairs);
  },
);
