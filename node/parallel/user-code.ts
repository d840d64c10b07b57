// The user's own features and functions. A job names them, and a worker finds them in the module it was given.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Feature } from "../../src/engine/feature.js";
import type { AnyFeatureClass } from "../../src/engine/feature-class.js";
import { invalidOption } from "../../src/options/parse.js";
import { isRecord } from "../../src/records.js";
import { decode, encode, isUserFunction, type UserFunction } from "../../src/state/json.js";
import { messageOf } from "../faults.js";
import { type PackedOptions, workersError } from "./job.js";

/** All calculators call their method alike, so it is known by the calculator's name: `peaks.compute`. */
const CALCULATOR_METHODS = ["compute", "computeAll"];

export interface UserCode {
  readonly features: readonly AnyFeatureClass[];
  readonly functions: ReadonlyMap<string, UserFunction>;
}

/** The URL of a module on this executor, from its path or its file URL. */
export function locateModule(module: string | URL): string {
  const path = String(module).startsWith("file:") ? fileURLToPath(module) : resolve(String(module));
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return pathToFileURL(path).href;
  throw invalidOption(`there is no module at ${path}.`);
}

export async function loadUserCode(url: string | undefined): Promise<UserCode> {
  const exports: Record<string, unknown> = url === undefined ? {} : await importModule(url);
  const functions = new Map<string, UserFunction>();
  for (const [name, value] of Object.entries(exports)) {
    if (isUserFunction(value)) functions.set(name, value);
    for (const [method, member] of methodsOf(value)) functions.set(`${name}.${method}`, member);
  }
  return { features: Object.values(exports).filter(isFeatureClass), functions };
}

export function packOptions(options: object): PackedOptions {
  const names = new Map<UserFunction, string>();
  nameMethods(options, names);
  return { json: encode(options, names), functionNames: [...names.values()] };
}

export function unpackOptions({ json, functionNames }: PackedOptions, { functions }: UserCode): unknown {
  const missing = functionNames.find((name) => !functions.has(name));
  if (missing !== undefined) throw notInModule(`your function "${missing}"`);
  return decode(json, functions);
}

export function notInModule(what: string): Error {
  return workersError(
    `the workers do not have ${what}. Export it by name from a module, and give them its path as "module" (--module).`,
  );
}

async function importModule(url: string): Promise<Record<string, unknown>> {
  try {
    return await import(url);
  } catch (error) {
    throw workersError(`the module ${fileURLToPath(url)} cannot be loaded: ${messageOf(error)}`);
  }
}

function isFeatureClass(value: unknown): value is AnyFeatureClass {
  return typeof value === "function" && value.prototype instanceof Feature;
}

function methodsOf(value: unknown): [string, UserFunction][] {
  return CALCULATOR_METHODS.flatMap((method): [string, UserFunction][] => {
    const member = isRecord(value) ? value[method] : undefined;
    return isUserFunction(member) ? [[method, member]] : [];
  });
}

function nameMethods(options: unknown, names: Map<UserFunction, string>): void {
  if (!isRecord(options)) return;
  for (const [name, calculator] of Object.entries(isRecord(options.custom) ? options.custom : {})) {
    for (const [method, member] of methodsOf(calculator))
      if (member.name === method) names.set(member, `${name}.${method}`);
  }
  if (Array.isArray(options.steps)) for (const step of options.steps) nameMethods(step?.options, names);
}
