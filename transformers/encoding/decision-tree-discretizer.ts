import * as v from "valibot";
import { defineFeature, option } from "../../src/authoring.js";
import { countBelow, isRising } from "../../src/math/sorted.js";
import { isConstant, mean, variance } from "../../src/math/statistics.js";
import { classSuffixes, targetsOf } from "./classes.js";
import { sortedRows } from "./sorted-pairs.js";

/** Two splits are tied when their gains differ by less than this fraction of the node's squared error. */
const TIE_SHARE = 1e-13;

/** A tree on one column is a row of intervals: `values[i]` holds up to and including `thresholds[i]`. */
export interface Intervals {
  readonly thresholds: number[];
  /** With several `classes`, each interval has a value for each in turn. */
  readonly values: number[];
  /** For a target of text: the classes whose shares the values are. */
  readonly classes?: string[];
}

/** How many of the sorted rows the best split sends left; 0 if none is allowed. Its gain is summed over the targets. */
function bestSplit(x: Float64Array, targets: readonly Float64Array[], minSamplesLeaf: number): number {
  const { length } = x;
  if (targets.every(isConstant)) return 0;
  const gains = new Float64Array(length);
  let margin = 0;
  for (const y of targets) {
    const center = mean(y);
    const drift = y.reduce((total, value) => total + (value - center), 0) / length;
    margin += TIE_SHARE * length * variance(y, 0);
    let leftSum = 0;
    for (let left = 1; left < length; left++) {
      leftSum += y[left - 1] - center - drift;
      gains[left] += (leftSum * leftSum * length) / (left * (length - left));
    }
  }
  let best = 0;
  let bestGain = Number.NEGATIVE_INFINITY;
  for (let left = minSamplesLeaf; left <= length - minSamplesLeaf; left++) {
    if (x[left] !== x[left - 1] && gains[left] > bestGain + margin) {
      best = left;
      bestGain = gains[left];
    }
  }
  return best;
}

/** Between adjacent doubles the midpoint can round to the upper one, which must go right. */
function midpoint(lower: number, upper: number): number {
  const middle = lower / 2 + upper / 2;
  return middle < upper ? middle : lower;
}

function growTree(
  x: Float64Array,
  columns: readonly Float64Array[],
  maxDepth: number,
  minSamplesLeaf: number,
): Intervals {
  const tree: Intervals = { thresholds: [], values: [] };
  const waiting = [{ from: 0, to: x.length, depth: 0 }];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const { from, to, depth } = node;
    const targets = columns.map((y) => y.subarray(from, to));
    const left = depth < maxDepth ? bestSplit(x.subarray(from, to), targets, minSamplesLeaf) : 0;
    if (left > 0) {
      waiting.push({ from: from + left, to, depth: depth + 1 }, { from, to: from + left, depth: depth + 1 });
    } else {
      tree.values.push(...targets.map(mean));
      if (to < x.length) tree.thresholds.push(midpoint(x[to - 1], x[to]));
    }
  }
  return tree;
}

/**
 * Learns a regression tree of the target on the column, and writes the mean target of each value's leaf. A node
 * splits at the midpoint between neighbouring values that gives the lowest squared error, the lowest on a tie;
 * a value equal to the threshold goes left. `learned` holds the ascending `thresholds` and the leaves' `values`.
 * The training rows' own outputs are out-of-fold.
 *
 * A target of text holds classes. The tree then splits by Gini impurity, and writes the leaf's probability of each class: of
 * two, that of the later in sort order; of more, an output `is_<class>` for each. Booleans count as 0 and 1.
 *
 * Warm-up: none. With `time`, the training rows of the first time are NaN.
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
    minSamplesLeaf: option.count("The fewest training rows on each side of a split.", { default: 1 }),
  },
  readsTarget: true,
  takesClasses: true,
  refitGrowth: 1 / 8,
  name: ({ maxDepth }) => `tree_${maxDepth}`,
  learn(sample, { options: { maxDepth, minSamplesLeaf } }): Intervals {
    const sorted = sortedRows(sample, 1);
    const { classes, columns } = targetsOf(sorted);
    return { ...growTree(sorted.inputs[0], columns, maxDepth, minSamplesLeaf), ...(classes && { classes }) };
  },
  learnedSchema: () =>
    v.pipe(
      v.strictObject({
        thresholds: v.array(v.number()),
        values: v.array(v.number()),
        classes: v.optional(v.array(v.string())),
      }),
      v.check(
        ({ thresholds, values, classes }) =>
          values.length === (thresholds.length + 1) * classSuffixes(classes).length && isRising(thresholds),
        "expected rising thresholds between the values",
      ),
    ),
  outputs: ({ learned }) => classSuffixes(learned?.classes),
  infallible: true,
  run({ length, inputs: [input], outputs }, _state, { learned: { thresholds, values, classes } }) {
    const width = classes?.length ?? 1;
    for (let row = 0; row < length; row++) {
      if (Number.isNaN(input[row])) continue;
      const first = width * countBelow(thresholds, input[row]);
      for (let position = 0; position < width; position++) outputs[position][row] = values[first + position];
    }
  },
}) {}
