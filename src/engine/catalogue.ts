import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { invalidOption } from "../options/parse.js";
import { isRecord } from "../records.js";
import { decode, isUserFunction, type UserFunction } from "../state/json.js";
import { migrate, type SavedFile } from "../state/migrations.js";
import { readSaved } from "../state/validate.js";
import { suggestType } from "../suggest-type.js";
import { show } from "../wording.js";
import { type AnyFeature, executorOf, Feature, STATE_FORMAT } from "./feature.js";
import type { AnyFeatureClass } from "./feature-class.js";

export const PIPELINE_TYPE = "Pipeline";
const DEEPEST_NESTING = 32;
/** `$schema` tells an editor where a file's JSON Schema is, and means nothing here. */
const SPEC_KEYS = ["type", "options", "$schema"];

/** A feature as plain data. */
export interface FeatureSpec {
  readonly type: string;
  readonly options?: object;
  /** A class has a `type` too. This refuses one that was given without `new`. */
  readonly prototype?: never;
}

export interface CreateOptions {
  /** The user's own classes. */
  readonly features?: readonly AnyFeatureClass[];
}

export interface LoadOptions extends CreateOptions {
  /** The user's functions among the options, by the name under which they were saved. */
  readonly functions?: Readonly<Record<string, UserFunction>> | readonly UserFunction[];
}

/** The classes that types are looked up in. */
export interface Catalogue {
  readonly classes: readonly AnyFeatureClass[];
  readonly pipeline: new (options: never) => AnyFeature;
}

const savedFeature = v.strictObject({
  format: v.literal(STATE_FORMAT),
  type: v.string(),
  options: v.unknown(),
  state: v.unknown(),
  // The command adds these two. The library has no use for them.
  checksum: v.optional(v.unknown()),
  fileForms: v.optional(v.unknown()),
});

export function createFrom(catalogue: Catalogue, spec: unknown, options: CreateOptions, depth = 0): Feature {
  if (!isRecord(spec) || typeof spec.type !== "string") {
    throw invalidOption(`expected a feature or { type, options }, but got ${show(spec)}.`);
  }
  const stray = Object.keys(spec).find((key) => !SPEC_KEYS.includes(key));
  if (stray !== undefined) {
    const advice = stray === "format" ? "Load saved state with loadFeature." : 'Options go inside "options".';
    throw invalidOption(`"${stray}" does not belong beside "type". ${advice}`, spec.type);
  }
  if (spec.type !== PIPELINE_TYPE)
    return Reflect.construct(findClass(catalogue, spec.type, options), [spec.options]);
  if (depth >= DEEPEST_NESTING)
    throw invalidOption(`pipelines can be nested at most ${DEEPEST_NESTING} deep.`);
  return Reflect.construct(catalogue.pipeline, [withBuiltSteps(catalogue, spec.options, options, depth + 1)]);
}

/** A pipeline's options with every `{ type, options }` made into a feature. Other errors are left to its schema. */
export function withBuiltSteps(
  catalogue: Catalogue,
  given: unknown,
  options: CreateOptions,
  depth = 0,
): unknown {
  if (!isRecord(given)) return given;
  const { $schema: _, ...rest } = given;
  if (!Array.isArray(given.steps)) return rest;
  const steps = given.steps.map((step: unknown, position) => {
    try {
      return step instanceof Feature ? step : createFrom(catalogue, step, options, depth);
    } catch (error) {
      throw error instanceof NopeekError ? atStep(error, position + 1) : error;
    }
  });
  return { ...rest, steps };
}

function atStep({ code, reason, step }: NopeekError, number: number): NopeekError {
  if (step?.startsWith("step "))
    return new NopeekError(code, reason, { step: step.replace(" ", ` ${number}.`) });
  return new NopeekError(code, reason, { step: step ? `step ${number} (${step})` : `step ${number}` });
}

export function findClass(
  { classes }: Catalogue,
  type: string,
  { features = [] }: CreateOptions,
): AnyFeatureClass {
  const known = [...features, ...classes];
  const found = known.find((candidate) => candidate.type === type);
  if (found) return found;
  const entries = known.map((each) => ({ type: String(each.type), summary: each.summary ?? "" }));
  const hint = suggestType(type, [{ type: PIPELINE_TYPE, summary: "" }, ...entries]);
  throw new NopeekError(
    "UNKNOWN_TYPE",
    `there is no feature "${type}".${hint} If it is your own, pass its class in "features".`,
  );
}

export function loadFrom(catalogue: Catalogue, json: unknown, options: LoadOptions): Feature {
  requireKnownFormat(json);
  const saved = readSaved(savedFeature, migrate(json), "file");
  const spec = { type: saved.type, options: decode(saved.options, functionsByName(options)) };
  const feature = createFrom(catalogue, spec, options);
  if (saved.state !== null) executorOf(feature).load(decode(saved.state));
  return feature;
}

function requireKnownFormat(json: unknown): asserts json is SavedFile {
  if (!isRecord(json) || typeof json.format !== "number") {
    const advice =
      typeof json === "string" ? "Parse the text with JSON.parse first." : 'It has no "format" number.';
    throw new NopeekError("INVALID_STATE", `this is not a saved feature. ${advice}`);
  }
  if (json.format > STATE_FORMAT) {
    const reason = `the state has format ${json.format}, but this version reads up to ${STATE_FORMAT}. Upgrade nopeek.`;
    throw new NopeekError("INVALID_STATE", reason);
  }
}

function functionsByName({ functions = [] }: LoadOptions): Map<string, UserFunction> {
  const entries = Object.entries(functions).filter(([, candidate]) => isUserFunction(candidate));
  return new Map(entries.map(([key, given]) => [Array.isArray(functions) ? given.name : key, given]));
}
