// Options that reach back by rows or by a duration, and the `shift` that delays the outputs of a feature.
import * as v from "valibot";
import {
  type Block,
  duration,
  History,
  longestSpan,
  type Option,
  option,
  type Presence,
  TimedLags,
} from "../../src/authoring.js";
import type { Clock } from "../../src/time/clock.js";
import { type Duration, toDuration } from "../../src/time/duration.js";

interface Shifted {
  readonly shift?: number | string;
}

export function rowsOrDuration<const S extends Presence<number | string> = object>(
  doc: string,
  settings?: S,
): Option<number | string, S> {
  const accepts = 'a whole number of at least 1, or a duration such as "90m", "10d" or "3mo"';
  return option.custom<number | string, S>(doc, accepts, v.union([option.count(""), duration]), settings);
}

export function shiftOption(doc: string): Option<number | string, { optional: true }> {
  return option.custom(
    doc,
    'a whole number of at least 0, or a duration such as "1d"',
    v.union([option.count("", { min: 0 }), duration]),
    { optional: true },
  );
}

export const SHIFT_OPTIONS = {
  shift: shiftOption("Gives the value of this many rows earlier, or of the last row at least this long ago."),
};

export const SHIFT_FACTS = {
  needsTime: ({ shift }: Shifted): boolean => typeof shift === "string",
  measuresTime: ({ shift }: Shifted): boolean => typeof shift === "string",
  leastLag: ({ shift }: Shifted): number | string => shift ?? 0,
};

/** The end of a default name. */
export function shiftLabel({ shift }: Shifted): string {
  return shift ? `_shift_${shift}` : "";
}

/** The rows that a shift adds to a warm-up; for a duration, the fewest. */
export function shiftRows({ shift = 0 }: Shifted): number {
  return typeof shift === "number" ? shift : 1;
}

class TimedDelay extends TimedLags {
  constructor(
    private readonly delay: Duration,
    private readonly clock: Clock,
  ) {
    super(longestSpan(delay, clock));
  }

  run(block: Block, values: Float64Array, atFirst: number): void {
    this.push(block, values);
    for (let row = 0; row < block.length; row++)
      values[row] = this.asOf(this.clock.shift(block.times[row], this.delay, -1), row, atFirst);
    this.forget(block);
  }
}

class RowDelay extends History {
  constructor(private readonly rows: number) {
    super(rows);
  }

  run(block: Block, values: Float64Array, atFirst: number): void {
    const unknown = Math.min(block.length, this.rows - this.length);
    this.push(block, values).lag(block, this.rows, values);
    for (let row = 0; row < unknown; row++) values[row] = atFirst;
  }
}

type Delay = RowDelay | TimedDelay;

/** The part of a state that `shift` adds, if it is set. */
export function shiftState({ shift }: Shifted, clock: Clock, outputs = 1): { delays?: Delay[] } {
  if (!shift) return {};
  const create = (): Delay =>
    typeof shift === "number" ? new RowDelay(shift) : new TimedDelay(toDuration(shift), clock);
  return { delays: Array.from({ length: outputs }, create) };
}

/** Delays an output in place. `atFirst` is its value while there is no earlier one. */
export function shiftOutput(
  block: Block,
  delays: Delay[] | undefined,
  output = 0,
  atFirst = Number.NaN,
): void {
  delays?.[output].run(block, block.outputs[output], atFirst);
}
