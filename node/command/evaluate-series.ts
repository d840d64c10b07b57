// `nopeek evaluate --id`: scores the features of whole series, each of which has one label.
import { type Command, Option } from "commander";
import {
  type Calculators,
  type CrossValidateOptions,
  crossValidate,
  DropConstant,
  extractFeatures,
  type Feature,
  type Frame,
  MiniRocket,
  Pipeline,
  seriesToRows,
} from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { describeBaseline } from "../../src/evaluate/print-scores.js";
import { invalidOption } from "../../src/options/parse.js";
import { toList } from "../../src/records.js";
import { show, suggest } from "../../src/wording.js";
import { stemOfPoint } from "../../transformers/extraction/names.js";
import { isPresetName, PRESET_NAMES } from "../../transformers/extraction/presets.js";
import { counted } from "../faults.js";
import { readSettings } from "./extract.js";
import { commaList } from "./flags.js";
import { print, say } from "./output.js";
import { readFeature } from "./state-file.js";
import { onWholeFile, type RoleFlags } from "./whole-file.js";

const MINI_ROCKET = "minirocket";
const OWN_FLAGS = ["id", "features", "columns", "missing", "test"];
const FORECAST_FLAGS = ["gap", "testSize", "trainSize", "season", "labelDelay", "horizon", "kind", "exact"];
/** Whole numbers with more distinct values than this are taken for quantities. */
const MOST_NUMBERED_CLASSES = 60;

export interface SeriesFlags
  extends RoleFlags,
    Pick<CrossValidateOptions, "folds" | "alpha" | "model" | "task" | "importance" | "seed"> {
  readonly id?: readonly string[];
  readonly features?: string;
  readonly columns?: readonly string[];
  readonly missing?: "error" | "drop";
  readonly test?: string;
  readonly label?: string;
}

export function withSeriesFlags(command: Command): Command {
  const choices = [`${MINI_ROCKET} (the default)`, ...PRESET_NAMES].join(", ");
  return command
    .optionsGroup("Whole series with one label each, scored by cross-validation:")
    .option("--id <a,b>", "the columns that tell series apart; the pipeline may then be left out", commaList)
    .option("--features <choice>", `${choices}, or a .json file with a map of calculators`)
    .option("--columns <a,b>", "the columns to read; by default every other numeric one", commaList)
    .addOption(new Option("--missing <rule>", "what to do with a missing value").choices(["error", "drop"]))
    .option("--test <file>", "the series to test on, in place of folds");
}

function refuseFlags(flags: object, names: readonly string[], reason: string): void {
  const [stray] =
    Object.entries(flags).find(([name, value]) => names.includes(name) && value !== undefined) ?? [];
  if (stray)
    throw invalidOption(`--${stray.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} ${reason}`);
}

export function refuseSeriesFlags(flags: SeriesFlags): void {
  refuseFlags(flags, OWN_FLAGS, "needs --id, the columns that tell series apart.");
}

/** A pipeline gets the rows of `seriesToRows`. */
export async function evaluateSeries(
  pipelinePath: string | undefined,
  dataPath: string,
  flags: SeriesFlags,
): Promise<void> {
  refuseFlags(flags, FORECAST_FLAGS, "is for forecasts, and does not go with --id.");
  if (pipelinePath !== undefined) refuseFlags(flags, ["features"], "does not go with a pipeline.");
  if (flags.target !== undefined)
    refuseFlags(flags, ["label"], "and --target mean the same with --id. Give one.");
  const calculators = await chooseCalculators(flags.features);
  const given = pipelinePath === undefined ? undefined : (await readFeature(pipelinePath, "either")).feature;
  const target = flags.target ?? flags.label ?? targetOf(given);
  if (target === undefined) throw invalidOption("name the column of labels with --target.");

  const read = (path: string, length?: number): Promise<Frame> =>
    readRows(path, { ...flags, target }, calculators, length);
  const rows = await read(dataPath);
  const test = flags.test === undefined ? undefined : await read(flags.test, lengthOf(rows));
  const { groupBy, folds, alpha, model, importance, seed } = flags;
  const task = flags.task ?? numberedClasses(rows, target);
  const subject =
    given ?? new Pipeline({ steps: [calculators ? new DropConstant() : new MiniRocket({ seed })] });
  const options = { target, groupBy, test, task, folds, alpha, model, importance, seed };
  const result = crossValidate(subject, rows, options);

  const { predictions, ...scores } = result;
  await print(`${flags.json ? JSON.stringify(scores, null, 2) : result}\n`);
  const verdict = scores.skill > 0 ? "beat" : "do not beat";
  say(
    `On ${predictions.length} test series, the features ${verdict} the naive prediction (${describeBaseline(scores.baseline)}).`,
  );
}

function targetOf(feature: Feature | undefined): string | undefined {
  return feature && executorOf(feature).blueprint.options.target;
}

/** Undefined stands for MiniRocket. */
async function chooseCalculators(choice = MINI_ROCKET): Promise<Calculators | undefined> {
  // extractFeatures checks what it is given.
  if (/\.json$/i.test(choice)) return (await readSettings(choice)) as Calculators;
  const name = choice.toLowerCase();
  if (isPresetName(name)) return name;
  if (name === MINI_ROCKET) return undefined;
  const known = [MINI_ROCKET, ...PRESET_NAMES];
  throw invalidOption(
    `--features takes ${known.join(", ")} or a .json file, not ${show(choice)}.${suggest(name, known)}`,
  );
}

/** One row for each series: its calculators' values, or else its points. */
function readRows(
  path: string,
  flags: SeriesFlags,
  calculators: Calculators | undefined,
  length: number | undefined,
): Promise<Frame> {
  const { id, time, columns, missing = "error", groupBy, target } = flags;
  const options = { id, time, columns, missing, keep: [...toList(target), ...toList(groupBy)] };
  return onWholeFile(
    path,
    { ...flags, groupBy: [...toList(id), ...toList(groupBy)] },
    undefined,
    (data) =>
      calculators
        ? extractFeatures(data, { ...options, calculators })
        : seriesToRows(data, { ...options, length }),
    { labelsSeries: true },
  );
}

function lengthOf({ names }: Frame): number | undefined {
  const stems = names.flatMap((name) => stemOfPoint(name) ?? []);
  return stems.filter((stem) => stem === stems[0]).length || undefined;
}

/** Sets of series mostly number their classes. */
function numberedClasses(rows: Frame, target: string): "classification" | undefined {
  const column = rows.column(target);
  if (!(column instanceof Float64Array)) return undefined;
  const labels = column.filter(Number.isFinite);
  const count = new Set(labels).size;
  if (!labels.every(Number.isInteger) || count > Math.min(MOST_NUMBERED_CLASSES, labels.length / 2))
    return undefined;
  say(
    `The target has ${counted(count, "whole number")}, taken as classes. For a quantity, pass --task regression.`,
  );
  return "classification";
}
