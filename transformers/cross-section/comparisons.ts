import { countBelow, countUpTo } from "../../src/math/sorted.js";
import { learnStandardScale, mean, sum } from "../../src/math/statistics.js";

/** Gives one result for each of a cross-section's values, of which none is missing. */
export type Comparison = (values: Float64Array) => Float64Array;

/** Ranks from 1, ties averaged. */
function ranks(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  return values.map((value) => (countBelow(sorted, value) + 1 + countUpTo(sorted, value)) / 2);
}

export const COMPARISONS = {
  rank: ranks,
  percentile: (values) => ranks(values).map((rank) => rank / values.length),
  zscore(values) {
    const scale = learnStandardScale(values);
    return values.map((value) => (value - scale.mean) / scale.std);
  },
  demean(values) {
    const center = mean(values);
    return values.map((value) => value - center);
  },
  scale(values) {
    const total = sum(values.map(Math.abs));
    return values.map((value) => value / total);
  },
} satisfies Record<string, Comparison>;
