import * as v from "valibot";
import { type Block, option, type Range } from "../../src/authoring.js";

/** A spread of 0 counts as 1, so that it can divide. */
export function spreadBetween(lower: number, upper: number): number {
  return upper - lower || 1;
}

/** The schema of an option that gives both ends of a range. */
export function risingPair(limits: Range): v.GenericSchema<readonly number[]> {
  return v.pipe(
    v.array(option.number("", limits)),
    v.check((ends) => ends.length === 2 && ends[0] < ends[1]),
  );
}

/** Moves each value that lies beyond a limit to that limit. */
export function clamp(
  block: Block,
  values: Float64Array,
  lower: number,
  upper: number,
  out: Float64Array,
): void {
  for (let row = 0; row < block.length; row++) out[row] = Math.min(upper, Math.max(lower, values[row]));
}
