import * as v from "valibot";
import { custom, type Option } from "../../src/authoring.js";
import { hasCode, NopeekError } from "../../src/errors.js";
import { Clock } from "../../src/time/clock.js";

/** A Date, ISO text (UTC unless it gives an offset) or epoch milliseconds. */
export type Time = Date | string | number;

/** The epoch milliseconds of a time that is an argument, so that an error names the step and no column. */
export function readTime(time: Time, step: string, clock = Clock.UTC): number {
  try {
    return clock.read(time, "");
  } catch (error) {
    throw hasCode(error, "INVALID_TIME") ? new NopeekError(error.code, error.reason, { step }) : error;
  }
}

export function optionalTime(doc: string): Option<Time, { optional: true }> {
  const schema = v.union([v.date(), v.string(), v.number()]);
  return custom(doc, "a Date, ISO text or epoch milliseconds", schema, { optional: true });
}
