import { NopeekError } from "../errors.js";
import { isPlainObject, isRecord, mapValues, setOwn } from "../records.js";
import { show } from "../wording.js";
import { damagedState } from "./validate.js";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** A function of the user's, given as an option. */
export type UserFunction = (...inputs: never[]) => unknown;

/** Far deeper than the deepest nesting of pipelines, and far from the end of the stack. */
export const DEEPEST_JSON = 256;

const SPECIAL_NUMBERS = new Map([
  ["NaN", Number.NaN],
  ["Infinity", Number.POSITIVE_INFINITY],
  ["-Infinity", Number.NEGATIVE_INFINITY],
  ["-0", -0],
]);

export function isUserFunction(value: unknown): value is UserFunction {
  return typeof value === "function";
}

/**
 * Plain data as JSON. The numbers that JSON lacks become `{ $number: "NaN" }`, and a function becomes
 * `{ $function: name }`; `functions` collects the name given to each.
 */
export function encode(value: unknown, functions: Map<UserFunction, string> = new Map()): Json {
  if (typeof value === "number") {
    if (Object.is(value, -0)) return { $number: "-0" };
    return Number.isFinite(value) ? value : { $number: String(value) };
  }
  if (value === null || value === undefined) return null;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (isUserFunction(value)) return { $function: nameFunction(value, functions) };
  if (Array.isArray(value)) return value.map((item) => encode(item, functions));
  if (isPlainObject(value)) {
    const json: Record<string, Json> = {};
    for (const key of Object.keys(value))
      if (value[key] !== undefined) setOwn(json, key, encode(value[key], functions));
    return json;
  }
  const kind = isRecord(value) ? `a ${value.constructor.name}` : show(value);
  const reason = `${kind} cannot be saved. Keep options and learned values to numbers, text, arrays and plain objects.`;
  throw new NopeekError("INVALID_STATE", reason);
}

/** Different functions that share a name are told apart by a number: `operation`, `operation_2`. */
function nameFunction(userFunction: UserFunction, functions: Map<UserFunction, string>): string {
  const known = functions.get(userFunction);
  if (known !== undefined) return known;
  const taken = new Set(functions.values());
  const base = userFunction.name || "anonymous";
  let name = base;
  for (let suffix = 2; taken.has(name); suffix++) name = `${base}_${suffix}`;
  functions.set(userFunction, name);
  return name;
}

/** The reverse of `encode`. Functions are only ever looked up, never built from the text. */
export function decode(
  json: unknown,
  functions: ReadonlyMap<string, UserFunction> = new Map(),
  depth = 0,
): unknown {
  if (depth > DEEPEST_JSON) throw damagedState(`it is nested over ${DEEPEST_JSON} deep`);
  if (Array.isArray(json)) return json.map((item) => decode(item, functions, depth + 1));
  if (!isRecord(json)) return json;
  if (typeof json.$number === "string") return SPECIAL_NUMBERS.get(json.$number) ?? json.$number;
  if (typeof json.$function !== "string")
    return mapValues(json, (item) => decode(item, functions, depth + 1));
  const name = json.$function;
  const found = functions.get(name);
  if (found) return found;
  const reason = `the saved feature uses your function "${name}". Pass it again: loadFeature(json, { functions: { ${name} } }).`;
  throw new NopeekError("INVALID_STATE", reason);
}

export function holdsFunction(value: unknown): boolean {
  return (
    isUserFunction(value) ||
    (typeof value === "object" && value !== null && Object.values(value).some(holdsFunction))
  );
}
