import { sum } from "../../../../src/math/statistics.js";

/** Tables that are equally likely may differ by this much after rounding. */
const SAME_LIKELIHOOD = 1 + 1e-10;
const SMALLEST_NORMAL_DOUBLE = 2 ** -1022;

/**
 * Fisher's exact test, two-sided. Of `total` rows, `first` have one property, `second` another, and `both`
 * have the two. The result is the probability of all tables with these margins that are no likelier.
 */
export function fisherTest(both: number, first: number, second: number, total: number): number {
  const least = Math.max(0, first + second - total);
  const most = Math.min(first, second);
  const stepUp = (k: number): number =>
    ((first - k) * (second - k)) / ((k + 1) * (total - first - second + k + 1));

  // Weights are relative to the likeliest table, so none overflows.
  const mode = Math.floor(((first + 1) * (second + 1)) / (total + 2));
  const weights = new Float64Array(most + 1);
  weights[mode] = 1;
  for (let k = mode; k < most && weights[k] > SMALLEST_NORMAL_DOUBLE; k++) {
    weights[k + 1] = weights[k] * stepUp(k);
  }
  for (let k = mode; k > least && weights[k] > SMALLEST_NORMAL_DOUBLE; k--) {
    weights[k - 1] = weights[k] / stepUp(k - 1);
  }

  const limit = weights[both] * SAME_LIKELIHOOD;
  let tail = 0;
  for (let k = least; k <= most; k++) if (weights[k] <= limit) tail += weights[k];
  return tail / sum(weights);
}
