// Where each step of a pipeline stands: its label, its settings, its partition, and what follows it.
import { includesGrouping, resolveSettings, type Settings, suits } from "../options/settings.js";
import { toList } from "../records.js";
import { knownTimesCheck } from "./measured-times.js";
import { withSteps } from "./outline.js";
import { Partition } from "./partition.js";
import type { Blueprint } from "./step.js";
import type { Warn, WarningLog } from "./warnings.js";

export interface Placement {
  readonly blueprint: Blueprint;
  /** How errors name the step, such as "step 2.1 (Lags)". */
  readonly label: string;
  readonly settings: Settings;
  /** Its pipeline's if both order rows alike, and otherwise its own. */
  readonly partition: Partition;
  readonly ownsPartition: boolean;
  /** Where it changes the rows within a pipeline: the later steps' partition, which counts the new rows. */
  readonly partitionAfter: Partition | undefined;
  readonly isRoot: boolean;
  readonly feedsAcrossGroups: boolean;
  readonly reserved: ReadonlySet<string>;
  readonly warn: Warn;
  readonly steps: readonly Placement[];
}

/** What the steps after some point ask of the rows. */
interface Demands {
  readonly comparesGroups: boolean;
  /** Those that take rows in time order. */
  readonly orderings: readonly Settings[];
}

/** The time, group and target columns of a feature and all its steps. */
export function reservedColumns(root: Blueprint): Set<string> {
  return new Set(
    withSteps(root).flatMap(({ options, facts }) =>
      [options.time ?? facts.defaultTime, options.groupBy, options.target].flatMap((names) => toList(names)),
    ),
  );
}

export function placeSteps(root: Blueprint, log: WarningLog): Placement {
  const reserved = reservedColumns(root);

  function place(
    blueprint: Blueprint,
    path: number[],
    outer: Partition | undefined,
    inherited: Settings | undefined,
    later: Demands,
  ): Placement {
    const { type, facts } = blueprint;
    const label = outer ? `step ${path.join(".")} (${type})` : type;
    const settings = settingsOf(blueprint, inherited);
    const warn: Warn = (concern) => log.raise(concern, label, settings);
    const partition = outer && suits(outer.settings, settings) ? outer : new Partition(settings, warn);
    if (blueprint.steps.length === 0 || facts.holdsRows) partition.checksOrder = true;
    if (facts.measuresTime || settings.expireAfter !== undefined) partition.measuredBy ??= warn;
    if (facts.marketDays?.known) partition.calendarChecks.push(knownTimesCheck(facts.marketDays.known, warn));

    // The steps after one that holds rows get its input's rows, in whatever order its own steps work.
    const beyond = facts.holdsRows ? { ...later, orderings: [] } : later;
    let shared = partition;
    const steps = blueprint.steps.map((step, position) => {
      const demands = demandsOf(blueprint.steps.slice(position + 1), settings, beyond, step);
      const placed = place(step, [...path, position + 1], shared, settings, demands);
      shared = placed.partitionAfter ?? shared;
      return placed;
    });

    const partitionAfter =
      inherited && facts.rows !== "same" ? new Partition(inherited, () => {}) : undefined;
    if (partitionAfter) partitionAfter.checksOrder = false;
    const feedsAcrossGroups =
      later.comparesGroups || later.orderings.some((other) => !includesGrouping(other, settings));
    const ownsPartition = partition !== outer;
    return {
      blueprint,
      label,
      settings,
      partition,
      ownsPartition,
      partitionAfter,
      isRoot: !outer,
      feedsAcrossGroups,
      reserved,
      warn,
      steps,
    };
  }

  return place(root, [], undefined, undefined, { comparesGroups: false, orderings: [] });
}

function settingsOf({ options, facts }: Blueprint, inherited: Settings | undefined): Settings {
  return resolveSettings({ options, ...facts }, inherited);
}

/** Only a step that works on tables has any use for the answer, so the others are spared the search. */
function demandsOf(
  later: readonly Blueprint[],
  inherited: Settings,
  beyond: Demands,
  step: Blueprint,
): Demands {
  if (!step.facts.needsTables) return beyond;
  const orderingsOf = (blueprint: Blueprint, outer: Settings): Settings[] => {
    const settings = settingsOf(blueprint, outer);
    const own = settings.time === undefined ? [] : [settings];
    return [...own, ...blueprint.steps.flatMap((nested) => orderingsOf(nested, settings))];
  };
  return {
    comparesGroups: beyond.comparesGroups || later.some(({ facts }) => facts.comparesGroups),
    orderings: [...beyond.orderings, ...later.flatMap((blueprint) => orderingsOf(blueprint, inherited))],
  };
}
