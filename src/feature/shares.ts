// Splits a feature's carried state by group and merges it again, so that groups can be worked through apart.

import { holdsOnlyNumbers, isNumeric, type RawColumn } from "../frame/cells.js";
import type { Table } from "../frame/table.js";
import { sameGrouping } from "../options/settings.js";
import type { Journal } from "../state/journal.js";
import type { Blueprint, Outline, Runner, Scope } from "./runner.js";
import { rootScope, stepScope } from "./scope.js";

/** A step that needs the rows of all groups in one place. */
export interface Obstacle {
  readonly step: string;
  readonly reason: string;
}

export function findObstacle(
  blueprint: Blueprint,
  scope: Scope = rootScope(blueprint),
): Obstacle | undefined {
  for (const [position, step] of blueprint.steps.entries()) {
    const inner = stepScope(scope, undefined, step, position);
    const obstacle = sameGrouping(scope.settings, inner.settings)
      ? findObstacle(step, inner)
      : { step: inner.label, reason: 'it has another "groupBy" than its pipeline' };
    if (obstacle) return obstacle;
  }
  if (blueprint.isCrossSectional) return { step: scope.label, reason: "it works across groups" };
  return blueprint.changesRows ? { step: scope.label, reason: "it merges or drops rows" } : undefined;
}

/** What `runner.save` would give if these were the only groups. */
export function saveShare(runner: Runner, keys: readonly string[]): unknown {
  const wanted = new Set(keys);
  for (const groups of runner.allGroups) groups.narrowedTo = wanted;
  try {
    return runner.save();
  } finally {
    for (const groups of runner.allGroups) groups.narrowedTo = undefined;
  }
}

/** Takes over the groups of `share`, which was loaded from the same blueprint. New ones come last, in its order. */
export function adoptShare(runner: Runner, share: Runner, keys: readonly string[], journal: Journal): void {
  for (const [position, groups] of runner.allGroups.entries()) {
    for (const key of keys) groups.adopt(share.allGroups[position], key, journal);
  }
}

/**
 * The runner that a first fit on the table would start with, bound from a few of its rows. Undefined where only
 * all rows can settle that.
 */
export function bindOnly(blueprint: Blueprint, table: Table): Runner | undefined {
  if (blueprint.learns || blueprint.worksOnTables || table.length === 0) return undefined;
  const rows = new Set([0, ...table.names.map((name) => firstTextRow(table.raw(name)))]);
  const sample = table.take(Int32Array.from(rows).sort());
  if (table.names.some((name) => isNumeric(sample.raw(name)) !== isNumeric(table.raw(name))))
    return undefined;
  try {
    const { runner } = blueprint.fit(sample, rootScope(blueprint));
    for (const groups of runner.allGroups) groups.forget();
    return listsCategories(runner.outline(() => 1)) ? undefined : runner;
  } catch {
    // A fit on all rows reports the fault, with its true row.
    return undefined;
  }
}

/** The first row that is neither a number nor missing, or else 0. */
function firstTextRow(cells: RawColumn): number {
  if (holdsOnlyNumbers(cells)) return 0;
  let row = 0;
  while (holdsOnlyNumbers([cells[row]])) row++;
  return row;
}

function listsCategories({ inputs, steps }: Outline): boolean {
  return inputs.some(({ kind, choices }) => kind === "category" && !choices) || steps.some(listsCategories);
}
