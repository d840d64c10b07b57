import * as v from "valibot";
import { Kernel } from "../../state/carried.js";
import type { Undo } from "../../state/journal.js";
import { damagedState, readSaved, wholeNumber } from "../../state/validate.js";
import { type Block, EMPTY } from "../block.js";
import { History } from "../history.js";
import type { WindowView } from "./view.js";

const NO_INDICES: Int32Array = new Int32Array(0);

const savedLayout = v.strictObject({
  values: v.unknown(),
  times: v.optional(v.array(v.number())),
  rowsSincePivot: wholeNumber,
});

/** Holds a sliding window's values, and works out where each row's window starts. */
export class WindowLayout extends Kernel implements WindowView {
  values: Float64Array = EMPTY;
  first = 0;
  starts: Int32Array = NO_INDICES;
  length = 0;
  pivot = 0;
  pivotRows: Int32Array = NO_INDICES;
  pivotCount = 0;
  private readonly history: History;
  private readonly times: History | undefined;
  /** Saved, because it fixes the order of additions and with it the last bits. */
  private rowsSincePivot = 0;

  constructor(
    readonly maxRows: number,
    private readonly duration: number | undefined,
    readonly minPeriods: number,
  ) {
    super();
    this.history = new History(maxRows);
    this.times = duration === undefined ? undefined : new History(maxRows);
  }

  push(block: Block, input: Float64Array): void {
    const { values, first } = this.history.push(block, input);
    this.values = values;
    this.first = first;
    this.length = block.length;
    this.starts = block.indexScratch();
    this.pivot = first - this.rowsSincePivot;
    if (this.times) this.startByTime(this.times.push(block, block.times), this.duration ?? 0);
    else this.startByCount();
    this.movePivot(block.indexScratch());
  }

  save(): unknown {
    return { values: this.history.save(), times: this.times?.save(), rowsSincePivot: this.rowsSincePivot };
  }

  load(saved: unknown): void {
    const { values, times, rowsSincePivot } = readSaved(savedLayout, saved, "window");
    this.history.load(values);
    this.times?.load(times);
    const rows = this.history.length;
    if (rowsSincePivot > rows || (this.times && this.times.length !== rows)) {
      throw damagedState("window: its parts differ in length");
    }
    this.rowsSincePivot = rowsSincePivot;
  }

  checkpoint(): Undo {
    const { rowsSincePivot } = this;
    const undoValues = this.history.checkpoint();
    const undoTimes = this.times?.checkpoint();
    return () => {
      this.rowsSincePivot = rowsSincePivot;
      undoValues();
      undoTimes?.();
    };
  }

  private startByCount(): void {
    const { starts, length } = this;
    const { oldest } = this.history;
    const firstStart = this.first + 1 - this.maxRows;
    for (let row = 0; row < length; row++) {
      starts[row] = firstStart + row > oldest ? firstStart + row : oldest;
    }
  }

  private startByTime(times: History, duration: number): void {
    const { starts, length, first } = this;
    let start = times.oldest;
    for (let row = 0; row < length; row++) {
      const now = times.values[times.first + row];
      while (now - times.values[start] >= duration) start++;
      starts[row] = start - times.first + first;
    }
    const rowsInWindow = times.first + length - start;
    times.trim(rowsInWindow);
    this.history.trim(rowsInWindow);
  }

  private movePivot(pivotRows: Int32Array): void {
    const { starts, length, first } = this;
    let { pivot } = this;
    let pivotCount = 0;
    // The pivot cannot leave a window of rows before that many have passed.
    const shortestStay = this.times ? 1 : this.maxRows;
    for (let row = Math.max(0, pivot - first + shortestStay); row < length; row++) {
      if (starts[row] <= pivot) continue;
      pivot = first + row;
      pivotRows[pivotCount++] = row;
      row += shortestStay - 1;
    }
    this.pivotRows = pivotRows;
    this.pivotCount = pivotCount;
    this.rowsSincePivot = first + length - pivot;
  }
}
