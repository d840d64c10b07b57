import type { Undo } from "../../state/journal.js";
import { EMPTY } from "../block.js";
import type { Tracker, WindowView } from "./view.js";

const STALE = 0;
const UNBUILT = 1;
const ANCHORED_IN_TAIL = 2;
const ANCHORED_IN_HEAD = 3;

/**
 * A window statistic in O(1) a row that never subtracts a value, so one that has left leaves no residue.
 *
 * One row of the window is the pivot. The head, from the pivot on, is a running total. The tail, before
 * the pivot, has a total worked out for every distance back. A window is its head plus one tail entry.
 * When the pivot leaves the window, the newest row takes its place and the tail is built anew.
 *
 * The anchor is a value that is sure to be in the window: the head's first present value or, until there
 * is one, the tail's last. Deviations from it are 0 on a flat window and small under a large offset.
 */
export abstract class PivotTracker implements Tracker {
  protected anchor = NaN;
  protected readonly head: Float64Array;
  /** `width` totals for each distance back from the pivot. Distance 0 is the empty tail. */
  protected tail: Float64Array = EMPTY;
  private status = STALE;
  private builds = 0;

  constructor(private readonly width: number) {
    this.head = new Float64Array(width);
  }

  /** Empties the head, and fills the tail for the distances 0 to `reach`. */
  protected abstract build(values: Float64Array, pivot: number, reach: number): void;

  /** Adds the block's rows `from..to` to the head, and writes their results. */
  protected abstract advance(
    view: WindowView,
    pivot: number,
    from: number,
    to: number,
    out: Float64Array,
  ): void;

  run(view: WindowView, out: Float64Array): void {
    const { first, length, pivotRows, pivotCount } = view;
    const firstEnd = pivotCount > 0 ? pivotRows[0] : length;
    if (firstEnd > 0) {
      if (this.status === STALE) this.catchUp(view);
      this.runUnderPivot(view, view.pivot, 0, firstEnd, out);
    }
    for (let turn = 0; turn < pivotCount; turn++) {
      const from = pivotRows[turn];
      const to = turn + 1 < pivotCount ? pivotRows[turn + 1] : length;
      this.status = UNBUILT;
      this.runUnderPivot(view, first + from, from, to, out);
    }
  }

  invalidate(): void {
    this.status = STALE;
  }

  checkpoint(): Undo {
    const { builds, status } = this;
    const head = this.head.slice();
    return () => {
      this.head.set(head);
      this.status = builds === this.builds ? status : STALE;
    };
  }

  private runUnderPivot(view: WindowView, pivot: number, from: number, to: number, out: Float64Array): void {
    const { values, first } = view;
    let row = from;
    if (this.status !== ANCHORED_IN_HEAD) {
      while (row < to && Number.isNaN(values[first + row])) row++;
      if (row > from) this.runLeadingGap(view, pivot, from, row, out);
      if (row === to) return;
      this.anchor = values[first + row];
      this.rebuild(view, pivot, row);
      this.status = ANCHORED_IN_HEAD;
    }
    this.advance(view, pivot, row, to, out);
  }

  private runLeadingGap(view: WindowView, pivot: number, from: number, to: number, out: Float64Array): void {
    if (this.status === UNBUILT) {
      this.anchor = NaN;
      for (let at = pivot - 1; at >= view.starts[from] && Number.isNaN(this.anchor); at--) {
        this.anchor = view.values[at];
      }
      this.rebuild(view, pivot, from);
      this.status = ANCHORED_IN_TAIL;
    }
    this.advance(view, pivot, from, to, out);
  }

  private rebuild(view: WindowView, pivot: number, row: number): void {
    const reach = pivot - view.starts[row];
    const size = (reach + 1) * this.width;
    if (this.tail.length < size) this.tail = new Float64Array(size);
    this.build(view.values, pivot, reach);
    this.builds = (this.builds + 1) | 0;
  }

  /** Replays the rows from the pivot up to the block, as after a load. */
  private catchUp(view: WindowView): void {
    this.status = UNBUILT;
    const length = view.first - view.pivot;
    if (length === 0) return;
    const starts = new Int32Array(length).fill(view.starts[0]);
    const earlier = { ...view, first: view.pivot, starts, length };
    this.runUnderPivot(earlier, view.pivot, 0, length, new Float64Array(length));
  }
}
