// The public `option` namespace. Each function makes a Valibot schema, from which an option's type, its
// validation and its line in the reference all come. Any other Valibot schema works as an option too.
import * as v from "valibot";
import { OPERATION_NAMES, type Operation, type Reducer } from "../math/operations.js";
import { declare, describeRange, type Option, type Presence, type Range, rangeChecks } from "./declare.js";

const LARGEST_COUNT = 2 ** 30;

// The catalogue declares hundreds of options while it is imported, so they share these parts.
const NUMBER = v.pipe(v.number(), v.finite());
const COUNT = v.pipe(v.number(), v.integer(), v.minValue(-LARGEST_COUNT), v.maxValue(LARGEST_COUNT));
const BOOLEAN = v.boolean();
const TEXT = v.pipe(v.string(), v.nonEmpty());

/** A whole number, of at least 1 unless `min` says otherwise. */
export function count<const S extends Presence<number> & Range = object>(
  doc: string,
  settings?: S,
): Option<number, S> {
  const range = { min: 1, ...settings };
  const schema = v.pipe(COUNT, ...rangeChecks(range));
  return declare(schema, `a whole number${describeRange(range)}`, doc, settings);
}

/** A finite number. */
export function number<const S extends Presence<number> & Range = object>(
  doc: string,
  settings?: S,
): Option<number, S> {
  const range: Range = settings ?? {};
  const schema = v.pipe(NUMBER, ...rangeChecks(range));
  return declare(schema, `a number${describeRange(range)}`, doc, settings);
}

export function flag<const S extends Presence<boolean> = object>(
  doc: string,
  settings?: S,
): Option<boolean, S> {
  return declare(BOOLEAN, "true or false", doc, settings);
}

/** Text that is not empty, such as the name of a column. */
export function text<const S extends Presence<string> = object>(
  doc: string,
  settings?: S,
): Option<string, S> {
  return declare(TEXT, "text", doc, settings);
}

export function choice<const Name extends string, const S extends Presence<NoInfer<Name>> = object>(
  doc: string,
  names: readonly Name[],
  settings?: S,
): Option<Name, S> {
  return declare(v.picklist(names), describeChoices(names), doc, settings);
}

/** One of the names, or the user's own function of the values. */
export function choiceOrFunction<const Name extends string, const S extends Presence<NoInfer<Name>> = object>(
  doc: string,
  names: readonly Name[],
  settings?: S,
): Option<Name | Reducer, S> {
  const schema = v.union([v.picklist(names), v.function() as v.GenericSchema<Reducer>]);
  return declare(schema, `${describeChoices(names)}, or a function`, doc, settings);
}

/** `mean`, `sum`, `min`, `max`, `median`, `std`, or the user's own function of the values. */
export function operation<const S extends Presence<(typeof OPERATION_NAMES)[number]> = object>(
  doc: string,
  settings?: S,
): Option<Operation, S> {
  return choiceOrFunction(doc, OPERATION_NAMES, settings);
}

export { custom, list } from "./declare.js";

function describeChoices(names: readonly string[]): string {
  return `one of ${names.map((name) => `"${name}"`).join(", ")}`;
}
