// The earlier value that a change is measured from: some rows back, or a duration.
import { type Block, History, longestSpan, TimedLags } from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import type { Clock } from "../../src/time/clock.js";
import { type Duration, toDuration } from "../../src/time/duration.js";
import { rowsOrDuration } from "../common/shift.js";

interface Lagged {
  readonly lag: number | string;
}

type Restore = (base: number, change: number) => number;

export const LAG_OPTIONS = {
  lag: rowsOrDuration("How far back to read. A duration needs `time`.", { default: 1 }),
};

export const LAG_FACTS = {
  needsTime: ({ lag }: Lagged): boolean => typeof lag === "string",
  measuresTime: ({ lag }: Lagged): boolean => typeof lag === "string",
  countsRows: ({ lag }: Lagged): boolean => typeof lag === "number",
};

/** `earlier` takes values in, and gives each row's base. `accumulate` takes changes in, and gives the values. */
export function createBase(lag: number | string, clock: Clock): RowBase | TimedBase {
  return typeof lag === "number" ? new RowBase(lag) : new TimedBase(toDuration(lag), clock);
}

class RowBase extends History {
  constructor(private readonly rows: number) {
    super(rows);
  }

  earlier(block: Block, values: Float64Array): Float64Array {
    return this.push(block, values).lag(block, this.rows);
  }

  accumulate(block: Block, changes: Float64Array, restore: Restore, out: Float64Array): void {
    const { rows } = this;
    const known = this.save();
    for (let row = 0; row < block.length; row++)
      out[row] = restore(row >= rows ? out[row - rows] : (known.at(row - rows) ?? Number.NaN), changes[row]);
    this.push(block, out);
  }
}

class TimedBase extends TimedLags {
  constructor(
    private readonly distance: Duration,
    private readonly clock: Clock,
  ) {
    super(longestSpan(distance, clock));
  }

  earlier(block: Block, values: Float64Array): Float64Array {
    const bases = this.push(block, values).lag(block, this.distance, this.clock);
    this.forget(block);
    return bases;
  }

  accumulate(block: Block, changes: Float64Array, restore: Restore, out: Float64Array): void {
    if (block.times[0] < (this.save().times.at(-1) ?? Number.NEGATIVE_INFINITY))
      throw new NopeekError(
        "TIME_ORDER",
        "changes are turned back only for times after the group's last row.",
        { row: 0 },
      );
    this.push(block, changes);
    for (let row = 0; row < block.length; row++) {
      out[row] = restore(this.at(this.clock.shift(block.times[row], this.distance, -1), row), changes[row]);
      this.put(row, out[row]);
    }
    this.forget(block);
  }
}
