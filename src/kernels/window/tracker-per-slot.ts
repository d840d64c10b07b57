import type { Undo } from "../../state/journal.js";
import type { Annex, StateTable } from "../../state/state-table.js";
import type { Tracker, WindowView } from "./view.js";

/** A tracker for each group of a table, for a statistic whose bookkeeping cannot lie in a row. */
export class TrackerPerSlot implements Tracker, Annex {
  private trackers: (Tracker | undefined)[] = [];

  constructor(
    private readonly table: StateTable,
    private readonly create: () => Tracker,
  ) {
    table.annexes.push(this);
  }

  run(view: WindowView, out: Float64Array): void {
    const { slot } = this.table;
    this.trackers[slot] ??= this.create();
    this.trackers[slot].run(view, out);
  }

  checkpoint(): Undo {
    const { slot } = this.table;
    const tracker = this.trackers[slot];
    return tracker ? tracker.checkpoint() : () => this.drop(slot);
  }

  drop(slot: number): void {
    if (slot < this.trackers.length) this.trackers[slot] = undefined;
  }

  dropAll(): void {
    this.trackers = [];
  }
}
