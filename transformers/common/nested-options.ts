// The parts of options that have parts. Each message follows the words "must be" in an error.
import * as v from "valibot";
import { parseTimeOfDay } from "../../src/time/dates.js";

export function wholeNumber(min: number, max: number): v.GenericSchema<number> {
  const isAllowed = (value: unknown): boolean =>
    typeof value === "number" && Number.isInteger(value) && value >= min && value <= max;
  return v.custom<number>(isAllowed, `a whole number from ${min} to ${max}`);
}

export function textThat(isAllowed: (text: string) => boolean, message: string): v.GenericSchema<string> {
  return v.pipe(v.string(message), v.check(isAllowed, message));
}

export function oneOf<const Name extends string>(names: readonly Name[]): v.GenericSchema<Name> {
  return v.picklist(names, `one of ${names.map((name) => `"${name}"`).join(", ")}`);
}

export function record<Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, string> {
  return v.strictObject(entries, `an object of ${Object.keys(entries).join(", ")}`);
}

export function optionalList<Item>(
  item: v.GenericSchema<Item>,
): v.GenericSchema<readonly Item[] | undefined> {
  return v.optional(v.array(item, "a list"));
}

export const timeOfDay = textThat((text) => parseTimeOfDay(text) >= 0, 'a time from "00:00" to "24:00"');
