import type { Undo } from "../../state/journal.js";
import type { StateTable } from "../../state/state-table.js";
import { type Block, ReusableBlock } from "../block.js";

/** What a window holds before its first `push`. */
export const NO_BLOCK: Block = /* @__PURE__ */ new ReusableBlock(0, 0);

/**
 * Consecutive rows whose windows slide by one and hold the same number of non-missing values, so that a loop
 * over them has nothing to decide. All numbers but `present` are positions in `values`.
 */
export interface Stretch {
  values: Float64Array;
  /** The block's row 0. The result for position p goes to `out[p - first]`. */
  first: number;
  from: number;
  to: number;
  /** Where the window of the row `from` starts. */
  start: number;
  /** That of the row `from`; see `PivotTracker`. Only a stretch of full windows without a gap outlasts it. */
  pivot: number;
  present: number;
}

/** A block's rows, laid out after the earlier values that their windows reach and cut into stretches. */
export interface WindowView {
  readonly length: number;
  /** The non-missing values that a window needs; at least 1. */
  readonly minPeriods: number;
  /** No window of this block has more rows. */
  readonly largestWindow: number;
  /** No window ever has more rows; Infinity for a time window. */
  readonly maxRows: number;
  /** The number of this block among its group's. */
  readonly pushes: number;
  /** Set where the window serves many groups, and a tracker must keep their numbers apart. */
  readonly table: StateTable | undefined;
  readonly stretchCount: number;
  /** The object is shared: the caller may change it, and the next call overwrites it. */
  stretch(number: number): Stretch;
}

/**
 * Keeps one statistic of a sliding window up to date. All that it holds can be rebuilt from the window's
 * values exactly, so none of it is saved.
 */
export interface Tracker {
  /** It starts afresh if it did not see the block before this one. */
  run(view: WindowView, out: Float64Array): void;
  checkpoint(): Undo;
}

export function fillStretch({ from, to, first }: Stretch, value: number, out: Float64Array): void {
  for (let at = from; at < to; at++) out[at - first] = value;
}

/** Writes the number of non-missing values in each row's window. */
export function fillCounts(view: WindowView, out: Float64Array): Float64Array {
  for (let number = 0; number < view.stretchCount; number++) {
    const stretch = view.stretch(number);
    fillStretch(stretch, stretch.present, out);
  }
  return out;
}
