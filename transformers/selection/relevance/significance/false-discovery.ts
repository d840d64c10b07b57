import { presentValues } from "../../../../src/math/statistics.js";

/**
 * Which p-values count as discoveries, so that the expected fraction of false ones is at most `level`: by
 * Benjamini-Hochberg for independent tests, and otherwise by Benjamini-Yekutieli. NaN is no test.
 */
export function discoveries(pValues: Float64Array, level: number, areIndependent: boolean): boolean[] {
  const sorted = presentValues(pValues).sort();
  const penalty = areIndependent ? 1 : sorted.reduce((total, _, at) => total + 1 / (at + 1), 0);
  let count = sorted.length;
  while (count > 0 && sorted[count - 1] > (level * count) / (sorted.length * penalty)) count--;
  return Array.from(pValues, (pValue) => count > 0 && pValue <= sorted[count - 1]);
}
