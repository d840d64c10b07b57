import * as v from "valibot";
import { defineFeature, option } from "../../src/authoring.js";
import { countBelow, isRising } from "../../src/math/sorted.js";
import { isConstant, mean, variance } from "../../src/math/statistics.js";
import { sortedPairs } from "./sorted-pairs.js";

/** Two splits are tied when their gains differ by less than this share of the node's squared error. */
const TIE_SHARE = 1e-13;

/** A tree on one column is a row of intervals: `values[i]` holds up to and including `thresholds[i]`. */
export interface Intervals {
  readonly thresholds: number[];
  readonly values: number[];
}

/** How many of the sorted pairs the best split sends left; 0 if none is allowed. */
function bestSplit(x: Float64Array, y: Float64Array, minSamplesLeaf: number): number {
  const { length } = y;
  if (isConstant(y)) return 0;
  const center = mean(y);
  const drift = y.reduce((total, value) => total + (value - center), 0) / length;
  const margin = TIE_SHARE * length * variance(y, 0);
  let best = 0;
  let bestGain = Number.NEGATIVE_INFINITY;
  let leftSum = 0;
  for (let left = 1; left <= length - minSamplesLeaf; left++) {
    leftSum += y[left - 1] - center - drift;
    if (left < minSamplesLeaf || x[left] === x[left - 1]) continue;
    const gain = (leftSum * leftSum * length) / (left * (length - left));
    if (gain > bestGain + margin) {
      best = left;
      bestGain = gain;
    }
  }
  return best;
}

/** Between adjacent doubles the midpoint can round to the upper one, which must go right. */
function midpoint(lower: number, upper: number): number {
  const middle = lower / 2 + upper / 2;
  return middle < upper ? middle : lower;
}

function growTree(x: Float64Array, y: Float64Array, maxDepth: number, minSamplesLeaf: number): Intervals {
  const tree: Intervals = { thresholds: [], values: [] };
  const waiting = [{ from: 0, to: x.length, depth: 0 }];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const { from, to, depth } = node;
    const targets = y.subarray(from, to);
    const left = depth < maxDepth ? bestSplit(x.subarray(from, to), targets, minSamplesLeaf) : 0;
    if (left > 0) {
      waiting.push({ from: from + left, to, depth: depth + 1 }, { from, to: from + left, depth: depth + 1 });
    } else {
      tree.values.push(mean(targets));
      if (to < x.length) tree.thresholds.push(midpoint(x[to - 1], x[to]));
    }
  }
  return tree;
}

/**
 * Learns a regression tree of the target on the column, and writes the mean target of each value's leaf. A node
 * splits at the midpoint between neighbouring values that leaves the least squared error, the lowest on a tie;
 * a value equal to the threshold goes left. `learned` holds the rising `thresholds` and the leaves' `values`.
 * The fit rows' own outputs are out-of-fold.
 *
 * Warm-up: none. With `time`, the fit rows of the first time are NaN.
 *
 * Missing values: learning skips a row that lacks the value or the target. A missing value gives NaN.
 *
 * @example
 * const tree = new DecisionTreeDiscretizer({ columns: ["x"], target: "y", maxDepth: 1 });
 * tree.fit({ x: [1, 2, 3, 4], y: [0, 2, 10, 12] });
 * tree.learned[0].values; // => { thresholds: [2.5], values: [1, 11] }
 * tree.transform({ x: [2.5, 7] }).column("x__tree_1"); // => [1, 11]
 */
export class DecisionTreeDiscretizer extends defineFeature({
  type: "DecisionTreeDiscretizer",
  stage: "interact",
  summary: "The mean target of the interval that a regression tree puts each value in.",
  options: {
    maxDepth: option.count("The most splits from the root to a leaf.", { default: 4 }),
    minSamplesLeaf: option.count("The fewest fit rows on each side of a split.", { default: 1 }),
  },
  readsTarget: true,
  refitGrowth: 1 / 8,
  name: ({ maxDepth }) => `tree_${maxDepth}`,
  learn(sample, { options: { maxDepth, minSamplesLeaf } }): Intervals {
    const { x, y } = sortedPairs(sample, 1);
    return growTree(x, y, maxDepth, minSamplesLeaf);
  },
  learnedSchema: () =>
    v.pipe(
      v.strictObject({ thresholds: v.array(v.number()), values: v.array(v.number()) }),
      v.check(
        ({ thresholds, values }) => values.length === thresholds.length + 1 && isRising(thresholds),
        "expected rising thresholds between the values",
      ),
    ),
  infallible: true,
  run({ length, inputs: [input], outputs: [output] }, _state, { learned: { thresholds, values } }) {
    for (let row = 0; row < length; row++) {
      if (!Number.isNaN(input[row])) output[row] = values[countBelow(thresholds, input[row])];
    }
  },
}) {}
