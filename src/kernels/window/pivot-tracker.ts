import type { Undo } from "../../state/journal.js";
import { GrowingMemory } from "../../state/memory.js";
import { LONGEST_SCANNED } from "./short-windows.js";
import { fillStretch, type Stretch, type Tracker, type WindowView } from "./view.js";

const STALE = 0;
const UNBUILT = 1;
const ANCHORED_IN_TAIL = 2;
const ANCHORED_IN_HEAD = 3;

// The memory holds the number of the last block seen, the status, the head, and then the tail.
const LAST_PUSH = 0;
const STATUS = 1;
const HEAD = 2;

/**
 * The arithmetic of one statistic. Its numbers lie in `store` from `head`: first `headSize` of them for the head,
 * and then the tail, with `width` for each distance back from the pivot. Distance 0 is the empty tail.
 */
export interface Totals {
  readonly headSize: number;
  readonly width: number;
  /** Empties the head, and fills the tail as far back as the stretch's start. `anchorAt` is a position in its values. */
  build(stretch: Stretch, anchorAt: number, store: Float64Array, head: number): void;
  /** Adds the stretch's rows to the head, and writes their results. */
  advance(stretch: Stretch, store: Float64Array, head: number, out: Float64Array): void;
  /** The same results from the values alone, for short windows. */
  readonly scan?: ((view: WindowView, out: Float64Array) => void) | undefined;
  /** `build` and `advance` in one call, for all the pivots of the full windows from the stretch's end up to `end`. */
  takeTurns?(stretch: Stretch, end: number, store: Float64Array, head: number, out: Float64Array): void;
}

/**
 * A window statistic in O(1) a row that never subtracts a value, so one that has left leaves no residue.
 *
 * One row of the window is the pivot. The head, from the pivot on, is a running total. The tail, before
 * the pivot, has a total worked out for every distance back. A window is its head plus one tail entry.
 * When the pivot leaves the window, the newest row takes its place and the tail is built anew.
 *
 * The anchor is a value that is sure to be in the window: the head's first non-missing value or, until there
 * is one, the tail's last. Deviations from it are 0 on a flat window and small under a large offset.
 */
export class PivotTracker implements Tracker {
  private readonly memory: GrowingMemory;
  /** The memory joins the table when it is first needed, so that short windows cost a group nothing. */
  private tableToJoin: WindowView["table"];

  constructor(
    private readonly totals: Totals,
    { table }: WindowView,
  ) {
    this.memory = new GrowingMemory(HEAD + totals.headSize);
    this.tableToJoin = table;
  }

  run(view: WindowView, out: Float64Array): void {
    const { stretchCount, minPeriods, pushes } = view;
    const { memory } = this;
    const { scan } = this.totals;
    // Many rows of a window of rows are faster in WebAssembly, however short it is.
    if (
      scan &&
      view.largestWindow <= LONGEST_SCANNED &&
      (view.length <= LONGEST_SCANNED || view.maxRows > LONGEST_SCANNED)
    ) {
      scan(view, out);
      return;
    }
    if (memory.size < this.sizeFor(view.largestWindow)) this.grow(view);
    if (memory.store[memory.at + LAST_PUSH] !== pushes - 1) memory.store[memory.at + STATUS] = STALE;
    memory.store[memory.at + LAST_PUSH] = pushes;
    for (let number = 0; number < stretchCount; number++) {
      const stretch = view.stretch(number);
      const { from, to, start, pivot, present } = stretch;
      const { store, at } = memory;
      const isWithinTurn = start + (to - 1 - from) <= pivot;
      if (from !== pivot && isWithinTurn && store[at + STATUS] === ANCHORED_IN_HEAD) {
        this.totals.advance(stretch, store, at + HEAD, out);
      } else {
        this.runFromAnyStatus(stretch, isWithinTurn, out);
      }
      if (present < minPeriods) fillStretch(view.stretch(number), Number.NaN, out);
    }
  }

  checkpoint(): Undo {
    return this.memory.checkpoint();
  }

  private runFromAnyStatus(stretch: Stretch, isWithinTurn: boolean, out: Float64Array): void {
    const { memory } = this;
    // The tail is about to be overwritten.
    if (memory.isPinned) memory.move(memory.size, memory.size);
    const { store, at } = memory;
    if (stretch.from === stretch.pivot) store[at + STATUS] = UNBUILT;
    else if (store[at + STATUS] === STALE) this.catchUp(stretch);
    if (isWithinTurn) this.runStretch(stretch, out);
    else this.runTurns(stretch, out);
  }

  /** Works through a stretch that outlasts its pivot. Each later pivot's turn is as long as the window. */
  private runTurns(stretch: Stretch, out: Float64Array): void {
    const { to: end, present: rows } = stretch;
    const { store, at } = this.memory;
    const { totals } = this;
    stretch.to = stretch.pivot + rows;
    this.runStretch(stretch, out);
    if (totals.takeTurns) {
      totals.takeTurns(stretch, end, store, at + HEAD, out);
      return;
    }
    for (let pivot = stretch.to; pivot < end; pivot += rows) {
      stretch.from = stretch.pivot = pivot;
      stretch.start = pivot + 1 - rows;
      stretch.to = Math.min(end, pivot + rows);
      totals.build(stretch, pivot, store, at + HEAD);
      totals.advance(stretch, store, at + HEAD, out);
    }
  }

  private runStretch(stretch: Stretch, out: Float64Array): void {
    const { store, at } = this.memory;
    if (store[at + STATUS] !== ANCHORED_IN_HEAD) {
      if (Number.isNaN(stretch.values[stretch.from])) this.runLeadingGap(stretch, out);
      if (stretch.from === stretch.to) return;
      this.rebuild(stretch, stretch.from, ANCHORED_IN_HEAD);
    }
    this.totals.advance(stretch, store, at + HEAD, out);
  }

  /** Works through the rows before the head's first non-missing value, and takes them off the stretch. */
  private runLeadingGap(stretch: Stretch, out: Float64Array): void {
    const { store, at } = this.memory;
    const { values, from, to, start, pivot } = stretch;
    if (store[at + STATUS] === UNBUILT) {
      let newest = pivot;
      while (newest > start && Number.isNaN(values[newest])) newest--;
      this.rebuild(stretch, newest, ANCHORED_IN_TAIL);
    }
    let gapEnd = from;
    while (gapEnd < to && Number.isNaN(values[gapEnd])) gapEnd++;
    stretch.to = gapEnd;
    this.totals.advance(stretch, store, at + HEAD, out);
    stretch.from = gapEnd;
    stretch.to = to;
    stretch.start += gapEnd - from;
  }

  private rebuild(stretch: Stretch, anchorAt: number, status: number): void {
    const { store, at } = this.memory;
    this.totals.build(stretch, anchorAt, store, at + HEAD);
    store[at + STATUS] = status;
  }

  /** Grows by doubling, but a window of rows is given no more than it can use. */
  private grow({ largestWindow, maxRows }: WindowView): void {
    const { memory } = this;
    this.tableToJoin?.addGrowing(memory);
    this.tableToJoin = undefined;
    const doubled = Math.min(this.sizeFor(maxRows), 2 * memory.size);
    memory.move(Math.max(doubled, this.sizeFor(largestWindow)), memory.size);
  }

  private sizeFor(distances: number): number {
    return HEAD + this.totals.headSize + distances * this.totals.width;
  }

  /** Replays the rows from the pivot up to the stretch, as after a load. */
  private catchUp({ values, from, start, pivot, present }: Stretch): void {
    this.memory.store[this.memory.at + STATUS] = UNBUILT;
    const unused = new Float64Array(1);
    for (let at = pivot; at < from; at++) {
      this.runStretch({ values, first: at, from: at, to: at + 1, start, pivot, present }, unused);
    }
  }
}
