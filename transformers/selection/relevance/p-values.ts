// Chooses the test that suits a feature and a target, and runs it on the rows that have both.
import { indices } from "../../../src/math/random.js";
import { fisherTest } from "./significance/fisher.js";
import { kendallTest } from "./significance/kendall.js";
import { kolmogorovSmirnovTest } from "./significance/kolmogorov-smirnov.js";
import { mannWhitneyTests } from "./significance/mann-whitney.js";
import { levelsOf, type Ranking, rank, tally } from "./significance/ranking.js";

/** A target as the tests see it: only the order of its values counts. */
export interface RankedTarget {
  /** The rows that have a label. */
  readonly rows: Int32Array;
  /** The level of each of those rows, which for classes is the class. */
  readonly levels: Int32Array;
  readonly levelCount: number;
}

interface Pairs {
  readonly ranking: Ranking;
  readonly levels: Int32Array;
  /** The rows at each level of the target. */
  readonly sizes: Int32Array;
}

export function rankTarget(target: Float64Array): RankedTarget {
  const rows = indices(target.length).filter((row) => Number.isFinite(target[row]));
  const ranking = rank(Float64Array.from(rows, (row) => target[row]));
  return { rows, levels: levelsOf(ranking), levelCount: ranking.levelCount };
}

/** NaN if the feature or the target is constant on the rows that they share. */
export function realTargetPValue(feature: Float64Array, target: RankedTarget): number {
  const pairs = pairUp(feature, target);
  const { ranking, levels, sizes } = pairs;
  if (ranking.levelCount < 2 || sizes.includes(levels.length)) return Number.NaN;
  if (ranking.levelCount === 2) return kolmogorovSmirnovTest(sizesAtLowerValue(pairs), sizes);
  return kendallTest(ranking, levels, target.levelCount);
}

/** One for each class against the rest; NaN if the feature is constant, or its rows lack one of the sides. */
export function classPValues(feature: Float64Array, target: RankedTarget): Float64Array {
  const pairs = pairUp(feature, target);
  const { ranking, levels, sizes } = pairs;
  const pValues = new Float64Array(sizes.length).fill(Number.NaN);
  if (ranking.levelCount < 2) return pValues;
  const test = ranking.levelCount === 2 ? fisherTests(pairs) : mannWhitneyTests(ranking, levels, sizes);
  return pValues.map((none, code) => (sizes[code] > 0 && sizes[code] < levels.length ? test(code) : none));
}

function fisherTests(pairs: Pairs): (code: number) => number {
  const { ranking, levels, sizes } = pairs;
  const lower = sizesAtLowerValue(pairs);
  return (code) => fisherTest(lower[code], sizes[code], ranking.bounds[1], levels.length);
}

/** `sizes`, of only those rows in which a binary feature has its lower value. */
function sizesAtLowerValue({ ranking, levels, sizes }: Pairs): Int32Array {
  const lower = new Int32Array(sizes.length);
  for (let at = 0; at < ranking.bounds[1]; at++) lower[levels[ranking.order[at]]]++;
  return lower;
}

function pairUp(feature: Float64Array, target: RankedTarget): Pairs {
  const { rows } = target;
  const values = new Float64Array(rows.length);
  const allLevels = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    const value = feature[rows[at]];
    if (!Number.isFinite(value)) continue;
    values[count] = value;
    allLevels[count++] = target.levels[at];
  }
  const levels = allLevels.subarray(0, count);
  return { ranking: rank(values.subarray(0, count)), levels, sizes: tally(levels, target.levelCount) };
}
