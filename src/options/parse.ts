import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { isRecord } from "../records.js";
import { show, suggest } from "../wording.js";
import { describeOption, type OptionSchemas } from "./declare.js";

export type GivenOptions<Schemas extends OptionSchemas> = v.InferInput<v.ObjectSchema<Schemas, undefined>>;
export type ParsedOptions<Schemas extends OptionSchemas> = v.InferOutput<v.ObjectSchema<Schemas, undefined>>;

/** Checks options and fills in their defaults. The result is a frozen copy. */
export function parseOptions<Schemas extends OptionSchemas>(
  schemas: Schemas,
  given: unknown,
  step: string,
): ParsedOptions<Schemas> {
  const options = given ?? {};
  if (!isRecord(options)) throw invalidOption(`the options must be an object, but are ${show(given)}.`, step);
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(schemas, name));
  if (unknown !== undefined) {
    throw invalidOption(`there is no option "${unknown}".${suggest(unknown, Object.keys(schemas))}`, step);
  }
  const result = v.safeParse(v.object(schemas), options, { abortEarly: true });
  if (result.success) return deepFreeze(result.output);

  const [issue] = result.issues;
  const name = String(issue.path?.[0].key);
  if ((issue.path?.length ?? 0) > 1 && !issue.message.startsWith("Invalid "))
    throw invalidOption(describeInnerIssue(issue), step);
  const { accepts } = describeOption(name, schemas[name]);
  if (options[name] === undefined) throw invalidOption(`the option "${name}" is required: ${accepts}.`, step);
  throw invalidOption(`the option "${name}" must be ${accepts}, but is ${show(options[name])}.`, step);
}

/** An error deep inside an option, whose schema has a message that follows "must be". */
function describeInnerIssue(issue: v.BaseIssue<unknown>): string {
  const path = v.getDotPath(issue);
  if (issue.expected === "never") return `there is no option "${path}".`;
  if (issue.received === "undefined") return `the option "${path}" is required.`;
  return `the option "${path}" must be ${issue.message}, but is ${show(issue.input)}.`;
}

export function invalidOption(reason: string, step?: string): NopeekError {
  return new NopeekError("INVALID_OPTION", reason, { step });
}

function deepFreeze<T>(value: T): T {
  const isPlain =
    Array.isArray(value) || (isRecord(value) && Object.getPrototypeOf(value) === Object.prototype);
  if (!isPlain) return value;
  for (const part of Object.values(value)) deepFreeze(part);
  return Object.freeze(value);
}
