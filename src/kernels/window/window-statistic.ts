import { Kernel } from "../../state/carried.js";
import type { Undo } from "../../state/journal.js";
import type { StateTable } from "../../state/state-table.js";
import type { Block } from "../block.js";
import { WindowLayout } from "./layout.js";
import { PivotTracker, type Totals } from "./pivot-tracker.js";

/**
 * A `RollingWindow` that is asked for one statistic, and saves what that would. It spares a row the search for its
 * tracker, and a bundle the other statistics.
 */
export class WindowStatistic extends Kernel {
  private readonly layout: WindowLayout;
  private tracker: PivotTracker | undefined = undefined;

  /** @param minPeriods By default all rows of the window. */
  constructor(
    private readonly totals: Totals,
    rows: number,
    minPeriods = rows,
  ) {
    super();
    this.layout = new WindowLayout(rows, undefined, minPeriods);
  }

  /** `out` may be the input. */
  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const { layout } = this;
    layout.push(block, input);
    this.tracker ??= new PivotTracker(this.totals, layout);
    this.tracker.run(layout, out);
    return out;
  }

  save(): unknown {
    return this.layout.save();
  }

  load(saved: unknown): void {
    this.layout.load(saved);
  }

  checkpoint(): Undo {
    const { tracker } = this;
    const undoLayout = this.layout.checkpoint();
    const undoTracker = tracker?.checkpoint();
    return () => {
      this.tracker = tracker;
      undoLayout();
      undoTracker?.();
    };
  }

  /** @internal */
  override moveInto(table: StateTable): boolean {
    return this.layout.moveInto(table);
  }
}
