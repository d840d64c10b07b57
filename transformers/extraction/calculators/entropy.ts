// How hard the values, their patterns and their runs are to predict.

import { sum } from "../../../src/math/statistics.js";
import { calculator } from "../calculator.js";
import { entropy } from "../numerics/arrays.js";
import { binnedEntropyOfSorted, binsClosedAbove } from "../numerics/bins.js";
import { countRunMatches, rankValues } from "../numerics/run-matches.js";
import { scratch } from "../numerics/scratch.js";
import { countPhrases, RankPatterns } from "../numerics/symbols.js";
import { binCount, count, notNegative } from "../parameters.js";
import { oncePerSeries } from "../series.js";

const SAMPLE_RUN = 2;
const SAMPLE_TOLERANCE = 0.2;
/** Shares are multiplied down to this before a logarithm is taken, which costs far more. */
const SMALLEST_PRODUCT = 1e-200;

const ranking = oncePerSeries(({ values, sorted }) => rankValues(values, sorted));

const runMatches = oncePerSeries((series, size: number, tolerance: number) =>
  countRunMatches(ranking(series), size, tolerance * series.moments.std),
);

const rankPatterns = oncePerSeries(({ values }) => new RankPatterns(values));

/** The entropy of a histogram of `max_bins` equal bins. */
export const binnedEntropy = calculator(
  "binned_entropy",
  { parameters: { max_bins: binCount } },
  ({ sorted }, { max_bins }) => binnedEntropyOfSorted(sorted, max_bins),
);

/** The number of Lempel-Ziv phrases in the values cut into `bins` equal bins, divided by the length. */
export const lempelZivComplexity = calculator(
  "lempel_ziv_complexity",
  { parameters: { bins: binCount } },
  ({ values, extremes }, { bins }) =>
    countPhrases(binsClosedAbove(values, extremes.min, extremes.max, bins)) / values.length,
);

/** The entropy of the rank patterns of `dimension` adjacent values, with `tau` steps from one start to the next. */
export const permutationEntropy = calculator(
  "permutation_entropy",
  { parameters: { tau: count, dimension: count } },
  (series, { tau, dimension }) => {
    if (series.length < dimension) return Number.NaN;
    const { codes, distinct } = rankPatterns(series).ofSize(dimension);
    const counts = scratch(distinct);
    for (let start = 0; start < codes.length; start += tau) counts[codes[start]]++;
    return entropy(counts, Math.ceil(codes.length / tau));
  },
);

/** `-ln(A / B)`, where B and A count the pairs of runs of 2 and of 3 values within 0.2 standard deviations. */
export const sampleEntropy = calculator("sample_entropy", { minLength: SAMPLE_RUN + 1 }, (series) => {
  const { shorter, longer } = runMatches(series, SAMPLE_RUN, SAMPLE_TOLERANCE);
  return Math.log((sum(shorter) - shorter.length) / (sum(longer) - longer.length));
});

/** The approximate entropy of runs of `m` values, which match within `r` standard deviations. */
export const approximateEntropy = calculator(
  "approximate_entropy",
  { parameters: { m: count, r: notNegative } },
  (series, { m, r }) => {
    if (series.length <= m + 1) return 0;
    const { shorter, longer } = runMatches(series, m, r);
    return Math.abs(meanLogFraction(shorter) - meanLogFraction(longer));
  },
);

function meanLogFraction(matches: Float64Array): number {
  let total = 0;
  let product = 1;
  for (let run = 0; run < matches.length; run++) {
    product *= matches[run] / matches.length;
    if (product > SMALLEST_PRODUCT) continue;
    total += Math.log(product);
    product = 1;
  }
  return (total + Math.log(product)) / matches.length;
}
