import * as v from "valibot";
import { locate } from "../errors.js";
import type { Cell } from "../frame/cells.js";
import type { Row } from "../frame/frame.js";
import type { Table } from "../frame/table.js";
import { EMPTY, ReusableBlock } from "../kernels/block.js";
import { firstRepeat, setOwn } from "../records.js";
import { checkpointState, loadState, saveState } from "../state/carried.js";
import type { Journal } from "../state/journal.js";
import { isUserFunction } from "../state/json.js";
import { double, listOf, readSaved } from "../state/validate.js";
import { nameCollision, type Step, splitIntoUnits } from "./binding.js";
import { type Passage, runBlocks } from "./block-loop.js";
import type { Sample, StepDefinition } from "./definition.js";
import type { Group, Groups, Lane, Schedule } from "./groups.js";
import { NumberShortcut } from "./number-shortcut.js";
import { runOutOfFold } from "./out-of-fold.js";
import type { Blueprint, Outline, Outputs, RawRow, Runner, Scope, WarmUpOf } from "./runner.js";
import { learningOrder, pickRows } from "./sample.js";
import { groupsFor } from "./scope.js";
import { outlineStep } from "./step-outline.js";
import { splitByGroup, Unit } from "./unit.js";

/** Runs one defined feature over its units and groups. It is ready after `fit` or `load`. */
export class StepRunner implements Runner {
  readonly groups: Groups;
  readonly allGroups: readonly Groups[];
  readonly isInfallible: boolean;
  private readonly ownsGroups: boolean;
  private readonly laneNumber: number;
  private readonly definition: StepDefinition;
  private readonly needsTime: boolean;
  private readonly units: readonly Unit[];
  private outputNames: readonly string[] = [];
  private block = new ReusableBlock(0, 0);

  constructor(
    private readonly step: Step & Blueprint,
    private readonly scope: Scope,
    private readonly columns: readonly string[],
  ) {
    const { groups, ownsGroups } = groupsFor(scope);
    this.groups = groups;
    this.allGroups = [groups];
    this.ownsGroups = ownsGroups;
    this.laneNumber = groups.addLane();
    this.definition = step.definition;
    this.needsTime = step.definition.needsTime?.(step.options) ?? false;
    this.units = splitIntoUnits(step, columns).map((unitColumns) => new Unit(step, unitColumns));
    const runsUserCode = Object.values(step.options).flat().some(isUserFunction);
    const readsTimes = this.units[0].inputs.some(({ kind }) => kind === "time");
    this.isInfallible = step.definition.infallible === true && !runsUserCode && !readsTimes;
  }

  fit(table: Table, outerSchedule: Schedule | undefined): Outputs {
    const schedule = this.scheduleFor(table, undefined, outerSchedule);
    const { learnPerGroup, groupBy } = this.scope.settings;
    const isPerGroup = learnPerGroup && groupBy.length > 0;
    const inputRows = this.step.learns ? learningOrder(schedule, table.length) : new Int32Array(0);
    this.eachUnit((unit) => {
      if (!this.step.learns) return unit.settle(undefined);
      unit.collectCategories(table);
      // `learn` may change the sample that it is given, so every use has a copy of its own.
      unit.settle(unit.learn(this.sampleOf(unit, table, schedule, inputRows)));
      if (isPerGroup) unit.learnEachGroup(this.sampleOf(unit, table, schedule, inputRows), schedule.groups);
    });
    this.finishSetUp();
    if (!this.definition.readsTarget) return this.runSchedule(table, schedule, undefined);

    return this.fillOutputs(table, schedule, undefined, (unit, passage) => {
      for (const output of passage.outputs) output.fill(Number.NaN);
      const sample = this.sampleOf(unit, table, schedule, inputRows);
      if (!isPerGroup) return runOutOfFold(unit, this.step.options, sample, inputRows, passage);
      for (const { part, rows } of splitByGroup(sample, schedule.groups.length)) {
        runOutOfFold(
          unit,
          this.step.options,
          part,
          rows.map((at) => inputRows[at]),
          passage,
        );
      }
    });
  }

  run(table: Table, journal: Journal, outerSchedule?: Schedule): Outputs {
    try {
      return this.runSchedule(table, this.scheduleFor(table, journal, outerSchedule), journal);
    } catch (error) {
      throw locate(error, { step: this.scope.label });
    }
  }

  runRow(row: RawRow, result: Row, journal: Journal | undefined, outerGroup?: Group): void {
    const { block, units, outputNames } = this;
    try {
      const group = outerGroup && !this.ownsGroups ? outerGroup : this.groups.admitRow(row, journal);
      const { states, latest } = this.laneOf(group, journal);
      let position = 0;
      for (let number = 0; number < units.length; number++) {
        const unit = units[number];
        block.begin(1);
        unit.readRow(row, block.inputs);
        block.times[0] = group.lastTime;
        this.definition.run(block, states[number], unit.modelFor(group));
        for (let output = 0; output < unit.outputNames.length; output++, position++) {
          latest[position] = block.outputs[output][0];
          setOwn<Cell>(result, outputNames[position], latest[position]);
        }
      }
    } catch (error) {
      throw locate(error, { step: this.scope.label });
    }
  }

  createShortcut(): NumberShortcut | undefined {
    const group = this.groups.find("");
    const inputs = this.units.flatMap((unit) => unit.inputs);
    const { time, groupBy } = this.scope.settings;
    const isOneToOne = inputs.length === 1 && inputs[0].kind === "number" && this.outputNames.length === 1;
    if (!group || !isOneToOne || !this.isInfallible || time !== undefined || groupBy.length > 0)
      return undefined;
    return new NumberShortcut(
      this.definition,
      group,
      this.laneOf(group, undefined),
      this.units[0].modelFor(group),
    );
  }

  present(_table: Table, outputs: Outputs): Outputs {
    return outputs;
  }

  presentRow(row: RawRow, journal: Journal | undefined): Row {
    const result: Row = {};
    this.runRow(row, result, journal);
    return result;
  }

  latest(find: (groups: Groups) => Group | undefined): [string, number][] {
    const lane = find(this.groups)?.lanes[this.laneNumber];
    return this.outputNames.map((name, position) => [name, lane?.latest[position] ?? Number.NaN]);
  }

  outline(warmUpOf: WarmUpOf): Outline {
    const learned = this.step.learns ? this.units : [];
    return {
      ...outlineStep(this.step, this.scope.settings, this.units, warmUpOf),
      learned: () => learned.flatMap((unit) => unit.learnedValues(this.groups)),
    };
  }

  save(): unknown {
    return {
      columns: this.columns,
      units: this.units.map((unit) => unit.save(this.groups)),
      groups: this.ownsGroups ? this.groups.save() : undefined,
      carried: this.groups.list().map((group) => {
        const { states, latest } = this.laneOf(group, undefined);
        return { states: states.map(saveState), latest };
      }),
    };
  }

  load(saved: { units?: unknown; groups?: unknown; carried?: unknown }): void {
    if (this.ownsGroups) this.groups.load(saved.groups);
    const savedUnits = readSaved(listOf(v.unknown(), this.units.length), saved.units, "units");
    for (const [number, unit] of this.units.entries()) unit.load(savedUnits[number], this.groups);
    this.finishSetUp();

    const groups = this.groups.list();
    const savedLane = v.strictObject({
      states: listOf(v.unknown(), this.units.length),
      latest: listOf(double, this.outputNames.length),
    });
    for (const [number, lane] of readSaved(
      listOf(savedLane, groups.length),
      saved.carried,
      "carried",
    ).entries()) {
      const { states, latest } = this.laneOf(groups[number], undefined);
      for (const [unit, state] of states.entries()) loadState(state, lane.states[unit], "carried");
      Object.assign(latest, lane.latest);
    }
  }

  private finishSetUp(): void {
    this.outputNames = this.units.flatMap((unit) => unit.outputNames);
    const repeated = firstRepeat(this.outputNames);
    if (repeated !== undefined) throw nameCollision(repeated);
    const { inputs } = this.units[0];
    const widest = this.units.reduce((most, unit) => Math.max(most, unit.outputNames.length), 0);
    this.block = new ReusableBlock(inputs.length, widest);
  }

  private scheduleFor(table: Table, journal: Journal | undefined, outer: Schedule | undefined): Schedule {
    return outer && !this.ownsGroups ? outer : this.groups.admit(table, journal);
  }

  private sampleOf(unit: Unit, table: Table, { times, codes }: Schedule, rows: Int32Array): Sample {
    const { target } = this.scope.settings;
    const whole = {
      length: table.length,
      inputs: unit.readColumns(table),
      target: this.definition.readsTarget && target !== undefined ? table.numbers(target) : EMPTY,
      times: times ?? EMPTY,
      groups: codes ?? new Int32Array(table.length),
    };
    return pickRows(whole, rows);
  }

  private runSchedule(table: Table, schedule: Schedule, journal: Journal | undefined): Outputs {
    const { groups, bounds } = schedule;
    return this.fillOutputs(table, schedule, journal, (unit, passage, lanes, number) => {
      for (let code = 0; code < groups.length; code++) {
        runBlocks(
          passage,
          bounds[code],
          bounds[code + 1],
          lanes[code].states[number],
          unit.modelFor(groups[code]),
        );
      }
    });
  }

  /** Makes the output columns, has `fill` write each unit's, and notes every group's last row. */
  private fillOutputs(
    table: Table,
    { groups, bounds, order, times }: Schedule,
    journal: Journal | undefined,
    fill: (unit: Unit, passage: Passage, lanes: readonly Lane[], number: number) => void,
  ): Outputs {
    const { definition, block } = this;
    const lanes = groups.map((group) => this.laneOf(group, journal));
    const columns: Float64Array[] = [];
    this.eachUnit((unit, number) => {
      const inputs = unit.readColumns(table);
      const outputs = unit.outputNames.map(() => new Float64Array(table.length));
      fill(
        unit,
        { definition, block, inputs, outputs, order, times: this.needsTime ? times : undefined },
        lanes,
        number,
      );
      for (const output of outputs) columns.push(output);
    });
    for (const [code, { latest }] of lanes.entries()) {
      const lastRow = order ? order[bounds[code + 1] - 1] : bounds[code + 1] - 1;
      for (let position = 0; position < columns.length; position++)
        latest[position] = columns[position][lastRow];
    }
    return new Map(this.outputNames.map((name, position) => [name, columns[position]]));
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

  /** A new lane needs no undo: its group is new as well, and is dropped whole. */
  private laneOf(group: Group, journal: Journal | undefined): Lane {
    const lane = group.lanes[this.laneNumber];
    if (lane === undefined) return this.addLane(group);
    if (journal) journal.record(checkpointState({ states: [...lane.states], latest: lane.latest }));
    return lane;
  }

  private addLane(group: Group): Lane {
    const states = this.units.map((unit) => this.definition.state?.(unit.modelFor(group)) ?? {});
    const latest: number[] = [];
    for (let position = 0; position < this.outputNames.length; position++) latest.push(Number.NaN);
    const lane = { states, latest };
    group.lanes[this.laneNumber] = lane;
    return lane;
  }
}
