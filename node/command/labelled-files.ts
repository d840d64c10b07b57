// For a command that streams its files: a label needs all rows at once, so it gets labelled copies.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createFeature, type Feature, makeTarget } from "../../index.js";
import type { InputFlags } from "./flags.js";
import { type LabelFlags, labelOptions, writeFrame } from "./label.js";
import { onWholeFile } from "./whole-file.js";

/** The flags that told how to read the originals. */
const NO_FORMS = {
  inputFormat: undefined,
  delimiter: undefined,
  decimal: undefined,
  encoding: undefined,
  dateFormat: undefined,
  names: undefined,
  sheet: undefined,
} satisfies InputFlags;

/** Runs work with the feature, the paths and the flags to use: without the flags of a label, those given. */
export async function withLabelledFiles<Flags extends InputFlags & LabelFlags, Result>(
  feature: Feature,
  paths: readonly string[],
  flags: Flags,
  work: (feature: Feature, paths: readonly string[], flags: Flags) => Promise<Result>,
): Promise<Result> {
  const options = labelOptions(flags, feature);
  const labelDelay = flags.labelDelay ?? options?.horizon;
  if (labelDelay === undefined) return work(feature, paths, flags);
  const told = createFeature({
    type: feature.type,
    options: { ...feature.options, labelDelay, ...(options && { target: options.name }) },
  });
  if (!options) return work(told, paths, flags);

  const folder = mkdtempSync(join(tmpdir(), "nopeek-"));
  try {
    const copies = paths.map((_, position) => join(folder, `labelled-${position}.arrow`));
    for (const [position, path] of paths.entries()) {
      const labelled = await onWholeFile(path, flags, feature, (data) => makeTarget(data, options));
      await writeFrame(labelled, { output: copies[position] });
    }
    return await work(told, copies, { ...flags, ...NO_FORMS });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
