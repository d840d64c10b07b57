import { Kernel } from "../../state/carried.js";
import type { Undo } from "../../state/journal.js";
import type { StateTable } from "../../state/state-table.js";
import { readDoubles, readRecord } from "../../state/validate.js";
import type { Clock } from "../../time/clock.js";
import { DAY } from "../../time/dates.js";
import type { Duration } from "../../time/duration.js";
import { TIME_TOLERANCE } from "../../time/spacing.js";
import type { Block } from "../block.js";
import { TimedHistory } from "./timed-history.js";

const LONGEST_CLOCK_CHANGE = 3 * 3_600_000;

/** The most milliseconds that a duration, `times` over, can last. */
export function longestSpan(duration: Duration, clock: Clock, times = 1): number {
  const amount = duration.amount * times;
  if (clock.isFixed(duration)) return amount;
  return (duration.unit === "months" ? amount * 31 * DAY : amount) + LONGEST_CLOCK_CHANGE;
}

/** A kernel that keeps values with their times. */
export abstract class TimedKernel extends Kernel {
  protected readonly history: TimedHistory = new TimedHistory();

  save(): { values: number[]; times: number[] } {
    return { values: this.history.save(), times: this.history.saveTimes() };
  }

  load(saved: unknown): void {
    const parts = readRecord(saved, ["values", "times"], "history");
    const values = readDoubles(parts.values, "history.values");
    this.history.load(values, readDoubles(parts.times, "history.times", values.length));
  }

  checkpoint(): Undo {
    return this.history.checkpoint();
  }

  /** @internal */
  override moveInto(table: StateTable): boolean {
    return this.history.moveInto(table);
  }
}

/** The recent values of a series, found by their times. `push` a block, ask for any of its rows, and then `forget`. */
export class TimedLags extends TimedKernel {
  /** @param reach No row asks for a time more than this many milliseconds before its own. */
  constructor(private readonly reach: number) {
    super();
  }

  push(block: Block, input: Float64Array): this {
    this.history.push(block, input);
    return this;
  }

  /** The value at exactly this time, of ties the last up to the block's `row`; NaN if there is none. */
  at(time: number, row: number): number {
    const { values, timeShift, oldest } = this.history;
    const position = this.lastUpTo(time, row);
    const isThere = position >= oldest && values[position + timeShift] > time - TIME_TOLERANCE;
    return isThere ? values[position] : Number.NaN;
  }

  /** For each row of the block, the value at exactly a duration earlier. */
  lag(block: Block, duration: Duration, clock: Clock, out: Float64Array = block.scratch()): Float64Array {
    for (let row = 0; row < block.length; row++)
      out[row] = this.at(clock.shift(block.times[row], duration, -1), row);
    return out;
  }

  /** The last value at or before this time. */
  asOf(time: number, row: number, ifNone: number): number {
    const position = this.lastUpTo(time, row);
    return position >= this.history.oldest ? this.history.values[position] : ifNone;
  }

  /** Replaces the value of one of the block's rows. */
  put(row: number, value: number): void {
    this.history.values[this.history.first + row] = value;
  }

  /** Ends the block: forgets what no later row can ask for. */
  forget({ length, times }: Block): void {
    const { first, oldest } = this.history;
    const needed = this.lastUpTo(times[length - 1] - this.reach, length - 1);
    this.history.keepLast(first + length - Math.max(oldest, needed));
  }

  private lastUpTo(time: number, row: number): number {
    const { values, timeShift, oldest, first } = this.history;
    const limit = time + TIME_TOLERANCE;
    let low = oldest;
    let high = first + row + 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (values[middle + timeShift] < limit) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}
