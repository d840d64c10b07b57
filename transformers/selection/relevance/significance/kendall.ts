import { normalTail } from "../../../../src/math/distributions.js";
import { countTies, levelSizes, type Ranking, tally } from "./ranking.js";

/**
 * The two-sided p-value of Kendall's tau between a ranked column and the levels of another, by the normal
 * approximation with allowance for ties. It needs three rows, and two levels in each column.
 */
export function kendallTest(ranking: Ranking, levels: Int32Array, levelCount: number): number {
  const all = countTies([levels.length]);
  const first = countTies(levelSizes(ranking));
  const second = countTies(tally(levels, levelCount));
  // The textbook's variance, factored so that heavy ties cancel nothing.
  const variance =
    ((all.triples - first.triples) * (all.triples - second.triples)) / (9 * all.triples) +
    ((all.pairs - first.pairs) * (all.pairs - second.pairs)) / (2 * all.pairs);
  return 2 * normalTail(Math.abs(netConcordance(ranking, levels, levelCount)) / Math.sqrt(variance));
}

/** Concordant less discordant pairs, in O(n log n): a Fenwick tree counts the levels of the rows ranked lower. */
function netConcordance(ranking: Ranking, levels: Int32Array, levelCount: number): number {
  const { order, bounds } = ranking;
  const inOrder = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) inOrder[at] = levels[order[at]];
  const tree = new Int32Array(levelCount + 1);
  const seenAtLevel = new Int32Array(levelCount);
  let net = 0;
  for (let run = 0; run < ranking.levelCount; run++) {
    const seen = bounds[run];
    const end = bounds[run + 1];
    for (let at = seen; at < end; at++) {
      const level = inOrder[at];
      let below = 0;
      for (let node = level; node > 0; node &= node - 1) below += tree[node];
      const above = seen - below - seenAtLevel[level];
      net += below - above;
    }
    for (let at = seen; at < end; at++) {
      const level = inOrder[at];
      seenAtLevel[level]++;
      for (let node = level + 1; node <= levelCount; node += node & -node) tree[node]++;
    }
  }
  return net;
}
