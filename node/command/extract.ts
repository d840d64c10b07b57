import type { Calculators, ExtractOptions } from "../../index.js";
import { isPattern, matches } from "../../src/frame/patterns.js";
import { isRecord } from "../../src/records.js";
import { isPerColumn } from "../../transformers/extraction/settings.js";
import type { Role } from "../columns/plan.js";
import { STANDARD_STREAM } from "../disk/source.js";
import { counted, fileError } from "../faults.js";
import { readJson } from "../state/state-files.js";
import { mergesLabels } from "../table/merged-labels.js";
import { collect } from "../table/order.js";
import { TableFile } from "../table/table-file.js";
import { Dispatcher } from "./dispatcher.js";
import {
  formOptions,
  type InputFlags,
  type OutputFlags,
  openWriter,
  outputFormat,
  requireDistinct,
  type WorkerFlags,
} from "./flags.js";
import { clearProgress, progressBar, say } from "./output.js";

export interface ExtractFlags
  extends InputFlags,
    OutputFlags,
    WorkerFlags,
    Pick<ExtractOptions, "time" | "every" | "period" | "offset" | "label" | "missing"> {
  readonly id?: readonly string[];
  readonly columns?: readonly string[];
  readonly keep?: readonly string[];
  readonly calculators?: string;
}

export async function extract(dataPath: string, flags: ExtractFlags): Promise<void> {
  const { id = [], keep = [], time, every, period, offset, label, missing, calculators: named } = flags;
  const settingsPath = named !== undefined && /\.json$/i.test(named) ? named : undefined;
  requireDistinct(settingsPath ? [dataPath, settingsPath] : [dataPath], [flags.output ?? STANDARD_STREAM]);
  // extractFeatures checks what it is given.
  const calculators = (settingsPath ? await readSettings(settingsPath) : named) as Calculators | undefined;
  const columns =
    flags.columns ?? (calculators && isPerColumn(calculators) ? Object.keys(calculators) : undefined);

  const timeNames = time === undefined ? [] : [time];
  const roles = new Map<string, Role>([
    ...(columns ?? []).filter((name) => !isPattern(name)).map((name) => [name, "number"] as const),
    ...id.map((name) => [name, "label"] as const),
    ...timeNames.map((name) => [name, "time"] as const),
  ]);
  const wanted = [...roles.keys(), ...keep.filter((name) => !isPattern(name))];
  const isKept = (name: string): boolean => keep.some((entry) => matches(entry, name));
  const mayRead = (name: string): boolean =>
    !isKept(name) && (columns?.some((entry) => matches(entry, name)) ?? true);
  const writer = openWriter(flags);
  let file: TableFile | undefined;
  try {
    file = await TableFile.open(dataPath, {
      options: formOptions(flags),
      timeNames,
      notify: say,
      onProgress: progressBar("Checking"),
    });
    const needs = { roles, spellings: wanted, mayRead, measuresTime: every !== undefined };
    // CSV keeps a kept column's text. A format with types keeps numbers, unless two labels would become one.
    for (const { name, form } of file.plan(needs)) {
      if (form.kind !== "number" || roles.has(name) || !isKept(name)) continue;
      if (outputFormat(flags) === "csv" || (await mergesLabels(file, name))) roles.set(name, "spelling");
    }
    const all = file.plan(needs);
    // With a name missing, the message should list all that there are.
    const isAllFound = wanted.every((name) => all.some((plan) => plan.name === name));
    const plans = all.filter(
      ({ name, form }) =>
        !isAllFound || roles.has(name) || isKept(name) || (form.kind === "number" && mayRead(name)),
    );
    const batch = await collect(file.batches(plans));

    const show = progressBar("Extracting", 0);
    show(0);
    const onProgress = (done: number, total: number): void => show(done / total);
    const options = {
      id: flags.id,
      time,
      timeZone: flags.timezone,
      columns: flags.columns,
      keep: flags.keep,
      calculators,
      every,
      period,
      offset,
      label,
      missing,
      onProgress,
    };
    const features = await Dispatcher.use(flags, undefined, (dispatcher) =>
      dispatcher.extract(batch.toFrame(), options),
    ).catch((error: unknown) => {
      throw file?.located(batch, error);
    });
    clearProgress();
    await writer.write(features);
    await writer.finish();
    writer.commit();
    const copied = plans.filter(({ name }) => id.includes(name) || (name !== time && isKept(name)));
    const featureCount = features.names.length - copied.length - (every === undefined ? 0 : 1);
    say(
      `Extracted ${counted(featureCount, "feature")} for ${counted(features.length, every === undefined ? "id" : "window")}.`,
    );
  } finally {
    file?.close();
    writer.discard();
  }
}

export async function readSettings(path: string): Promise<object> {
  const json = await readJson(path);
  if (isRecord(json)) return json;
  throw fileError(path, 'it must hold an object such as { "mean": null, "quantile": [{ "q": 0.9 }] }.');
}
