// What `audit` and `evaluate` share: they read a whole file, and may be told which columns order and label it.

import type { Command } from "commander";
import type { CrossValidateOptions, Feature, Frame } from "../../index.js";
import { toList } from "../../src/records.js";
import type { Role } from "../columns/plan.js";
import { mergesLabels } from "../table/merged-labels.js";
import { collect } from "../table/order.js";
import { TableFile } from "../table/table-file.js";
import { commaList, formOptions, type InputFlags } from "./flags.js";
import { requireLikeTimes } from "./joins.js";
import { needsOf, targetsOf, timeNamesOf, withTimeUnit } from "./needs.js";
import { progressBar, say } from "./output.js";

export interface RoleFlags extends InputFlags {
  readonly time?: string;
  readonly groupBy?: readonly string[];
  readonly target?: string;
  readonly json?: boolean;
}

export function withRoleFlags(command: Command): Command {
  return command
    .option("--time <column>", "the column of times; by default the pipeline's")
    .option("--group-by <a,b>", "the columns that tell series apart; by default the pipeline's", commaList)
    .option("--target <column>", "the column of labels; by default the pipeline's")
    .option("--json", "print the result as JSON");
}

/** A flag's number. Other text is kept, as a duration or for the library to refuse by name. */
export function numberOrText(text: string): number | string {
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

/** What the work itself needs of a file, beyond what its feature does. */
interface Reading {
  /** Columns of groups, which the file may lack. */
  readonly labels?: readonly string[];
  /** Whether the target labels whole series. Its classes must then be spelt as in a second file. */
  readonly labelsSeries?: boolean;
  readonly measuresTime?: boolean;
}

/** Runs work on all of a file's rows, in the file's order and with its lines in any error. */
export async function onWholeFile<Result>(
  path: string,
  flags: RoleFlags & Pick<CrossValidateOptions, "task">,
  feature: Feature | undefined,
  work: (data: Frame, lines: Float64Array) => Result | Promise<Result>,
  { labels = [], labelsSeries, measuresTime }: Reading = {},
): Promise<Result> {
  const needs = feature && needsOf(feature);
  const stated = new Map<string, Role>([
    ...[...toList(flags.groupBy), ...labels].map((name) => [name, "label"] as const),
    ...toList(flags.time).map((name) => [name, "time"] as const),
  ]);
  const file = await TableFile.open(path, {
    options: withTimeUnit(formOptions(flags), feature),
    timeNames: [...toList(flags.time), ...(feature ? timeNamesOf(feature) : [])],
    notify: say,
    onProgress: progressBar("Checking"),
  });
  try {
    const roles = new Map(needs?.roles);
    const targets = flags.target === undefined && feature ? targetsOf(feature) : toList(flags.target);
    if (flags.task === "classification")
      for (const name of targets) if (!roles.has(name)) roles.set(name, "spelling");
    // A model may read these too, so they stay numbers unless two labels would become one.
    for (const [name, role] of roles)
      if (role === "spelling" && !labelsSeries && !(await mergesLabels(file, name)))
        roles.set(name, "numberOrLabel");
    if (labelsSeries && flags.task === undefined && (await mergesLabels(file, targets[0])))
      say(
        `${file.name}: the target spells one number in two ways, as in 1.1 and 1.10. If those are classes, pass --task classification.`,
      );
    // Without `mayRead`, every ambiguous column is an error: a model or a function may read any of them.
    const plans = file.plan({
      roles: new Map([...roles, ...stated]),
      spellings: [...(needs?.spellings ?? []), ...stated.keys(), ...toList(flags.target)],
      measuresTime: measuresTime || needs?.measuresTime,
      zoned: needs?.zoned,
    });
    if (feature) requireLikeTimes(feature, plans, file.name);
    const batch = await collect(
      file.batches(plans.filter(({ name, isSetAside }) => !isSetAside || needs?.spellings.includes(name))),
    );
    try {
      return await work(batch.toFrame(), batch.lines);
    } catch (error) {
      throw file.located(batch, error);
    }
  } finally {
    file.close();
  }
}
