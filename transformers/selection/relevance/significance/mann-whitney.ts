import { normalTail } from "../../../../src/math/distributions.js";
import { sum } from "../../../../src/math/statistics.js";
import { countTies, levelSizes, type Ranking } from "./ranking.js";

const LARGEST_EXACT_GROUP = 8;

/**
 * For a class, the two-sided p-value of the Mann-Whitney test between its rows and all others. It is exact
 * for a small group without ties, and otherwise the normal approximation with a continuity correction.
 */
export function mannWhitneyTests(
  ranking: Ranking,
  classes: Int32Array,
  classSizes: Int32Array,
): (code: number) => number {
  const n = classes.length;
  const rankSums = sumMidRanks(ranking, classes, classSizes.length);
  const { pairs, triples } = countTies(levelSizes(ranking));
  const tieAllowance = (triples + 3 * pairs) / (n * (n - 1));
  return (code) => {
    const size = classSizes[code];
    const product = size * (n - size);
    const distance = Math.abs(rankSums[code] - (size * (n + 1)) / 2);
    const smaller = Math.min(size, n - size);
    const tail =
      smaller <= LARGEST_EXACT_GROUP && pairs === 0
        ? exactLowerTail(product / 2 - distance, smaller, n - smaller)
        : normalTail((distance - 0.5) / Math.sqrt((product / 12) * (n + 1 - tieAllowance)));
    return Math.min(1, 2 * tail);
  };
}

function sumMidRanks(
  { order, bounds, levelCount }: Ranking,
  classes: Int32Array,
  classCount: number,
): Float64Array {
  const sums = new Float64Array(classCount);
  for (let level = 0; level < levelCount; level++) {
    const midRank = (bounds[level] + bounds[level + 1] + 1) / 2;
    for (let at = bounds[level]; at < bounds[level + 1]; at++) sums[classes[order[at]]] += midRank;
  }
  return sums;
}

/** P(U ≤ u). The orderings with U = k are the coefficient of qᵏ in Π (1 − q^(larger + i)) / (1 − qⁱ), i = 1…smaller. */
function exactLowerTail(u: number, smaller: number, larger: number): number {
  const ways = new Float64Array(u + 1);
  ways[0] = 1;
  let orderings = 1;
  for (let i = 1; i <= smaller; i++) {
    for (let k = u; k >= larger + i; k--) ways[k] -= ways[k - larger - i];
    for (let k = i; k <= u; k++) ways[k] += ways[k - i];
    orderings = (orderings * (larger + i)) / i;
  }
  return sum(ways) / orderings;
}
