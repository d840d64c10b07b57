import { allFinite, EMPTY } from "../../math/arrays.js";
import { Kernel } from "../../state/carried.js";
import type { Undo } from "../../state/journal.js";
import { Memory } from "../../state/memory.js";
import type { StateTable } from "../../state/state-table.js";
import { damagedState, isWholeNumber, readDoubles, readRecord } from "../../state/validate.js";
import type { Block } from "../block.js";
import { History } from "../history.js";
import { TimedHistory } from "./timed-history.js";
import type { Stretch, WindowView } from "./view.js";

const FIELDS_PER_STRETCH = 4;

// What the memory holds. The rows since the pivot are saved: they fix the order of additions, and so the last bits.
const PRESENT = 0;
const ROWS_SINCE_PIVOT = 1;
const PUSHES = 2;

const LAYOUT_PARTS = ["values", "times", "rowsSincePivot"];

/** The latest time that lies outside the window of a row at `now`. */
type WindowStart = (now: number) => number;

/** A number of rows, the `milliseconds` that reach back from each row's time, or where a row's window starts. */
export type WindowSize = number | { readonly milliseconds: number } | WindowStart;

export function layoutOf(size: WindowSize, minPeriods: number | undefined): WindowLayout {
  return typeof size === "number"
    ? new WindowLayout(size, undefined, Math.max(1, minPeriods ?? size))
    : new WindowLayout(
        Number.POSITIVE_INFINITY,
        typeof size === "function" ? size : size.milliseconds,
        Math.max(1, minPeriods ?? 1),
      );
}

/** Holds a sliding window's values, and works out where each row's window starts. */
export class WindowLayout extends Kernel implements WindowView {
  length = 0;
  largestWindow = 0;
  stretchCount = 0;
  table: StateTable | undefined = undefined;
  /** Undefined for the one stretch of a full window, of which only the pivot needs telling. */
  private stretches: Int32Array | undefined = undefined;
  private firstPivot = 0;
  private readonly shared: Stretch = {
    values: EMPTY,
    first: 0,
    from: 0,
    to: 0,
    start: 0,
    pivot: 0,
    present: 0,
  };
  private readonly history: History | TimedHistory;
  private readonly memory = new Memory([0, 0, 0]);

  constructor(
    readonly maxRows: number,
    private readonly duration: number | WindowStart | undefined,
    readonly minPeriods: number,
  ) {
    super();
    this.history = duration === undefined ? new History(maxRows) : new TimedHistory();
  }

  /** How many rows are kept for the next block. */
  get heldRows(): number {
    return this.history.length;
  }

  get pushes(): number {
    return this.memory.store[this.memory.at + PUSHES];
  }

  push(block: Block, input: Float64Array): void {
    const { values, first } = this.history.push(block, input);
    const { shared, memory } = this;
    const { store, at } = memory;
    const { length } = block;
    if (shared.values !== values) shared.values = values;
    shared.first = first;
    this.length = length;
    store[at + PUSHES]++;
    if (store[at + PRESENT] === this.maxRows && allFinite(input, 0, length)) this.slideFullWindow();
    else this.cutIntoStretches(block);
  }

  stretch(number: number): Stretch {
    const { shared, stretches } = this;
    if (stretches === undefined) {
      shared.from = shared.first;
      shared.to = shared.first + this.length;
      shared.start = shared.first + 1 - this.largestWindow;
      shared.pivot = this.firstPivot;
      shared.present = this.largestWindow;
      return shared;
    }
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
    const rowsSincePivot = this.memory.store[this.memory.at + ROWS_SINCE_PIVOT];
    const { history } = this;
    return {
      values: history.save(),
      times: history instanceof TimedHistory ? history.saveTimes() : undefined,
      rowsSincePivot,
    };
  }

  load(saved: unknown): void {
    const { history } = this;
    const parts = readRecord(saved, LAYOUT_PARTS, "window");
    const values = readDoubles(parts.values, "window.values");
    const { rowsSincePivot } = parts;
    if (history instanceof TimedHistory)
      history.load(values, readDoubles(parts.times, "window.times", values.length));
    else history.load(values);
    if (!isWholeNumber(rowsSincePivot) || rowsSincePivot > values.length)
      throw damagedState("window.rowsSincePivot: expected a count of its rows");
    const { store, at } = this.memory;
    store[at + ROWS_SINCE_PIVOT] = rowsSincePivot;
    store[at + PRESENT] = values.reduce((count, value) => count + Number(!Number.isNaN(value)), 0);
  }

  checkpoint(): Undo {
    const numbers = this.memory.read();
    const undoHistory = this.history.checkpoint();
    return () => {
      this.memory.write(numbers);
      undoHistory();
    };
  }

  /** @internal */
  override moveInto(table: StateTable): boolean {
    this.table = table;
    table.addFixed(this.memory);
    return this.history.moveInto(table);
  }

  /** A full window that meets no gap stays full, so the block is one stretch. */
  private slideFullWindow(): void {
    const { store, at } = this.memory;
    const rows = store[at + PRESENT] | 0;
    let rowsSincePivot = store[at + ROWS_SINCE_PIVOT] | 0;
    if (rowsSincePivot === rows) rowsSincePivot = 0;
    this.stretches = undefined;
    this.firstPivot = this.shared.first - rowsSincePivot;
    this.stretchCount = 1;
    this.largestWindow = rows;
    rowsSincePivot += this.length;
    store[at + ROWS_SINCE_PIVOT] = rowsSincePivot > rows ? ((rowsSincePivot - 1) % rows) + 1 : rowsSincePivot;
  }

  private cutIntoStretches(block: Block): void {
    const { history } = this;
    const { values, first, oldest } = history;
    const { store, at: own } = this.memory;
    const times = history instanceof TimedHistory ? history : undefined;
    const stretches = block.indexScratch(FIELDS_PER_STRETCH * block.length);
    const end = first + block.length;
    const largestWindow = Math.min(this.maxRows, end - oldest) | 0;
    const hasNoGap = !times && allFinite(values, first, end);
    let present = store[own + PRESENT] | 0;
    let pivot = first - (store[own + ROWS_SINCE_PIVOT] | 0);
    let start = oldest;
    let field = 0;
    let longest = 0;

    for (let at = first; at < end; at++) {
      const previousStart = start;
      const previousPresent = present;
      const nextStart = times ? this.startByTime(times, start, at) : at + 1 - largestWindow;
      for (; start < nextStart; start++) if (!Number.isNaN(values[start])) present--;
      if (!Number.isNaN(values[at])) present++;
      if (start > pivot) pivot = at;
      if (at - start >= longest) longest = at - start + 1;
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

    this.largestWindow = longest;
    this.stretches = stretches;
    this.stretchCount = field / FIELDS_PER_STRETCH;
    store[own + PRESENT] = present;
    store[own + ROWS_SINCE_PIVOT] = end - pivot;
    times?.keepLast(end - start);
  }

  private startByTime(times: TimedHistory, earliest: number, at: number): number {
    const shift = times.timeShift;
    const now = times.values[at + shift];
    const duration = this.duration ?? 0;
    let start = earliest;
    if (typeof duration === "number") {
      while (now - times.values[start + shift] >= duration) start++;
      return start;
    }
    const edge = duration(now);
    while (start < at && times.values[start + shift] <= edge) start++;
    return start;
  }
}
