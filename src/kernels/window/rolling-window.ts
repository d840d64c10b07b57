import { copyRange } from "../../math/arrays.js";
import { type Operation, type Reducer, toReducer } from "../../math/operations.js";
import { Kernel } from "../../state/carried.js";
import type { Undo } from "../../state/journal.js";
import type { StateTable } from "../../state/state-table.js";
import { windowTotalsModule } from "../../wasm/generated/window-totals.js";
import type { Block } from "../block.js";
import { layoutOf, type WindowLayout, type WindowSize } from "./layout.js";
import { type Statistic, TRACKERS } from "./trackers.js";
import { fillCounts, fillStretch, NO_BLOCK, type Tracker, type WindowView } from "./view.js";
import { reduceWindows, type Weighting } from "./weighted.js";

/** Which of several equal extremes counts. */
export type Tie = "oldest" | "newest";

interface Tracked {
  readonly statistic: Statistic;
  readonly parameter: number;
  readonly tracker: Tracker;
  /** The count of pushes when it last ran. */
  lastPush: number;
  /** Its values for that block, in scratch that no caller sees, if the statistic is asked for more than once. */
  shared: Float64Array | undefined;
}

/**
 * The last rows of a series, missing ones included, and statistics of the non-missing ones. `push` a block,
 * then ask for any statistics; each gives one value for each row of the block, in `out` or in scratch.
 * A value is NaN while fewer than `minPeriods` are present. All but `reduce` cost O(1) or O(log w) a row.
 */
export class RollingWindow extends Kernel {
  private readonly layout: WindowLayout;
  private block: Block = NO_BLOCK;
  private tracked: readonly Tracked[] = [];
  /** Of all groups, and never taken back: it only tells one block from the next. */
  private pushes = 0;

  /** @param minPeriods By default all rows of the window, or 1 for a time window. 0 acts as 1. */
  constructor(size: WindowSize, minPeriods?: number) {
    super();
    // Trackers are made in mid-row, which is too late to find that WebAssembly cannot start.
    windowTotalsModule.load();
    this.layout = layoutOf(size, minPeriods);
  }

  push(block: Block, input: Float64Array): this {
    if (this.block !== block) this.block = block;
    this.layout.push(block, input);
    this.pushes = (this.pushes + 1) | 0;
    return this;
  }

  /** The rows in the window, missing ones included. Never NaN. */
  rows(out = this.block.scratch()): Float64Array {
    for (let number = 0; number < this.layout.stretchCount; number++) {
      const stretch = this.layout.stretch(number);
      fillStretch(stretch, stretch.from - stretch.start + 1, out);
    }
    return out;
  }

  /** The non-missing values in the window. Never NaN. */
  count(out = this.block.scratch()): Float64Array {
    return fillCounts(this.layout, out);
  }

  sum(out?: Float64Array): Float64Array {
    return this.track(TRACKERS.sum, 0, out);
  }

  mean(out?: Float64Array): Float64Array {
    return this.track(TRACKERS.mean, 0, out);
  }

  /** The mean with weights 1, 2, 3, … from the oldest row. */
  linearMean(out?: Float64Array): Float64Array {
    return this.track(TRACKERS.linearMean, 0, out);
  }

  /** Divides by the count less `ddof`. */
  variance(ddof: number, out?: Float64Array): Float64Array {
    return this.track(TRACKERS.variance, ddof, out);
  }

  /** Divides by the count less `ddof`. */
  std(ddof: number, out?: Float64Array): Float64Array {
    return this.track(TRACKERS.std, ddof, out);
  }

  /** Corrected for bias; NaN on a flat window. */
  skewness(out?: Float64Array): Float64Array {
    return this.track(TRACKERS.skew, 0, out);
  }

  /** The excess kurtosis, corrected for bias; NaN on a flat window. */
  kurtosis(out?: Float64Array): Float64Array {
    return this.track(TRACKERS.kurt, 0, out);
  }

  max(out?: Float64Array): Float64Array {
    return this.track(TRACKERS.max, 0, out);
  }

  min(out?: Float64Array): Float64Array {
    return this.track(TRACKERS.min, 0, out);
  }

  rowsSinceMax(tie: Tie, out?: Float64Array): Float64Array {
    return this.track(TRACKERS.sinceMax, Number(tie === "newest"), out);
  }

  rowsSinceMin(tie: Tie, out?: Float64Array): Float64Array {
    return this.track(TRACKERS.sinceMin, Number(tie === "newest"), out);
  }

  median(out?: Float64Array): Float64Array {
    return this.quantile(0.5, out);
  }

  /** Interpolates linearly between the two nearest values. */
  quantile(share: number, out?: Float64Array): Float64Array {
    return this.track(TRACKERS.quantile, share, out);
  }

  /** This row's rank from 1, ties averaged; NaN if it is missing. */
  rank(out?: Float64Array): Float64Array {
    return this.track(TRACKERS.rank, 0, out);
  }

  /** The net move over the length of the path; `whenFlat` if that is 0, and NaN if this row is missing. */
  efficiency(whenFlat: number, out?: Float64Array): Float64Array {
    return this.track(TRACKERS.efficiency, whenFlat, out);
  }

  /** An operation given by name or as a user's function. `std` divides by the count. */
  apply(operation: Operation, out?: Float64Array): Float64Array {
    // Spelt out, since looking the method up by its name slows short blocks.
    switch (operation) {
      case "mean":
        return this.mean(out);
      case "sum":
        return this.sum(out);
      case "min":
        return this.min(out);
      case "max":
        return this.max(out);
      case "median":
        return this.median(out);
      case "std":
        return this.std(0, out);
      default:
        return this.reduce(toReducer(operation), undefined, out);
    }
  }

  /** @internal The last block's windows, for a statistic that is kept out of this class's imports. */
  get view(): WindowView {
    return this.layout;
  }

  /** Any function of the non-missing values, oldest first, in a buffer that the next row reuses. */
  reduce(reducer: Reducer, weighting?: Weighting, out = this.block.scratch()): Float64Array {
    const { layout } = this;
    reduceWindows(layout, reducer, weighting, this.block.scratch(layout.largestWindow), out);
    return out;
  }

  save(): unknown {
    return this.layout.save();
  }

  load(saved: unknown): void {
    this.layout.load(saved);
  }

  checkpoint(): Undo {
    const { tracked } = this;
    const undoLayout = this.layout.checkpoint();
    const undoTrackers = tracked.map(({ tracker }) => tracker.checkpoint());
    return () => {
      undoLayout();
      this.tracked = tracked;
      for (const undo of undoTrackers) undo();
    };
  }

  /** @internal */
  override moveInto(table: StateTable): boolean {
    return this.layout.moveInto(table);
  }

  /** @internal Any statistic, also one that is kept out of this class's imports. */
  track(statistic: Statistic, parameter: number, out = this.block.scratch()): Float64Array {
    const entry = this.findTracker(statistic, parameter);
    const { block, pushes } = this;
    const isRepeat = entry.lastPush === pushes;
    if (isRepeat && entry.shared) {
      copyRange(entry.shared, 0, block.length, out, 0);
      return out;
    }
    entry.lastPush = pushes;
    entry.tracker.run(this.layout, out);
    if (isRepeat || entry.shared) {
      entry.shared = block.scratch();
      copyRange(out, 0, block.length, entry.shared, 0);
    }
    return out;
  }

  private findTracker(statistic: Statistic, parameter: number): Tracked {
    const { tracked } = this;
    for (let position = 0; position < tracked.length; position++) {
      const entry = tracked[position];
      if (entry.statistic === statistic && Object.is(entry.parameter, parameter)) return entry;
    }
    return this.addTracker(statistic, parameter);
  }

  private addTracker(statistic: Statistic, parameter: number): Tracked {
    const entry = {
      statistic,
      parameter,
      tracker: statistic(parameter, this.layout),
      lastPush: -1,
      shared: undefined,
    };
    this.tracked = [...this.tracked, entry];
    return entry;
  }
}
