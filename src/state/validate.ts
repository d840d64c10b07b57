import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { isRecord } from "../records.js";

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

// What every group has is checked by the functions below. A schema would take ten times as long as the loading.

export function isWholeNumber(value: unknown): value is number {
  return Number.isSafeInteger(value) && Number(value) >= 0;
}

export function readDouble(saved: unknown, part: string): number {
  if (typeof saved === "number") return saved;
  throw damagedState(`${part}: expected a number`);
}

export function readList(saved: unknown, part: string, length?: number): readonly unknown[] {
  if (Array.isArray(saved) && saved.length === (length ?? saved.length)) return saved;
  throw damagedState(`${part}: expected a list${length === undefined ? "" : ` of ${length}`}`);
}

export function readDoubles(saved: unknown, part: string, length?: number): readonly number[] {
  const list = readList(saved, part, length);
  if (list.every((item) => typeof item === "number")) return list;
  throw damagedState(`${part}: expected numbers`);
}

/** An object with no other members than those named. */
export function readRecord(
  saved: unknown,
  names: readonly string[],
  part: string,
): Readonly<Record<string, unknown>> {
  if (!isRecord(saved)) throw damagedState(`${part}: expected an object`);
  for (const name in saved)
    if (saved[name] !== undefined && !names.includes(name))
      throw damagedState(`${part}.${name}: not part of this feature's state`);
  return saved;
}
