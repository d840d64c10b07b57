// `nopeek label`, and the flags by which other commands make the same label.

import { type Command, Option } from "commander";
import { type Feature, type Frame, makeTarget } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { withSteps } from "../../src/engine/outline.js";
import { refuseBackwardRows } from "../../src/evaluate/time-direction.js";
import { rolesOf } from "../../src/evaluate/timeline.js";
import { toTable } from "../../src/frame/frame.js";
import { invalidOption } from "../../src/options/parse.js";
import { listNames } from "../../src/wording.js";
import { STANDARD_STREAM } from "../disk/source.js";
import { counted } from "../faults.js";
import {
  commaList,
  DATA_ARGUMENT,
  type OutputFlags,
  openWriter,
  requireDistinct,
  withInputFlags,
  withOutputFlags,
} from "./flags.js";
import { say } from "./output.js";
import { numberOrText, onWholeFile, type RoleFlags } from "./whole-file.js";

type TargetOptions = NonNullable<Parameters<typeof makeTarget>[1]>;

interface HorizonFlags extends Pick<TargetOptions, "kind" | "exact"> {
  readonly horizon?: readonly (number | string)[];
}

export interface LabelFlags extends HorizonFlags {
  readonly label?: string;
  readonly labelDelay?: number | string;
}

type OwnFlags = RoleFlags &
  OutputFlags &
  HorizonFlags &
  Pick<TargetOptions, "column" | "name" | "allowEqualTimes">;

export function defineLabel(program: Command): void {
  const command = program
    .command("label")
    .description("add a label from the future of each row's series, to train on")
    .argument(...DATA_ARGUMENT)
    .option("--column <name>", "the series; by default the only column of numbers")
    .option("--name <name>", "the new column; by default target")
    .option("--time <column>", "the column of times")
    .option("--group-by <a,b>", "the columns that tell series apart", commaList)
    .option("--allow-equal-times", "admit rows of one series with the same time")
    .action(label);
  withInputFlags(withOutputFlags(withHorizonFlags(command)));
}

export function withLabelFlags(command: Command): Command {
  return withHorizonFlags(
    command
      .optionsGroup("The label:")
      .option(
        "--label-delay <span>",
        "the rows or the duration until a label in the file is known",
        numberOrText,
      )
      .option("--label <column>", "make the target from the future of this column"),
  );
}

function withHorizonFlags(command: Command): Command {
  const kinds = ["value", "difference", "return", "logReturn", "direction"];
  return command
    .option(
      "--horizon <span>",
      "how far ahead to read: rows, or a duration such as 5d; by default 1",
      (text) => commaList(text).map(numberOrText),
    )
    .addOption(
      new Option("--kind <kind>", "the later value, or how it compares with this row's").choices(kinds),
    )
    .option("--exact", "for a duration, read only a row exactly that much later");
}

/** What `makeTarget` is to do for a command's flags, in the feature's time and groups. Undefined without `--label`. */
export function labelOptions(
  flags: LabelFlags & RoleFlags,
  feature: Feature | undefined,
): (TargetOptions & { name: string; horizon: number | string }) | undefined {
  const { label: column, horizon = [1], kind, exact } = flags;
  if (column === undefined) {
    if ((flags.horizon ?? kind ?? exact) === undefined) return undefined;
    throw invalidOption("--horizon, --kind and --exact need --label, the column to make the label from.");
  }
  if (horizon.length > 1) throw invalidOption("a model has one target, so give one --horizon.");
  const {
    time,
    groupBy,
    target = "target",
    clock,
  } = rolesOf({ time: flags.time, groupBy: flags.groupBy, target: flags.target }, feature);
  const steps = feature ? withSteps(executorOf(feature).outline) : [];
  return {
    ...{ column, horizon: horizon[0], kind, exact, name: target, time, groupBy },
    allowEqualTimes: steps.some(({ settings }) => settings.allowEqualTimes),
    timeZone: clock.timeZone ?? flags.timezone,
    timeUnit: clock.timeUnit,
  };
}

/** `onWholeFile`, with the label that the flags ask for. The work gets the target that the flags name or make. */
export function onLabelledFile<Result>(
  path: string,
  flags: LabelFlags & RoleFlags,
  feature: Feature | undefined,
  work: (data: Frame, target: string | undefined) => Result,
): Promise<Result> {
  const options = labelOptions(flags, feature);
  return onWholeFile(path, flags, feature, (data) =>
    work(options ? makeTarget(data, options) : data, options?.name ?? flags.target),
  );
}

export async function writeFrame(frame: Frame, flags: OutputFlags): Promise<void> {
  const writer = openWriter(flags);
  try {
    await writer.write(frame);
    await writer.finish();
    writer.commit();
  } finally {
    writer.discard();
  }
}

async function label(dataPath: string, flags: OwnFlags): Promise<void> {
  const { column, name, time, groupBy, allowEqualTimes, horizon: horizons = [1], kind, exact } = flags;
  requireDistinct([dataPath], [flags.output ?? STANDARD_STREAM]);
  const horizon = horizons.length > 1 ? horizons : horizons[0];
  const options = {
    column,
    name,
    time,
    groupBy,
    allowEqualTimes,
    horizon,
    kind,
    exact,
    timeZone: flags.timezone,
  };
  const labelled = await onWholeFile(dataPath, flags, undefined, (data) => {
    if (time === undefined) refuseBackwardRows(toTable(data));
    return makeTarget(data, options);
  });
  await writeFrame(labelled, flags);
  const names = labelled.labelColumns;
  const advice =
    names.length > 1
      ? `name one as "target" with its horizon as "labelDelay", and "drop" the others`
      : `set "target": ${JSON.stringify(names[0])} and "labelDelay": ${JSON.stringify(horizon)}`;
  say(
    `Added ${listNames(names)} to ${counted(labelled.length, "row")}. A file does not record the horizon, so in the pipeline ${advice}.`,
  );
}
