import { EMPTY } from "../../math/arrays.js";
import { addScaled } from "../../math/linear.js";
import { indices } from "../../math/random.js";
import { sum } from "../../math/statistics.js";
import type { BinnedColumn } from "./bins.js";
import { addRows, bestSplit, histogramSize, MIN_LEAF_ROWS, type Split, type Totals } from "./histogram.js";
import type { Columns } from "./learner.js";

export interface TreeSize {
  readonly leaves: number;
  readonly learningRate: number;
}

export interface Tree {
  /** What a leaf adds to a row's score. */
  readonly value: number;
  fork: Fork | undefined;
}

interface Fork {
  readonly column: number;
  /** Values up to it go left. */
  readonly threshold: number;
  readonly missingGoLeft: boolean;
  readonly left: Tree;
  readonly right: Tree;
}

/** A leaf of the tree that is growing. */
interface Leaf {
  readonly node: Tree;
  readonly rows: Int32Array;
  readonly totals: Totals;
  readonly histogram: Float64Array;
  readonly split: Split | undefined;
}

/** The first and second derivatives of each row's loss by its score. */
export interface Derivatives {
  readonly gradients: Float64Array;
  readonly hessians: Float64Array;
}

export function addTree(tree: Tree, columns: Columns, scores: Float64Array): void {
  for (let row = 0; row < scores.length; row++) {
    let node = tree;
    while (node.fork) {
      const { fork } = node;
      const value = columns[fork.column][row];
      node = value <= fork.threshold || (fork.missingGoLeft && Number.isNaN(value)) ? fork.left : fork.right;
    }
    scores[row] += node.value;
  }
}

function canSplit(rows: Int32Array): boolean {
  return rows.length >= 2 * MIN_LEAF_ROWS;
}

/** Grows trees on the same binned columns, always splitting the leaf that gains most. */
export class TreeGrower {
  private readonly columns: readonly BinnedColumn[];
  /** One for each leaf, reused from tree to tree. */
  private readonly histograms: Float64Array[] = [];
  private readonly gathered: Derivatives;
  private readonly rightRows: Int32Array;

  constructor(
    columns: readonly BinnedColumn[],
    private readonly size: TreeSize,
  ) {
    const { length } = columns[0].bins;
    this.columns = columns;
    this.gathered = { gradients: new Float64Array(length), hessians: new Float64Array(length) };
    this.rightRows = new Int32Array(length);
  }

  /** Also adds the new tree to the training rows' scores. */
  grow(derivatives: Derivatives, scores: Float64Array): Tree {
    const all = indices(scores.length);
    const totals = {
      gradient: sum(derivatives.gradients),
      hessian: sum(derivatives.hessians),
      count: all.length,
    };
    const root = this.leaf(all, totals, this.measure(0, all, derivatives));
    const leaves = [root];
    while (leaves.length < this.size.leaves) {
      const parent = leaves.reduce((best, leaf) =>
        (leaf.split?.gain ?? 0) > (best.split?.gain ?? 0) ? leaf : best,
      );
      if (!parent.split) break;
      leaves.splice(
        leaves.indexOf(parent),
        1,
        ...this.divide(parent, parent.split, leaves.length, derivatives),
      );
    }
    for (const { rows, node } of leaves) {
      for (let at = 0; at < rows.length; at++) scores[rows[at]] += node.value;
    }
    return root.node;
  }

  private leaf(rows: Int32Array, totals: Totals, histogram: Float64Array): Leaf {
    const value = totals.hessian > 0 ? (-this.size.learningRate * totals.gradient) / totals.hessian : 0;
    const split = canSplit(rows) ? bestSplit(histogram, this.columns, totals) : undefined;
    return { node: { value, fork: undefined }, rows, totals, histogram, split };
  }

  private divide(parent: Leaf, split: Split, freeHistogram: number, derivatives: Derivatives): Leaf[] {
    const { rows, totals, histogram } = parent;
    const { column, bin, missingGoLeft, left: taken } = split;
    this.partition(rows, split);
    const [leftRows, rightRows] = [rows.subarray(0, taken.count), rows.subarray(taken.count)];
    // Only the smaller side is measured: the larger is the parent minus that.
    const leftIsSmaller = leftRows.length < rightRows.length;
    const [few, many] = leftIsSmaller ? [leftRows, rightRows] : [rightRows, leftRows];
    const smaller = canSplit(few) ? this.measure(freeHistogram, few, derivatives) : EMPTY;
    if (canSplit(few)) addScaled(histogram, smaller, -1);
    else if (canSplit(many)) this.add(histogram, few, derivatives, -1);
    const rest = {
      gradient: totals.gradient - taken.gradient,
      hessian: totals.hessian - taken.hessian,
      count: rightRows.length,
    };
    const left = this.leaf(leftRows, taken, leftIsSmaller ? smaller : histogram);
    const right = this.leaf(rightRows, rest, leftIsSmaller ? histogram : smaller);
    const threshold = this.columns[column].edges[bin];
    parent.node.fork = { column, threshold, missingGoLeft, left: left.node, right: right.node };
    return [left, right];
  }

  /** Moves the rows that go left to the front. Both sides stay in order, so that reads run forwards through memory. */
  private partition(rows: Int32Array, { column, bin, missingGoLeft }: Split): void {
    const { bins, edges } = this.columns[column];
    const { rightRows } = this;
    const alsoLeft = missingGoLeft ? edges.length : -1;
    let leftCount = 0;
    for (let at = 0; at < rows.length; at++) {
      // Writing to both sides avoids a branch that cannot be predicted.
      const row = rows[at];
      rows[leftCount] = row;
      rightRows[at - leftCount] = row;
      leftCount += Number(bins[row] <= bin) | Number(bins[row] === alsoLeft);
    }
    rows.set(rightRows.subarray(0, rows.length - leftCount), leftCount);
  }

  private measure(position: number, rows: Int32Array, derivatives: Derivatives): Float64Array {
    this.histograms[position] ??= new Float64Array(histogramSize(this.columns));
    this.add(this.histograms[position].fill(0), rows, derivatives, 1);
    return this.histograms[position];
  }

  private add(histogram: Float64Array, rows: Int32Array, derivatives: Derivatives, sign: number): void {
    const { gradients, hessians } = this.gathered;
    for (let at = 0; at < rows.length; at++) {
      gradients[at] = sign * derivatives.gradients[rows[at]];
      hessians[at] = sign * derivatives.hessians[rows[at]];
    }
    addRows(histogram, this.columns, rows, gradients, hessians, sign);
  }
}
