// The commands `fit` and `transform`.
import { type Feature, type Frame, NopeekError } from "../../index.js";
import { type Kinds, readCsv, typeColumns } from "../csv/read.js";
import type { CsvText } from "../csv/split.js";
import { csvChunks } from "../csv/write.js";
import { fileError, isSameFile, stageFile } from "../files.js";
import { readFeature } from "./feature-files.js";
import { print, say } from "./output.js";

export async function fit(
  pipelinePath: string,
  dataPath: string,
  flags: { state?: string; output?: string },
): Promise<void> {
  requireDistinct([pipelinePath, dataPath], [flags.state, flags.output]);
  const feature = readFeature(pipelinePath, "definition");
  const csv = readCsv(dataPath);
  const fitOnce = (): Frame => onRows(dataPath, csv, () => feature.fit(typeColumns(csv, kindsOf(feature))));
  const knownLabels = labelColumns(feature);
  let frame = fitOnce();
  // Labels that only a pattern chose must be learned as the text that later batches will be read as.
  if (labelColumns(feature).some((name) => !knownLabels.includes(name))) frame = fitOnce();
  await deliver(frame, flags.output, feature, flags.state);
  say(
    `Fitted ${summary(frame, feature)} ${flags.state ? `State saved in ${flags.state}.` : "No state saved: add --state to carry on later."}`,
  );
}

export async function transform(
  statePath: string,
  dataPath: string,
  flags: { dryRun?: boolean; output?: string },
): Promise<void> {
  requireDistinct([dataPath], [statePath, flags.output]);
  const feature = readFeature(statePath, "state");
  const csv = readCsv(dataPath);
  const frame = onRows(dataPath, csv, () => feature.transform(typeColumns(csv, kindsOf(feature))));
  await deliver(frame, flags.output, feature, flags.dryRun ? undefined : statePath);
  say(
    `Transformed ${summary(frame, feature)} ${statePath} ${flags.dryRun ? "is unchanged" : "has advanced"}.`,
  );
}

function summary({ length }: Frame, { outputNames }: Feature): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  return `${counted(length, "row")} into ${counted(outputNames.length, "feature")}.`;
}

function labelColumns({ inputs }: Feature): string[] {
  return inputs.flatMap(({ name, kind }) => (kind === "group" || kind === "category" ? [name] : []));
}

function kindsOf(feature: Feature): Kinds {
  const kinds = new Map<string, "number" | "text">(labelColumns(feature).map((name) => [name, "text"]));
  for (const { name, kind } of feature.inputs) if (kind === "number") kinds.set(name, "number");
  return kinds;
}

/** Names the file, and its line in place of the row. */
function onRows(path: string, { lines }: CsvText, work: () => Frame): Frame {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof NopeekError)) throw error;
    const { code, reason, step, column, row } = error;
    const { message } = new NopeekError(code, reason, { step, column });
    throw fileError(row === undefined ? path : `${path}, line ${lines[row]}`, message, error);
  }
}

/** The state is replaced last, so that no row counts as done before its features are out. */
async function deliver(
  frame: Frame,
  output: string | undefined,
  feature: Feature,
  state: string | undefined,
): Promise<void> {
  const stagedState = state === undefined ? undefined : stageFile(state, [`${JSON.stringify(feature)}\n`]);
  try {
    if (output === undefined) await print(csvChunks(frame));
    else stageFile(output, csvChunks(frame)).commit();
    stagedState?.commit();
  } finally {
    stagedState?.discard();
  }
}

function requireDistinct(read: readonly string[], written: readonly (string | undefined)[]): void {
  const others = [...read];
  for (const path of written) {
    if (path === undefined) continue;
    if (others.some((other) => isSameFile(path, other))) {
      throw fileError(path, "the command would write over a file that it also uses. Choose another name.");
    }
    others.push(path);
  }
}
