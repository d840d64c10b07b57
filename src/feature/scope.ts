import type { Table } from "../frame/table.js";
import { resolveSettings, suits } from "../options/settings.js";
import { toList } from "../records.js";
import type { Journal } from "../state/journal.js";
import { type Group, Groups, type Schedule } from "./groups.js";
import type { RowPlan } from "./row-plan.js";
import { type Blueprint, orderingInputs, type Scope } from "./runner.js";

export function rootScope(blueprint: Blueprint): Scope {
  return {
    label: blueprint.type,
    settings: resolveSettings(blueprint),
    outerGroups: undefined,
    reserved: new Set(reservedColumns(blueprint)),
  };
}

function reservedColumns({ options, defaultTime, steps }: Blueprint): string[] {
  const own = [options.time ?? defaultTime, options.groupBy, options.target].flatMap((names) =>
    toList(names),
  );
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
    settings: resolveSettings(step, outer.settings),
    outerGroups,
    reserved: outer.reserved,
  };
}

/** Gives the live row's group, and counts the row in unless the pipeline has. */
export type GroupFinder = (journal: Journal | undefined, outer: Group | undefined) => Group;

/** The groups that a step works with. They are its pipeline's if both order rows alike, and otherwise its own. */
export class Place {
  readonly groups: Groups;
  private readonly ownsGroups: boolean;

  constructor({ settings, outerGroups }: Scope) {
    this.groups = outerGroups && suits(outerGroups.settings, settings) ? outerGroups : new Groups(settings);
    this.ownsGroups = this.groups !== outerGroups;
  }

  schedule(table: Table, journal: Journal | undefined, outer: Schedule | undefined): Schedule {
    return outer && !this.ownsGroups ? outer : this.groups.admit(table, journal);
  }

  groupFinder(plan: RowPlan): GroupFinder {
    const { groups, ownsGroups } = this;
    const cells = plan.cellsOf(orderingInputs(groups.settings).map(({ name }) => name));
    return (journal, outer) => (outer && !ownsGroups ? outer : groups.admitRow(cells(), journal));
  }

  save(): unknown {
    return this.ownsGroups ? this.groups.save() : undefined;
  }

  load(saved: unknown): void {
    if (this.ownsGroups) this.groups.load(saved);
  }
}
