import * as v from "valibot";
import type { Group, Groups, Schedule } from "../feature/groups.js";
import { PassThrough } from "../feature/pass-through.js";
import { RowPath } from "../feature/row-path.js";
import type { RowPlan, RowStep } from "../feature/row-plan.js";
import type { Appender, Outline, Outputs, RawRow, Runner, Scope, WarmUpOf } from "../feature/runner.js";
import { Place } from "../feature/scope.js";
import type { Row } from "../frame/frame.js";
import type { Table } from "../frame/table.js";
import { firstRepeat } from "../records.js";
import type { Journal } from "../state/journal.js";
import { listOf, readSaved } from "../state/validate.js";
import { nameCollision } from "../step/binding.js";
import type { PipelineBlueprint } from "./blueprint.js";
import { Chain } from "./chain.js";
import { outlinePipeline } from "./outline.js";
import { Selection } from "./selection.js";

/** Runs steps one after another. It is ready after `fit` or `load`. */
export class PipelineRunner implements Runner {
  readonly groups: Groups;
  allGroups: readonly Groups[] = [];
  appenders: readonly Appender[] = [];
  isInfallible = false;
  private readonly place: Place;
  private readonly selection: Selection;
  private readonly chain: Chain;
  private readonly steps: readonly Runner[];
  private rowPath: RowPath | undefined = undefined;
  private input = new PassThrough();
  /** Every column that the steps write, and those of them that the pipeline hands on. */
  private written: ReadonlySet<string> = new Set();
  private outputNames: ReadonlySet<string> = new Set();
  private dropped: ReadonlySet<string> = new Set();

  constructor(
    private readonly blueprint: PipelineBlueprint,
    private readonly scope: Scope,
  ) {
    this.place = new Place(scope);
    this.groups = this.place.groups;
    this.chain = new Chain(blueprint.steps, scope, this.groups);
    this.steps = this.chain.runners;
    this.selection = new Selection(blueprint.options);
  }

  fit(table: Table, outerSchedule: Schedule | undefined): Table {
    const schedule = this.place.schedule(table, undefined, outerSchedule);
    const result = this.chain.fit(table, schedule);
    if (!this.scope.outerGroups) this.input = PassThrough.of(table);
    this.selection.bind(result.names);
    this.finishSetUp();
    return this.handOn(result);
  }

  run(table: Table, journal: Journal, outerSchedule?: Schedule): Table {
    const schedule = this.place.schedule(table, journal, outerSchedule);
    return this.handOn(this.chain.run(this.input.named(table), schedule, journal));
  }

  flush(journal: Journal): Table | undefined {
    const result = this.chain.flush(journal);
    return result && this.handOn(result);
  }

  planRow(outer: RowPlan): readonly RowStep[] {
    const plan = outer.nested();
    const steps = this.steps.flatMap((step) => step.planRow?.(plan) ?? []);
    for (const [name, place] of plan.written) if (this.outputNames.has(name)) outer.written.set(name, place);
    return this.place.rowSteps(outer, steps);
  }

  present(result: Table): Outputs {
    return this.input.present(result, this.selection.choose(result.names, this.scope.reserved));
  }

  presentRow(row: RawRow, journal: Journal | undefined): Row {
    this.rowPath ??= new RowPath(this, this.input, (given) => this.namesOfRow(given));
    return this.rowPath.run(row, journal);
  }

  latest(find: (groups: Groups) => Group | undefined): [string, number][] {
    const values = new Map(this.steps.flatMap((step) => step.latest(find)));
    return [...this.outputNames].map((name) => [name, values.get(name) ?? Number.NaN]);
  }

  isReady(find: (groups: Groups) => Group | undefined): boolean {
    return this.steps.every((step) => step.isReady?.(find) ?? true);
  }

  outline(warmUpOf: WarmUpOf): Outline {
    const outline = this.outlineKeeping(warmUpOf, (name) => this.outputNames.has(name));
    const byName = new Map(outline.outputs.map((output) => [output.name, output]));
    return { ...outline, outputs: [...this.outputNames].flatMap((name) => byName.get(name) ?? []) };
  }

  save(): unknown {
    return {
      input: this.input.save(),
      selected: this.selection.selected,
      groups: this.place.save(),
      steps: this.chain.save(),
    };
  }

  load(saved: unknown): void {
    const savedPipeline = v.strictObject({
      input: v.unknown(),
      selected: this.selection.hasSelect ? v.array(v.string()) : v.optional(v.never()),
      groups: v.optional(v.unknown()),
      steps: listOf(v.unknown(), this.blueprint.steps.length),
    });
    const parts = readSaved(savedPipeline, saved, "state");
    this.input = PassThrough.load(parts.input);
    this.selection.selected = parts.selected;
    this.place.load(parts.groups);
    this.chain.load(parts.steps);
    this.finishSetUp();
  }

  private finishSetUp(): void {
    const { steps, outputs, dropped } = this.outlineKeeping(
      () => 1,
      () => true,
    );
    const written = steps.flatMap((step) => step.outputs.map(({ name }) => name));
    // A name stays taken after its column is dropped, since a single row keeps the cell until its end.
    const reused =
      firstRepeat(written) ?? steps.flatMap((step, at) => namesReused(step, steps.slice(0, at)))[0];
    if (reused !== undefined && !this.blueprint.worksOnTables) throw nameCollision(reused);
    const available = new Set(outputs.map(({ name }) => name));
    const kept = this.selection.selected ?? [...available].filter((name) => this.selection.keeps(name));
    this.written = new Set(written);
    this.outputNames = new Set(kept.filter((name) => available.has(name)));
    this.dropped = new Set(dropped);
    this.allGroups = [...new Set([this.groups, ...this.chain.allGroups])];
    this.appenders = this.steps.flatMap((step) => step.appenders ?? []);
    // A step that orders rows its own way, or a nested choice of columns, can refuse a row half-way.
    const checksLate =
      this.allGroups.length > 1 || (this.scope.outerGroups !== undefined && !this.selection.keepsAll);
    this.isInfallible = !checksLate && this.steps.every((step) => step.isInfallible);
  }

  private outlineKeeping(warmUpOf: WarmUpOf, keeps: (name: string) => boolean): Outline {
    const outliners = this.steps.map((step) => (earlier: WarmUpOf) => step.outline(earlier));
    return outlinePipeline(this.blueprint, this.scope.settings, outliners, warmUpOf, keeps, true);
  }

  /** Takes out the columns that the steps wrote but the pipeline does not return. */
  private handOn(result: Table): Table {
    return result.without([...this.written].filter((name) => !this.outputNames.has(name)));
  }

  private namesOfRow(given: readonly string[]): readonly string[] {
    const taken = given.find((name) => this.written.has(name));
    if (taken !== undefined) throw nameCollision(taken);
    const kept = given.filter((name) => !this.dropped.has(name));
    return this.selection.choose([...kept, ...this.outputNames], this.scope.reserved);
  }
}

function namesReused({ outputs }: Outline, earlier: readonly Outline[]): string[] {
  const dropped = new Set(earlier.flatMap((step) => step.dropped));
  return outputs.map(({ name }) => name).filter((name) => dropped.has(name));
}
