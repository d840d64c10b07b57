import * as v from "valibot";
import { locate } from "../errors.js";
import { nameCollision } from "../feature/binding.js";
import type { Group, Groups, Schedule } from "../feature/groups.js";
import type { Blueprint, Outline, Outputs, RawRow, Runner, Scope, WarmUpOf } from "../feature/runner.js";
import { groupsFor, stepScope } from "../feature/scope.js";
import { copyCell, copyColumn, holdsOnlyNumbers } from "../frame/cells.js";
import type { Row } from "../frame/frame.js";
import type { Table } from "../frame/table.js";
import { setOwn } from "../records.js";
import type { Journal } from "../state/journal.js";
import { listOf, readSaved } from "../state/validate.js";
import type { PipelineBlueprint } from "./blueprint.js";
import { outlinePipeline } from "./outline.js";
import { Selection } from "./selection.js";

/** Runs steps one after another. It is ready after `fit` or `load`. */
export class PipelineRunner implements Runner {
  readonly groups: Groups;
  allGroups: readonly Groups[] = [];
  isInfallible = false;
  private readonly ownsGroups: boolean;
  private readonly selection: Selection;
  private readonly steps: Runner[] = [];
  /** The first fit's columns, and which of them held text. A later batch may be too short to show either. */
  private columns: readonly string[] = [];
  private textColumns: ReadonlySet<string> = new Set();
  /** Every column that the steps write, and those of them that the pipeline hands on. */
  private written: ReadonlySet<string> = new Set();
  private outputNames: ReadonlySet<string> = new Set();

  constructor(
    private readonly blueprint: PipelineBlueprint,
    private readonly scope: Scope,
  ) {
    const { groups, ownsGroups } = groupsFor(scope);
    this.groups = groups;
    this.ownsGroups = ownsGroups;
    this.selection = new Selection(blueprint.options);
  }

  fit(table: Table, outerSchedule: Schedule | undefined): Outputs {
    const schedule = outerSchedule && !this.ownsGroups ? outerSchedule : this.groups.admit(table, undefined);
    const written = this.chain(table, (columnsSoFar, position) => {
      const { runner, outputs } = this.blueprint.steps[position].fit(
        columnsSoFar,
        this.scopeOf(position),
        schedule,
      );
      this.steps.push(runner);
      return outputs;
    });
    if (!this.scope.outerGroups) {
      this.columns = table.names;
      this.textColumns = new Set(table.names.filter((name) => !holdsOnlyNumbers(table.raw(name))));
    }
    this.selection.bind([...table.names, ...written.keys()]);
    this.finishSetUp();
    return this.handOn(written);
  }

  run(table: Table, journal: Journal, outerSchedule?: Schedule): Outputs {
    const schedule = outerSchedule && !this.ownsGroups ? outerSchedule : this.groups.admit(table, journal);
    return this.handOn(
      this.chain(table, (columnsSoFar, position) =>
        this.steps[position].run(columnsSoFar, journal, schedule),
      ),
    );
  }

  /** Only a nested pipeline is run through this, with the outer one's row as both `row` and `result`. */
  runRow(_row: RawRow, result: Row, journal: Journal | undefined, outerGroup?: Group): void {
    const own = this.selection.keepsAll ? result : this.copyRow(result);
    this.runSteps(own, journal, outerGroup);
    if (own !== result) for (const name of this.outputNames) setOwn(result, name, own[name]);
  }

  present(table: Table, outputs: Outputs): Outputs {
    const given = table.length === 0 && table.names.length === 0 ? this.columns : table.names;
    const names = this.selection.choose([...given, ...outputs.keys()], this.scope.reserved);
    return new Map(
      names.map((name) => [
        name,
        outputs.get(name) ?? copyColumn(table.raw(name), name, this.textColumns.has(name)),
      ]),
    );
  }

  presentRow(row: RawRow, journal: Journal | undefined): Row {
    const result = this.copyRow(row);
    if (this.selection.keepsAll) {
      this.runSteps(result, journal, undefined);
      return result;
    }
    const names = this.selection.choose([...Object.keys(result), ...this.outputNames], this.scope.reserved);
    this.runSteps(result, journal, undefined);
    return Object.fromEntries(names.map((name) => [name, result[name]]));
  }

  latest(find: (groups: Groups) => Group | undefined): [string, number][] {
    const values = new Map(this.steps.flatMap((step) => step.latest(find)));
    return [...this.outputNames].map((name) => [name, values.get(name) ?? Number.NaN]);
  }

  outline(warmUpOf: WarmUpOf): Outline {
    const outline = this.outlineKeeping(warmUpOf, (name) => this.outputNames.has(name));
    const byName = new Map(outline.outputs.map((output) => [output.name, output]));
    return { ...outline, outputs: [...this.outputNames].flatMap((name) => byName.get(name) ?? []) };
  }

  save(): unknown {
    return {
      columns: this.columns,
      textColumns: [...this.textColumns],
      selected: this.selection.selected,
      groups: this.ownsGroups ? this.groups.save() : undefined,
      steps: this.steps.map((step) => step.save()),
    };
  }

  load(saved: unknown): void {
    const names = v.array(v.string());
    const savedPipeline = v.strictObject({
      columns: names,
      textColumns: names,
      selected: this.selection.hasSelect ? names : v.optional(v.never()),
      groups: v.optional(v.unknown()),
      steps: listOf(v.unknown(), this.blueprint.steps.length),
    });
    const parts = readSaved(savedPipeline, saved, "state");
    this.columns = parts.columns;
    this.textColumns = new Set(parts.textColumns);
    this.selection.selected = parts.selected;
    if (this.ownsGroups) this.groups.load(parts.groups);
    for (const [position, step] of this.blueprint.steps.entries()) {
      this.steps.push(step.load(parts.steps[position], this.scopeOf(position)));
    }
    this.finishSetUp();
  }

  private finishSetUp(): void {
    const written = this.outlineKeeping(
      () => 1,
      () => true,
    ).outputs.map(({ name }) => name);
    this.written = new Set(written);
    const kept = this.selection.selected ?? written.filter((name) => this.selection.keeps(name));
    this.outputNames = new Set(kept.filter((name) => this.written.has(name)));
    this.allGroups = [...new Set([this.groups, ...this.steps.flatMap((step) => step.allGroups)])];
    // A step that orders rows its own way, or a nested choice of columns, can refuse a row half-way.
    const checksLate =
      this.allGroups.length > 1 || (this.scope.outerGroups !== undefined && !this.selection.keepsAll);
    this.isInfallible = !checksLate && this.steps.every((step) => step.isInfallible);
  }

  private outlineKeeping(warmUpOf: WarmUpOf, keeps: (name: string) => boolean): Outline {
    const outliners = this.steps.map((step) => (earlier: WarmUpOf) => step.outline(earlier));
    return outlinePipeline(this.blueprint, this.scope.settings, outliners, warmUpOf, keeps, true);
  }

  private scopeOf(position: number): Scope {
    const step: Blueprint = this.blueprint.steps[position];
    return stepScope(this.scope, this.groups, step, position);
  }

  /** Gives each step the columns so far, and collects what they write. */
  private chain(table: Table, runStep: (columnsSoFar: Table, position: number) => Outputs): Outputs {
    const written: Outputs = new Map();
    let columnsSoFar = table;
    for (let position = 0; position < this.blueprint.steps.length; position++) {
      const outputs = runStep(columnsSoFar, position);
      for (const [name, column] of outputs) {
        if (columnsSoFar.has(name)) throw locate(nameCollision(name), { step: this.scopeOf(position).label });
        written.set(name, column);
      }
      columnsSoFar = columnsSoFar.extend(outputs);
    }
    return written;
  }

  private handOn(written: Outputs): Outputs {
    if (this.selection.keepsAll) return written;
    return new Map([...this.outputNames].map((name) => [name, written.get(name) ?? []]));
  }

  private runSteps(row: Row, journal: Journal | undefined, outerGroup: Group | undefined): void {
    const group = outerGroup && !this.ownsGroups ? outerGroup : this.groups.admitRow(row, journal);
    for (const step of this.steps) step.runRow(row, row, journal, group);
  }

  private copyRow(row: RawRow): Row {
    const copy: Row = {};
    for (const name of Object.keys(row)) {
      if (this.written.has(name)) throw nameCollision(name);
      setOwn(copy, name, copyCell(row[name], this.textColumns.has(name)));
    }
    return copy;
  }
}
