import type { Undo } from "../../state/journal.js";

/** A block's rows laid out after the earlier values that their windows reach. */
export interface WindowView {
  /** Row r of the block is `values[first + r]`. Its window runs from `values[starts[r]]` to there. */
  readonly values: Float64Array;
  readonly first: number;
  readonly starts: Int32Array;
  readonly length: number;
  /** The present values that a window needs; at least 1. */
  readonly minPeriods: number;
  /** The most rows that a window can have; Infinity for a time window. */
  readonly maxRows: number;
  /** The position in `values` of the pivot as the block begins. See `PivotTracker`. */
  readonly pivot: number;
  /** The first `pivotCount` entries are the rows of the block that become the pivot. */
  readonly pivotRows: Int32Array;
  readonly pivotCount: number;
}

/**
 * Keeps one statistic of a sliding window up to date. All that it holds can be rebuilt from the window's
 * values with the same bits, so none of it is saved.
 */
export interface Tracker {
  run(view: WindowView, out: Float64Array): void;
  /** Says that the next block does not follow on the last one seen. */
  invalidate(): void;
  checkpoint(): Undo;
}
