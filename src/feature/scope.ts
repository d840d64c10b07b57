import type { Table } from "../frame/table.js";
import { resolveSettings, suits } from "../options/settings.js";
import { toList } from "../records.js";
import type { Journal } from "../state/journal.js";
import { Groups, type Schedule } from "./groups.js";
import { GroupedRowSteps, type RowPlan, type RowStep } from "./row-plan.js";
import type { Blueprint, Scope } from "./runner.js";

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

/** The groups that a step works with. They are its pipeline's if both order rows alike, and otherwise its own. */
export class Place {
  readonly groups: Groups;
  private readonly ownsGroups: boolean;
  private readonly label: string;

  constructor({ settings, outerGroups, label }: Scope) {
    this.label = label;
    this.groups = outerGroups && suits(outerGroups.settings, settings) ? outerGroups : new Groups(settings);
    this.ownsGroups = this.groups !== outerGroups;
  }

  schedule(table: Table, journal: Journal | undefined, outer: Schedule | undefined): Schedule {
    return outer && !this.ownsGroups ? outer : this.groups.admit(table, journal);
  }

  /** A step's work on a row, as a part of its pipeline's. */
  rowSteps(plan: RowPlan, steps: readonly RowStep[]): readonly RowStep[] {
    return this.ownsGroups ? [new GroupedRowSteps(plan, this.groups, this.label, steps)] : steps;
  }

  save(): unknown {
    return this.ownsGroups ? this.groups.save() : undefined;
  }

  load(saved: unknown): void {
    if (this.ownsGroups) this.groups.load(saved);
  }
}
