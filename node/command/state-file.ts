// The files that hold a pipeline: its definition, or its saved state.

import { createHash } from "node:crypto";
import * as v from "valibot";
import { createFeature, type Feature, loadFeature, NopeekError } from "../../index.js";
import { STATE_FORMAT } from "../../src/engine/feature.js";
import { isRecord } from "../../src/records.js";
import { DEEPEST_JSON } from "../../src/state/json.js";
import { type FileForms, fileForms } from "../columns/forms.js";
import { Source } from "../disk/source.js";
import { fileError, messageOf } from "../faults.js";
import { LIMITS, overLimit } from "../limits.js";
import { wholeText } from "../text/decode.js";

const WINDOW_OPTION = /window|period|lag|span/i;
const RESTORE = "Restore it from a copy, or fit again.";

type Wanted = "definition" | "state" | "either";

export interface FeatureFile {
  readonly feature: Feature;
  readonly forms: FileForms | undefined;
}

/** Reads a pipeline's definition or its saved state; `wanted` refuses the other kind. */
export async function readFeature(path: string, wanted: Wanted): Promise<FeatureFile> {
  return toFeature(await readJson(path, wanted === "state"), path, wanted);
}

/** Builds what a file holds. `path` names it in errors. */
export function toFeature(json: unknown, path: string, wanted: Wanted): FeatureFile {
  const isState = isRecord(json) && "format" in json;
  if (wanted === "definition" && isState) {
    throw fileError(
      path,
      'it is saved state. Carry on from it with "nopeek transform", or fit a pipeline file.',
    );
  }
  if (wanted === "state" && !isState)
    throw fileError(path, 'it is not saved state. Make that with "nopeek fit --state".');
  checkDepth(json, path);
  const forms = isState ? verify(json, path) : undefined;
  checkWindows(isState ? json.options : json, "", path);
  try {
    const feature = isState ? loadFeature(json) : fromDefinition(json);
    if (feature.warmUpPeriod > LIMITS.window + 1)
      throw overLimit(path, "its windows span", LIMITS.window, "rows");
    return { feature, forms };
  } catch (error) {
    throw error instanceof NopeekError && error.code === "FILE"
      ? error
      : fileError(path, messageOf(error), error);
  }
}

export function stateText(feature: Feature, forms: FileForms): string {
  const body = JSON.stringify({ ...feature.toJSON(), fileForms: forms });
  return `${body.slice(0, -1)},"checksum":"${checksumOf(body)}"}\n`;
}

export async function readJson(path: string, isState = false): Promise<unknown> {
  const source = await Source.open(path);
  const text = await wholeText(source, {}).finally(() => source.close());
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = `it is not valid JSON (${messageOf(error)}).`;
    throw fileError(
      path,
      isState ? `the state is truncated or damaged: ${reason} ${RESTORE}` : reason,
      error,
    );
  }
}

/** Taken of the compact text, so that indenting a file does not count as editing it. */
function checksumOf(body: string): string {
  return `sha256:${createHash("sha256").update(body).digest("hex")}`;
}

/** State that the library saved has neither forms nor a checksum. A newer format is the loader's to refuse. */
function verify({ checksum, ...body }: Record<string, unknown>, path: string): FileForms | undefined {
  if (Number(body.format) > STATE_FORMAT || (checksum === undefined && body.fileForms === undefined))
    return undefined;
  if (checksum !== checksumOf(JSON.stringify(body))) {
    throw fileError(
      path,
      `the state was edited or damaged after it was saved: its checksum does not match. ${RESTORE}`,
    );
  }
  const forms = v.safeParse(fileForms, body.fileForms);
  if (forms.success) return forms.output;
  throw fileError(path, 'its "fileForms" are not those of this version. Upgrade nopeek.');
}

/** A file holds a Pipeline's options, or one feature as `{ type, options }`. */
function fromDefinition(json: unknown): Feature {
  if (!isRecord(json)) {
    throw new NopeekError(
      "INVALID_OPTION",
      'it must hold an object such as { "steps": [{ "type": "Lags" }] }.',
    );
  }
  if (typeof json.type === "string") return createFeature({ ...json, type: json.type });
  return createFeature({ type: "Pipeline", options: json });
}

function checkDepth(json: unknown, path: string, depth = 0): void {
  if (typeof json !== "object" || json === null) return;
  if (depth > DEEPEST_JSON) throw overLimit(path, "it is nested", DEEPEST_JSON, "levels deep");
  for (const part of Array.isArray(json) ? json : Object.values(json)) checkDepth(part, path, depth + 1);
}

/** It comes before the feature is built, since that may already set memory aside. */
function checkWindows(value: unknown, option: string, path: string): void {
  if (typeof value === "number" && value > LIMITS.window && WINDOW_OPTION.test(option)) {
    throw overLimit(path, `the option "${option}" is a window of`, LIMITS.window, "rows");
  }
  if (Array.isArray(value)) for (const item of value) checkWindows(item, option, path);
  // A joined table's keys are the names of columns.
  if (!isRecord(value) || option === "table") return;
  for (const [name, part] of Object.entries(value)) checkWindows(part, name, path);
}
