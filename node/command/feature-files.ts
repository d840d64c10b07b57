import { createFeature, type Feature, loadFeature, NopeekError } from "../../index.js";
import { fileError, readJson } from "../files.js";

function isSavedState(json: unknown): boolean {
  return typeof json === "object" && json !== null && "format" in json;
}

/** A file holds a Pipeline's options, or one feature as `{ type, options }`. */
function fromDefinition(json: unknown): Feature {
  if (typeof json !== "object" || json === null || Array.isArray(json)) {
    throw new NopeekError(
      "INVALID_OPTION",
      'it must hold an object such as { "steps": [{ "type": "Lags" }] }.',
    );
  }
  if ("type" in json && typeof json.type === "string") return createFeature({ ...json, type: json.type });
  return createFeature({ type: "Pipeline", options: json });
}

/** Reads a pipeline's definition or its saved state; `wanted` refuses the other kind. */
export function readFeature(path: string, wanted: "definition" | "state" | "either"): Feature {
  const json = readJson(path);
  const isState = isSavedState(json);
  if (wanted === "definition" && isState) {
    throw fileError(
      path,
      'it is saved state. Carry on from it with "nopeek transform", or fit a pipeline file.',
    );
  }
  if (wanted === "state" && !isState)
    throw fileError(path, 'it is not saved state. Make that with "nopeek fit --state".');
  try {
    return isState ? loadFeature(json) : fromDefinition(json);
  } catch (error) {
    throw error instanceof NopeekError ? fileError(path, error.message, error) : error;
  }
}
