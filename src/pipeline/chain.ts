import * as v from "valibot";
import { hasCode, NopeekError, renumberRow } from "../errors.js";
import { Groups, type Schedule } from "../feature/groups.js";
import type { Blueprint, Runner, Scope } from "../feature/runner.js";
import { stepScope } from "../feature/scope.js";
import type { Table } from "../frame/table.js";
import type { Journal } from "../state/journal.js";
import { readSaved } from "../state/validate.js";

interface Link {
  readonly blueprint: Blueprint;
  readonly scope: Scope;
  /** Set after a step that changes the rows: the later steps' groups, which count those rows. */
  readonly nextGroups: Groups | undefined;
}

const savedLink = v.strictObject({ step: v.unknown(), groupsAfter: v.unknown() });

/** A pipeline's steps, and the way that a table takes through them. */
export class Chain {
  readonly runners: Runner[] = [];
  private readonly links: readonly Link[];

  constructor(steps: readonly Blueprint[], scope: Scope, firstGroups: Groups) {
    let groups = firstGroups;
    this.links = steps.map((blueprint, position) => {
      const feedsCrossSection =
        scope.feedsCrossSection || steps.slice(position + 1).some((step) => step.isCrossSectional);
      const own = { ...stepScope(scope, groups, blueprint, position), feedsCrossSection };
      const nextGroups = blueprint.changesRows ? new Groups(scope.settings) : undefined;
      groups = nextGroups ?? groups;
      return { blueprint, scope: own, nextGroups };
    });
  }

  get allGroups(): Groups[] {
    return this.links.flatMap(({ nextGroups }, position) => [
      ...this.runners[position].allGroups,
      ...(nextGroups ? [nextGroups] : []),
    ]);
  }

  fit(table: Table, schedule: Schedule): Table {
    return this.walk(table, schedule, undefined, (soFar, order, { blueprint, scope }) => {
      const fit = blueprint.fit(soFar, scope, order);
      this.runners.push(fit.runner);
      return fit.table;
    });
  }

  run(table: Table, schedule: Schedule, journal: Journal): Table {
    return this.walk(table, schedule, journal, (soFar, order, _, position) =>
      this.runners[position].run(soFar, journal, order),
    );
  }

  /** What each step gives up goes through the later ones, before those give up their own. */
  flush(journal: Journal): Table | undefined {
    let table: Table | undefined;
    let schedule: Schedule | undefined;
    for (const [position, { nextGroups }] of this.links.entries()) {
      const runner = this.runners[position];
      const passed = table && runner.run(table, journal, schedule);
      const released = runner.flush?.(journal);
      table = passed && released ? passed.concat(released) : (passed ?? released);
      if (table && nextGroups) schedule = nextGroups.admit(table, journal);
    }
    return table;
  }

  save(): unknown[] {
    return this.links.map(({ nextGroups }, position) => {
      const step = this.runners[position].save();
      return nextGroups ? { step, groupsAfter: nextGroups.save() } : step;
    });
  }

  load(saved: readonly unknown[]): void {
    for (const [position, { blueprint, scope, nextGroups }] of this.links.entries()) {
      const parts = nextGroups && readSaved(savedLink, saved[position], "steps");
      nextGroups?.load(parts?.groupsAfter);
      this.runners.push(blueprint.load(parts ? parts.step : saved[position], scope));
    }
  }

  /** A missing column may have been there, until a step dropped it. */
  private explained(error: unknown): unknown {
    if (!hasCode(error, "MISSING_COLUMN")) return error;
    const { code, step, column, row, cause } = error;
    const wasDropped = this.runners.some((runner) =>
      runner.outline(() => 1).dropped.some((name) => name === column),
    );
    return wasDropped
      ? new NopeekError(code, "an earlier step has dropped it.", { step, column, row, cause })
      : error;
  }

  private walk(
    table: Table,
    firstSchedule: Schedule,
    journal: Journal | undefined,
    take: (soFar: Table, schedule: Schedule, link: Link, position: number) => Table,
  ): Table {
    let soFar = table.asOrigin();
    let schedule = firstSchedule;
    try {
      for (const [position, link] of this.links.entries()) {
        soFar = take(soFar, schedule, link, position);
        schedule = link.nextGroups?.admit(soFar, journal) ?? schedule;
      }
    } catch (error) {
      // After the rows have changed, the caller still needs the row of the input.
      throw renumberRow(this.explained(error), (row) => soFar.originOf(row));
    }
    return soFar.after(table);
  }
}
