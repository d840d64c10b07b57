// The files that hold a pipeline: its definition, or its saved state.

import * as v from "valibot";
import { createFeature, type Feature, loadFeature, NopeekError } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { isRecord } from "../../src/records.js";
import { type FileForms, fileForms } from "../columns/forms.js";
import type { Sink } from "../disk/sink.js";
import { fileError, messageOf } from "../faults.js";
import { LIMITS, overLimit } from "../limits.js";
import { checkDepth, readJson, verifyChecksum, writeWithChecksum } from "../state/state-files.js";
import { formOptions, type InputFlags, type OutputFlags, requireDistinct } from "./flags.js";
import { hasPeriods, numberedLabels, type TableSource, withTables } from "./joins.js";

const WINDOW_OPTION = /window|period|lag|span/i;

type Wanted = "definition" | "state" | "either";
type Flags = InputFlags & Pick<OutputFlags, "output"> & { readonly state?: string };

export interface FeatureFile {
  readonly feature: Feature;
  readonly forms: FileForms | undefined;
}

/** Reads a pipeline's definition, with its joined tables as `flags` say, or its saved state. `wanted` refuses the other kind. */
export async function readFeature(path: string, wanted: Wanted, flags: Flags = {}): Promise<FeatureFile> {
  return toFeature(await readJson(path, wanted === "state"), path, wanted, flags);
}

/** Builds what a file holds. `path` names it in errors. */
export async function toFeature(
  json: unknown,
  path: string,
  wanted: Wanted,
  flags: Flags,
): Promise<FeatureFile> {
  const isState = isRecord(json) && "format" in json;
  if (wanted === "definition" && isState) {
    throw fileError(
      path,
      'it is saved state. Continue from it with "nopeek transform", or fit a pipeline file.',
    );
  }
  if (wanted === "state" && !isState)
    throw fileError(path, 'it is not saved state. Make that with "nopeek fit --state".');
  checkDepth(json, path);
  const forms = isState ? verify(json, path) : undefined;
  checkWindows(isState ? json.options : json, "", path);
  const written = [flags.output, flags.state].flatMap((name) => name ?? []);
  const onFile = (table: string): void => requireDistinct([table], written);
  const source = { pipelinePath: path, options: formOptions(flags), onFile };
  try {
    const feature = isState ? loadFeature(json) : await fromDefinition(json, source);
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
async function fromDefinition(json: unknown, source: TableSource): Promise<Feature> {
  if (!isRecord(json)) {
    throw new NopeekError(
      "INVALID_OPTION",
      'it must hold an object such as { "steps": [{ "type": "Lags" }] }.',
    );
  }
  const given =
    typeof json.type === "string" ? { ...json, type: json.type } : { type: "Pipeline", options: json };
  const definition = withTimeZone(given, source.options.timezone);
  // Whether numbers such as 202401 are dates or labels depends on all the steps, so the tables are read again once that is known.
  const build = async (measuresTime: boolean, labels: readonly string[] = []): Promise<Feature> =>
    createFeature((await withTables(definition, { ...source, labels }, measuresTime)) as typeof definition);
  const feature = await build(false);
  const readsPeriods = executorOf(feature).blueprint.facts.measuresTime && hasPeriods(feature);
  const labels = numberedLabels(feature);
  return readsPeriods || labels.length > 0 ? build(readsPeriods, labels) : feature;
}

/** `--timezone` is the default of `timeZone`. A lone step with a market calendar, or with bars by count, has no use for it. */
function withTimeZone<Definition extends { readonly type: string; readonly options?: unknown }>(
  definition: Definition,
  timeZone: string | undefined,
): Definition {
  const { options = {} } = definition;
  if (
    timeZone === undefined ||
    !isRecord(options) ||
    options.calendar !== undefined ||
    isRecord(options.every)
  )
    return definition;
  return { ...definition, options: { timeZone, ...options } };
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
