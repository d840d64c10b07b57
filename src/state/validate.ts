import * as v from "valibot";
import { NopeekError } from "../errors.js";

/** Any double. Valibot's `number` refuses NaN. */
export const double: v.GenericSchema<number> = v.custom<number>(
  (value) => typeof value === "number",
  "expected a number",
);

export const wholeNumber: v.GenericSchema<number> = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

/** An array of a known length. */
export function listOf<T>(item: v.GenericSchema<T>, length: number): v.GenericSchema<T[]> {
  return v.pipe(v.array(item), v.length(length));
}

export function damagedState(detail: string): NopeekError {
  return new NopeekError(
    "INVALID_STATE",
    `the saved state is damaged (${detail}). Load a good copy, or fit again.`,
  );
}

/** Checks one part of a saved state, which `part` names. */
export function readSaved<T>(schema: v.GenericSchema<unknown, T>, saved: unknown, part: string): T {
  const result = v.safeParse(schema, saved, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = v.getDotPath(issue);
  throw damagedState(`${path ? `${part}.${path}` : part}: ${issue.message}`);
}
