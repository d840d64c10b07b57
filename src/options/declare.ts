import * as v from "valibot";
import { firstRepeat } from "../records.js";
import { fixedMilliseconds, parseDuration } from "../time/duration.js";

/** An option is required unless it has a `default` or is `optional`. */
export interface Presence<T> {
  readonly default?: T;
  readonly optional?: true;
}

export interface Range {
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
}

export type Option<T, Settings> = Settings extends { readonly default: unknown }
  ? v.OptionalSchema<v.GenericSchema<T>, T>
  : Settings extends { readonly optional: true }
    ? v.OptionalSchema<v.GenericSchema<T>, undefined>
    : v.GenericSchema<T>;

export type OptionSchemas = Readonly<Record<string, v.GenericSchema>>;

/** One option, as the reference lists it. */
export interface OptionInfo {
  readonly name: string;
  /** The values it takes, in words. */
  readonly accepts: string;
  readonly required: boolean;
  readonly default: unknown;
  readonly description: string;
}

export function declare<T, Settings extends Presence<unknown>>(
  schema: v.GenericSchema<T>,
  accepts: string,
  doc: string,
  settings: Settings | undefined,
): Option<T, Settings> {
  const described: v.GenericSchema = v.pipe(schema, v.description(doc), v.metadata({ accepts }));
  const isRequired = settings?.default === undefined && !settings?.optional;
  // The compiler cannot follow a conditional type into its branches; they are the two on this line.
  return (isRequired ? described : v.optional(described, settings?.default)) as Option<T, Settings>;
}

/** An option with any Valibot schema. `accepts` says in words what it takes. */
export function custom<T, const S extends Presence<NoInfer<T>> = object>(
  doc: string,
  accepts: string,
  schema: v.GenericSchema<T>,
  settings?: S,
): Option<T, S> {
  return declare(schema, accepts, doc, settings);
}

/** One or more different values, each of which fits `item`. The item's doc describes the list. */
export function list<T, const S extends Presence<readonly NoInfer<T>[]> = object>(
  item: v.GenericSchema<T>,
  settings?: S,
): Option<readonly T[], S> {
  const { accepts, description } = describeOption("", item);
  const items: v.GenericSchema<readonly T[]> = v.pipe(
    v.array(item),
    v.nonEmpty(),
    v.check((values) => firstRepeat(values) === undefined),
    // The check above, for the JSON Schema.
    v.metadata({ uniqueItems: true }),
  );
  return declare(items, `a list without repeats, each ${accepts}`, description, settings);
}

export function describeOption(name: string, schema: v.GenericSchema): OptionInfo {
  const required = !isOptional(schema);
  const inner = isOptional(schema) ? schema.wrapped : schema;
  const metadata = metadataOf(schema);
  const info: OptionInfo = {
    name,
    accepts: typeof metadata.accepts === "string" ? metadata.accepts : inner.expects,
    required,
    default: v.getDefault(schema) ?? metadata.listedDefault,
    description: v.getDescription(inner) ?? v.getDescription(schema) ?? "",
  };
  // The build converts this to the JSON Schema. It is not enumerable, so the info stays plain data.
  return Object.defineProperty(info, "schema", { value: schema });
}

export function metadataOf(schema: v.GenericSchema): Record<string, unknown> {
  return v.getMetadata(isOptional(schema) ? schema.wrapped : schema);
}

export function isOptional(schema: v.GenericSchema): schema is v.OptionalSchema<v.GenericSchema, unknown> {
  return schema.type === "optional";
}

/** Valibot's own actions, which unlike a `check` convert to JSON Schema. */
export function rangeChecks({ min, max, above, below }: Range): v.GenericValidation<number>[] {
  return [
    min !== undefined && v.minValue<number, number>(min),
    max !== undefined && v.maxValue<number, number>(max),
    above !== undefined && v.gtValue<number, number>(above),
    below !== undefined && v.ltValue<number, number>(below),
  ].filter((check) => check !== false);
}

export function describeRange({ min, max, above, below }: Range): string {
  if (min !== undefined && max !== undefined) return ` from ${min} to ${max}`;
  const limits = [
    min !== undefined && `of at least ${min}`,
    above !== undefined && `above ${above}`,
    max !== undefined && `of at most ${max}`,
    below !== undefined && `below ${below}`,
  ].filter(Boolean);
  return limits.length > 0 ? ` ${limits.join(" and ")}` : "";
}

/** A duration above 0 in ms, s, m, h, d or w. */
export const fixedDuration: v.GenericSchema<string> = v.pipe(
  v.string(),
  v.nonEmpty(),
  v.check((text) => fixedMilliseconds(text) > 0),
);

/** A duration of 0 or more in any unit, months included. */
export const delay: v.GenericSchema<string> = v.pipe(
  v.string(),
  v.nonEmpty(),
  v.check((text) => parseDuration(text) !== undefined),
);

/** A duration above 0 in any unit, months included. */
export const duration: v.GenericSchema<string> = v.pipe(
  v.string(),
  v.nonEmpty(),
  v.check((text) => (parseDuration(text)?.amount ?? 0) > 0),
);
