import { sum } from "../../../../src/math/statistics.js";

const LARGEST_EXACT_GROUP = 10_000;
/** Beyond this n d², the chance to stray by d on both sides is less than 2 millionths of that on one. */
const ONE_SIDE_SUFFICES = 2.2;
/** Beyond this n d², the p-value is less than the smallest double. */
const VANISHES = 375;
const LIMIT_TERMS = 100;

/**
 * The two-sided p-value of the Kolmogorov-Smirnov test between a group of rows and the rest, from how many
 * rows each level has in the group and in all. It is exact while neither part exceeds 10,000 rows.
 */
export function kolmogorovSmirnovTest(inGroup: Int32Array, inAll: Int32Array): number {
  const size = inGroup.reduce((total, count) => total + count, 0);
  const rest = inAll.reduce((total, count) => total + count, 0) - size;
  // The gap between the two distribution functions, times size × rest, is a whole number.
  let gap = 0;
  let widestGap = 0;
  for (let level = 0; level < inAll.length; level++) {
    gap += inGroup[level] * rest - (inAll[level] - inGroup[level]) * size;
    widestGap = Math.max(widestGap, Math.abs(gap));
  }
  const distance = widestGap / (size * rest);
  const effectiveSize = (size * rest) / (size + rest);
  if (widestGap === 0) return 1;
  if (effectiveSize * distance ** 2 > VANISHES) return 0;
  const tail =
    Math.max(size, rest) <= LARGEST_EXACT_GROUP
      ? exactTail(widestGap, size, rest)
      : oneSampleTail(distance, Math.round(effectiveSize));
  return Math.min(1, tail);
}

/**
 * Deals the rows out in random order, and adds up the probability of each path as it first reaches the gap.
 * `paths[i]` is the probability to have dealt i rows of the group so far without reaching it.
 */
function exactTail(gap: number, size: number, rest: number): number {
  const total = size + rest;
  const paths = new Float64Array(size + 2);
  paths[0] = 1;
  let low = 0;
  let high = 0;
  let reached = 0;
  for (let dealt = 0; dealt < total && low <= high; dealt++) {
    const share = 1 / (total - dealt);
    let arriving = 0;
    for (let i = low; i <= high; i++) {
      const each = paths[i] * share;
      paths[i] = arriving + each * (rest - dealt + i);
      arriving = each * (size - i);
    }
    if (high < size) paths[++high] = arriving;
    if (dealt + 1 - low > rest) low++;
    const center = (dealt + 1) * size;
    while (low <= high && center - low * total >= gap) reached += paths[low++];
    while (low <= high && high * total - center >= gap) reached += paths[high--];
  }
  return reached;
}

/** P(D ≥ d) for one sample of n, which two large samples come down to. */
function oneSampleTail(d: number, n: number): number {
  if (d >= 0.5 || n * d * d >= ONE_SIDE_SUFFICES) return 2 * oneSidedTail(d, n);
  // Kolmogorov's limit, with Vrbik's correction for a finite n.
  const root = Math.sqrt(n);
  const z = root * d + 1 / (6 * root) + (root * d - 1) / (4 * n);
  if (z * LIMIT_TERMS < 5) return 1;
  let tail = 0;
  for (let k = LIMIT_TERMS; k >= 1; k--) tail = 2 * Math.exp(-2 * (k * z) ** 2) - tail;
  return tail;
}

/** Birnbaum and Tingey's sum: d Σ C(n, j) (1 − d − j/n)^(n − j) (d + j/n)^(j − 1). */
function oneSidedTail(d: number, n: number): number {
  const terms = new Float64Array(n);
  let logChoices = 0;
  for (let j = 0; d + j / n < 1; j++) {
    const reach = d + j / n;
    terms[j] = Math.exp(logChoices + (n - j) * Math.log1p(-reach) + (j - 1) * Math.log(reach));
    logChoices += Math.log((n - j) / (j + 1));
  }
  return d * sum(terms);
}
