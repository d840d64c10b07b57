import { toList } from "../records.js";
import { Groups } from "./groups.js";
import type { Blueprint, Scope } from "./runner.js";
import { resolveSettings, sameOrdering } from "./settings.js";

export function rootScope(blueprint: Blueprint): Scope {
  return {
    label: blueprint.type,
    settings: resolveSettings(blueprint.options),
    outerGroups: undefined,
    reserved: new Set(reservedColumns(blueprint)),
  };
}

function reservedColumns({ options, steps }: Blueprint): string[] {
  const own = [options.time, options.groupBy, options.target].flatMap((names) => toList(names));
  return [...own, ...steps.flatMap(reservedColumns)];
}

/** The scope of a pipeline's step, labelled as "step 2.1 (Lags)". */
export function stepScope(
  outer: Scope,
  outerGroups: Groups | undefined,
  step: Blueprint,
  position: number,
): Scope {
  const outerNumber = /^step ([\d.]+)/.exec(outer.label)?.[1];
  return {
    label: `step ${outerNumber ? `${outerNumber}.` : ""}${position + 1} (${step.type})`,
    settings: resolveSettings(step.options, outer.settings),
    outerGroups,
    reserved: outer.reserved,
  };
}

/** The groups that a step works with, and whether it must admit rows to them and save them itself. */
export function groupsFor({ settings, outerGroups }: Scope): { groups: Groups; ownsGroups: boolean } {
  if (outerGroups && sameOrdering(outerGroups.settings, settings))
    return { groups: outerGroups, ownsGroups: false };
  return { groups: new Groups(settings), ownsGroups: true };
}
