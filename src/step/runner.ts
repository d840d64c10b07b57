import * as v from "valibot";
import { locate } from "../errors.js";
import type { Group, Groups, Schedule } from "../feature/groups.js";
import { Lane } from "../feature/lane.js";
import { Lanes } from "../feature/lanes.js";
import { RowPlan, type RowStep } from "../feature/row-plan.js";
import { RowWriter } from "../feature/row-writer.js";
import type { Blueprint, Outline, Outputs, RawRow, Runner, Scope, WarmUpOf } from "../feature/runner.js";
import { Place } from "../feature/scope.js";
import type { Row } from "../frame/frame.js";
import type { Table } from "../frame/table.js";
import { ReusableBlock } from "../kernels/block.js";
import { firstRepeat } from "../records.js";
import type { AnyState } from "../state/carried.js";
import type { Journal } from "../state/journal.js";
import { holdsFunction } from "../state/json.js";
import { listOf, readSaved } from "../state/validate.js";
import { nameCollision, type Step, splitIntoUnits } from "./binding.js";
import { type Passage, runBlocks } from "./block-loop.js";
import type { StepDefinition } from "./definition.js";
import { treatsFitRowsApart } from "./fit-rows.js";
import { noInverse, type StateOf } from "./inverse.js";
import { NumberShortcut } from "./number-shortcut.js";
import { outlineStep } from "./outline.js";
import { Unit } from "./unit.js";
import { UnitOnRow } from "./unit-on-row.js";

/** The path of single rows through a feature that stands in no pipeline. */
interface RowsAlone {
  readonly plan: RowPlan;
  readonly steps: readonly RowStep[];
  readonly writer: RowWriter;
}

/** Runs one defined feature over its units and groups. It is ready after `fit` or `load`. */
export class StepRunner implements Runner {
  readonly groups: Groups;
  readonly allGroups: readonly Groups[];
  readonly isInfallible: boolean;
  private readonly place: Place;
  private readonly definition: StepDefinition;
  private readonly units: readonly Unit[];
  private outputNames: readonly string[] = [];
  private lanes!: Lanes<AnyState>;
  private alone: RowsAlone | undefined = undefined;
  private block = new ReusableBlock(0, 0);

  constructor(
    private readonly step: Step & Blueprint,
    private readonly scope: Scope,
    private readonly columns: readonly string[],
  ) {
    this.place = new Place(scope);
    this.groups = this.place.groups;
    this.allGroups = [this.groups];
    this.definition = step.definition;
    const hasTime = scope.settings.time !== undefined;
    this.units = splitIntoUnits(step, columns).map((unitColumns) => new Unit(step, unitColumns, hasTime));
    const runsUserCode = holdsFunction(step.options);
    const parsesCells = this.units[0].inputs.some(({ kind, choices }) => kind === "time" || choices);
    this.isInfallible = step.definition.infallible === true && !runsUserCode && !parsesCells;
  }

  fit(table: Table, outerSchedule: Schedule | undefined): Table {
    const { step } = this;
    const { extras } = this.definition;
    const schedule = this.place.schedule(table, undefined, outerSchedule);
    const training = step.learns ? extras?.train(step, table, schedule, this.scope.settings) : undefined;
    this.eachUnit((unit) => unit.fit(table, training));
    this.finishSetUp();
    if (!training || !treatsFitRowsApart(step)) return this.runSchedule(table, schedule, undefined);
    return this.fillOutputs(table, schedule, undefined, (unit, passage) =>
      extras?.writeFitRows(step, unit, training, passage),
    );
  }

  run(table: Table, journal: Journal, outerSchedule?: Schedule): Table {
    try {
      return this.runSchedule(table, this.place.schedule(table, journal, outerSchedule), journal);
    } catch (error) {
      throw locate(error, { step: this.scope.label });
    }
  }

  planRow(plan: RowPlan): readonly RowStep[] {
    const units = this.units.map(
      (unit, number) => new UnitOnRow(this.scope.label, this.definition, unit, this.lanes.all[number], plan),
    );
    const steps = this.place.rowSteps(plan, units);
    const places = units.flatMap((unit) => unit.outputPlaces);
    for (const [position, name] of this.outputNames.entries()) plan.written.set(name, places[position]);
    return steps;
  }

  createShortcut(): NumberShortcut | undefined {
    const group = this.groups.find("");
    const inputs = this.units.flatMap((unit) => unit.inputs);
    const { time, groupBy } = this.scope.settings;
    const isOneToOne = inputs.length === 1 && inputs[0].kind === "number" && this.outputNames.length === 1;
    if (!group || !isOneToOne || !this.isInfallible || time !== undefined || groupBy.length > 0)
      return undefined;
    return new NumberShortcut(this.definition, group, this.lanes.all[0], this.units[0]);
  }

  invert(table: Table, journal: Journal): Outputs {
    const stateOf: StateOf = (key, number) => {
      const group = this.groups.find(key);
      return group && this.lanes.all[number].enter(group, journal);
    };
    const { extras } = this.definition;
    if (!extras) throw noInverse();
    return extras.invertUnits(this.definition, this.units, this.groups, stateOf, table);
  }

  present(result: Table): Outputs {
    return new Map(this.outputNames.map((name) => [name, result.numbers(name)]));
  }

  presentRow(row: RawRow, journal: Journal | undefined): Row {
    this.alone ??= this.planAlone();
    const { plan, steps, writer } = this.alone;
    plan.row.run(row, steps, journal);
    return writer.write([]);
  }

  latest(find: (groups: Groups) => Group | undefined): [string, number][] {
    return this.lanes.latest(find(this.groups));
  }

  isReady(find: (groups: Groups) => Group | undefined): boolean {
    const group = find(this.groups);
    const states = group ? this.lanes.all.map((lane) => lane.enter(group, undefined)) : [];
    return states.every((state) => this.definition.isReady?.(state, this.step.options) ?? true);
  }

  outline(warmUpOf: WarmUpOf): Outline {
    const learned = this.step.learns ? this.units : [];
    return {
      ...outlineStep(
        this.step,
        this.scope.settings,
        this.units,
        this.definition.warmUp?.(this.step.options) ?? 1,
        warmUpOf,
      ),
      learned: () => learned.flatMap((unit) => unit.learnedValues(this.groups)),
    };
  }

  save(): unknown {
    return {
      columns: this.columns,
      units: this.units.map((unit) => unit.save(this.groups)),
      groups: this.place.save(),
      carried: this.lanes.save(),
    };
  }

  load(saved: { units?: unknown; groups?: unknown; carried?: unknown }): void {
    this.place.load(saved.groups);
    const savedUnits = readSaved(listOf(v.unknown(), this.units.length), saved.units, "units");
    for (const [number, unit] of this.units.entries()) unit.load(savedUnits[number], this.groups);
    this.finishSetUp();
    this.lanes.load(saved.carried);
  }

  private planAlone(): RowsAlone {
    const plan = new RowPlan();
    const steps = this.planRow(plan);
    return { plan, steps, writer: new RowWriter(plan, this.outputNames) };
  }

  private finishSetUp(): void {
    this.outputNames = this.units.flatMap((unit) => unit.outputNames);
    const repeated = firstRepeat(this.outputNames);
    if (repeated !== undefined) throw nameCollision(repeated);
    this.lanes = new Lanes(this.groups, this.outputNames, this.createLanes());
    const { inputs } = this.units[0];
    const widest = this.units.reduce((most, unit) => Math.max(most, unit.outputCount), 0);
    this.block = new ReusableBlock(inputs.length, widest);
  }

  private createLanes(): Lane<AnyState>[] {
    const { state, fixedState = false } = this.definition;
    // What a group learned may shape its state, and a user's function may look at another group in mid-block.
    const isAlike = !this.scope.settings.learnPerGroup || !this.step.learns;
    const isFixed = !state || (fixedState && isAlike && !holdsFunction(this.step.options));
    return this.units.map((unit) => {
      const createState = (group: Group | undefined): AnyState =>
        this.definition.state?.(unit.modelFor(group)) ?? {};
      return new Lane(unit.outputNames.length, createState, isFixed);
    });
  }

  private runSchedule(table: Table, schedule: Schedule, journal: Journal | undefined): Table {
    const { groups, bounds } = schedule;
    return this.fillOutputs(table, schedule, journal, (unit, passage, lane) => {
      // What carries nothing and learns nothing by group has no use for the rows' groups or order.
      if (!this.definition.state && !passage.times && !this.scope.settings.learnPerGroup) {
        runBlocks({ ...passage, order: undefined }, 0, table.length, {}, unit.modelFor(undefined));
        return;
      }
      for (let code = 0; code < groups.length; code++) {
        const group = groups[code];
        runBlocks(
          passage,
          bounds[code],
          bounds[code + 1],
          lane.enter(group, undefined),
          unit.modelFor(group),
        );
      }
    });
  }

  /** Makes the output columns, has `fill` write each unit's, and notes every group's last row. */
  private fillOutputs(
    table: Table,
    schedule: Schedule,
    journal: Journal | undefined,
    fill: (unit: Unit, passage: Passage, lane: Lane<AnyState>) => void,
  ): Table {
    const { definition, block } = this;
    const { groups, order, times } = schedule;
    const taken = this.scope.outerGroups && this.outputNames.find((name) => table.has(name));
    if (taken !== undefined) throw nameCollision(taken);
    const shared = { kernel: definition, block, order, times: definition.needsTime && times };
    const columns: Float64Array[] = [];
    this.eachUnit((unit, number) => {
      const inputs = unit.readColumns(table);
      const outputs = unit.outputNames.map(() => new Float64Array(table.length));
      const lane = this.lanes.all[number];
      if (journal) for (const group of groups) lane.enter(group, journal);
      fill(unit, { ...shared, inputs, outputs, positions: unit.keptPositions }, lane);
      for (const output of outputs) columns.push(output);
    });
    this.lanes.noteLatest(schedule, columns, undefined);
    return table.extend(new Map(this.outputNames.map((name, position) => [name, columns[position]])));
  }

  private eachUnit(work: (unit: Unit, number: number) => void): void {
    for (const [number, unit] of this.units.entries()) {
      try {
        work(unit, number);
      } catch (error) {
        throw locate(error, { column: unit.soleColumn });
      }
    }
  }
}
