import * as v from "valibot";
import { Kernel } from "../../state/carried.js";
import type { Undo } from "../../state/journal.js";
import { damagedState, readSaved, wholeNumber } from "../../state/validate.js";
import { allFinite, type Block, EMPTY } from "../block.js";
import { History } from "../history.js";
import type { Stretch, WindowView } from "./view.js";

const FIELDS_PER_STRETCH = 4;
const NO_STRETCHES: Int32Array = new Int32Array(0);

const savedLayout = v.strictObject({
  values: v.unknown(),
  times: v.optional(v.array(v.number())),
  rowsSincePivot: wholeNumber,
});

/** Holds a sliding window's values, and works out where each row's window starts. */
export class WindowLayout extends Kernel implements WindowView {
  length = 0;
  largestWindow = 0;
  stretchCount = 0;
  private stretches: Int32Array = NO_STRETCHES;
  private readonly shared: Stretch = {
    values: EMPTY,
    first: 0,
    from: 0,
    to: 0,
    start: 0,
    pivot: 0,
    present: 0,
  };
  private readonly history: History;
  private readonly times: History | undefined;
  private present = 0;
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

  /** How many rows are kept for the next block. */
  get heldRows(): number {
    return this.history.length;
  }

  push(block: Block, input: Float64Array): void {
    const { values, first, oldest } = this.history.push(block, input);
    const times = this.times?.push(block, block.times);
    const stretches = block.indexScratch(FIELDS_PER_STRETCH * block.length);
    const end = first + block.length;
    const largestWindow = Math.min(this.maxRows, end - oldest);
    const hasNoGap = !times && allFinite(values, first, end);
    let { present } = this;
    let pivot = first - this.rowsSincePivot;
    let start = oldest;
    let field = 0;

    for (let at = first; at < end; at++) {
      const previousStart = start;
      const previousPresent = present;
      const nextStart = times ? this.startByTime(times, start, at) : at + 1 - largestWindow;
      for (; start < nextStart; start++) if (!Number.isNaN(values[start])) present--;
      if (!Number.isNaN(values[at])) present++;
      if (start > pivot) pivot = at;
      if (at === first || at === pivot || start !== previousStart + 1 || present !== previousPresent) {
        stretches[field++] = at;
        stretches[field++] = start;
        stretches[field++] = pivot;
        stretches[field++] = present;
      }
      if (hasNoGap && present === largestWindow) {
        // Every later window is full too, so this stretch takes the rest of the block.
        start += end - 1 - at;
        while (pivot < start) pivot += largestWindow;
        break;
      }
    }

    this.length = block.length;
    this.largestWindow = largestWindow;
    this.stretches = stretches;
    this.stretchCount = field / FIELDS_PER_STRETCH;
    this.present = present;
    this.rowsSincePivot = end - pivot;
    this.shared.values = values;
    this.shared.first = first;
    this.history.trim(end - start);
    times?.trim(end - start);
  }

  stretch(number: number): Stretch {
    const { shared, stretches } = this;
    const field = FIELDS_PER_STRETCH * number;
    shared.from = stretches[field];
    shared.start = stretches[field + 1];
    shared.pivot = stretches[field + 2];
    shared.present = stretches[field + 3];
    shared.to =
      number + 1 < this.stretchCount ? stretches[field + FIELDS_PER_STRETCH] : shared.first + this.length;
    return shared;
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
    this.present = this.history.save().filter((value) => !Number.isNaN(value)).length;
  }

  checkpoint(): Undo {
    const { rowsSincePivot, present } = this;
    const undoValues = this.history.checkpoint();
    const undoTimes = this.times?.checkpoint();
    return () => {
      this.rowsSincePivot = rowsSincePivot;
      this.present = present;
      undoValues();
      undoTimes?.();
    };
  }

  private startByTime(times: History, earliest: number, at: number): number {
    const shift = times.first - this.history.first;
    const now = times.values[at + shift];
    const duration = this.duration ?? 0;
    let start = earliest;
    while (now - times.values[start + shift] >= duration) start++;
    return start;
  }
}
