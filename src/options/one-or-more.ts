import * as v from "valibot";
import { declare, describeOption, isOptional, list, type OptionSchemas } from "./declare.js";

/** The user may give a list. The definition's functions get one value of it at a time. */
type Listed<Item extends v.GenericSchema> = v.GenericSchema<
  v.InferInput<Item> | readonly v.InferInput<Item>[],
  v.InferOutput<Item>
>;

export type OneOrMore<Single extends v.GenericSchema> =
  Single extends v.OptionalSchema<infer Item, infer Default>
    ? v.OptionalSchema<Listed<Item>, Extract<Default, v.Default<Listed<Item>, undefined>>>
    : Listed<Single>;

/** Lets a column step's option take a list. The step then does the work of one step for each value. */
export function oneOrMore<Single extends v.GenericSchema>(single: Single): OneOrMore<Single> {
  const { accepts, description, required, default: usual } = describeOption("", single);
  const item = unwrap(single);
  const schema = v.pipe(v.union([item, list(item)]), v.metadata({ repeatsStep: true }));
  const doc = `${description} A list gives the outputs of each value in turn.`;
  const presence = required ? {} : { default: usual, optional: true as const };
  // The engine splits the list before any of the definition's functions sees the options.
  return declare(
    schema,
    `${accepts}, or a list of these without repeats`,
    doc,
    presence,
  ) as OneOrMore<Single>;
}

/** The name of the option that `oneOrMore` made, if there is one. */
export function findListOption(schemas: OptionSchemas): string | undefined {
  return Object.keys(schemas).find((name) => "repeatsStep" in v.getMetadata(unwrap(schemas[name])));
}

function unwrap(schema: v.GenericSchema): v.GenericSchema {
  return isOptional(schema) ? schema.wrapped : schema;
}
