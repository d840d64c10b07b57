import type { Undo } from "../../state/journal.js";
import { allocate } from "../allocate.js";
import { EMPTY } from "../block.js";
import { fillStretch, type Stretch, type Tracker, type WindowView } from "./view.js";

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
  protected anchor = Number.NaN;
  /** Where the anchor lies in the values that `build` is given. */
  protected anchorPosition = 0;
  /** The head's totals, as many as a tracker needs. */
  protected head1 = 0;
  protected head2 = 0;
  protected head3 = 0;
  protected head4 = 0;
  protected head5 = 0;
  /** `width` totals for each distance back from the pivot. Distance 0 is the empty tail. */
  protected tail: Float64Array = EMPTY;
  private status = STALE;
  private builds = 0;

  constructor(private readonly width: number) {}

  /** Fills the tail for the distances 0 to `reach`. The head's totals have just been set to 0. */
  protected abstract build(values: Float64Array, pivot: number, reach: number): void;

  /** Adds the stretch's rows to the head, and writes their results. */
  protected abstract advance(stretch: Stretch, out: Float64Array): void;

  /**
   * A shortcut for the turns of one pivot after another, from the stretch's first row, where no value is missing.
   * It gives the bits that `build` and `advance` would, leaves them the last turn at least, and returns the pivot
   * at which it stopped.
   */
  protected sweep(stretch: Stretch, _out: Float64Array): number {
    return stretch.pivot;
  }

  run(view: WindowView, out: Float64Array): void {
    const { stretchCount, minPeriods } = view;
    for (let number = 0; number < stretchCount; number++) {
      const stretch = view.stretch(number);
      const { from, to, start, pivot } = stretch;
      if (from === pivot) this.status = UNBUILT;
      else if (this.status === STALE) this.catchUp(stretch);
      if (start + (to - 1 - from) > pivot) this.runTurns(stretch, out);
      else this.runStretch(stretch, out);
      if (stretch.present < minPeriods) fillStretch(view.stretch(number), Number.NaN, out);
    }
  }

  invalidate(): void {
    this.status = STALE;
  }

  checkpoint(): Undo {
    const { builds, status, head1, head2, head3, head4, head5 } = this;
    return () => {
      this.head1 = head1;
      this.head2 = head2;
      this.head3 = head3;
      this.head4 = head4;
      this.head5 = head5;
      this.status = builds === this.builds ? status : STALE;
    };
  }

  /** Works through a stretch that outlasts its pivot. Each later pivot's turn is as long as the window. */
  private runTurns(stretch: Stretch, out: Float64Array): void {
    const { to, present: rows } = stretch;
    let next = stretch.pivot + rows;
    stretch.to = next;
    this.runStretch(stretch, out);
    this.reserveTail(rows);
    while (next < to) {
      startTurn(stretch, next, to);
      const pivot = this.sweep(stretch, out);
      next = Math.min(to, pivot + rows);
      startTurn(stretch, pivot, next);
      this.rebuild(stretch, pivot);
      this.advance(stretch, out);
    }
  }

  private runStretch(stretch: Stretch, out: Float64Array): void {
    if (this.status !== ANCHORED_IN_HEAD) {
      if (Number.isNaN(stretch.values[stretch.from])) this.runLeadingGap(stretch, out);
      if (stretch.from === stretch.to) return;
      this.rebuild(stretch, stretch.from);
      this.status = ANCHORED_IN_HEAD;
    }
    this.advance(stretch, out);
  }

  /** Works through the rows before the head's first present value, and takes them off the stretch. */
  private runLeadingGap(stretch: Stretch, out: Float64Array): void {
    const { values, from, to, start, pivot } = stretch;
    if (this.status === UNBUILT) {
      let newest = pivot;
      while (newest > start && Number.isNaN(values[newest])) newest--;
      this.rebuild(stretch, newest);
      this.status = ANCHORED_IN_TAIL;
    }
    let gapEnd = from;
    while (gapEnd < to && Number.isNaN(values[gapEnd])) gapEnd++;
    stretch.to = gapEnd;
    this.advance(stretch, out);
    stretch.from = gapEnd;
    stretch.to = to;
    stretch.start += gapEnd - from;
  }

  private rebuild({ values, pivot, start }: Stretch, anchorPosition: number): void {
    this.anchor = values[anchorPosition];
    this.anchorPosition = anchorPosition;
    const reach = pivot - start;
    this.reserveTail(reach + 1);
    this.head1 = this.head2 = this.head3 = this.head4 = this.head5 = 0;
    this.build(values, pivot, reach);
    this.builds = (this.builds + 1) | 0;
  }

  private reserveTail(distances: number): void {
    const size = distances * this.width;
    if (this.tail.length < size) this.tail = allocate(size);
  }

  /** Replays the rows from the pivot up to the stretch, as after a load. */
  private catchUp({ values, from, start, pivot, present }: Stretch): void {
    this.status = UNBUILT;
    const unused = new Float64Array(1);
    for (let at = pivot; at < from; at++) {
      this.runStretch({ values, first: at, from: at, to: at + 1, start, pivot, present }, unused);
    }
  }
}

function startTurn(stretch: Stretch, pivot: number, to: number): void {
  stretch.from = stretch.pivot = pivot;
  stretch.start = pivot + 1 - stretch.present;
  stretch.to = to;
}
