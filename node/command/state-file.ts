// The files that hold a pipeline: its definition, or its saved state.

import * as v from "valibot";
import { createFeature, type Feature, loadFeature, NopeekError } from "../../index.js";
import { isRecord } from "../../src/records.js";
import { type FileForms, fileForms } from "../columns/forms.js";
import type { Sink } from "../disk/sink.js";
import { fileError, messageOf } from "../faults.js";
import { LIMITS, overLimit } from "../limits.js";
import { checkDepth, readJson, verifyChecksum, writeWithChecksum } from "../state/state-files.js";

const WINDOW_OPTION = /window|period|lag|span/i;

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

export function writeFeature(sink: Sink, feature: Feature, forms: FileForms): Promise<void> {
  return writeWithChecksum(sink, { ...feature.toJSON(), fileForms: forms });
}

function verify(json: Record<string, unknown>, path: string): FileForms | undefined {
  if (!verifyChecksum(json, path)) return undefined;
  const forms = v.safeParse(fileForms, json.fileForms);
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
