import { labelsOf } from "../../engine/arrangement.js";
import { Carried } from "../../engine/carried.js";
import type { Group } from "../../engine/groups.js";
import type { KeyFilter } from "../../engine/partition.js";
import type { RowPlan } from "../../engine/row-plan.js";
import type {
  Batch,
  Declaration,
  IsUsed,
  LearnedValues,
  Lineage,
  Outputs,
  Scope,
  Writes,
} from "../../engine/step.js";
import { namingGroup } from "../../errors.js";
import type { Table } from "../../frame/table.js";
import { ReusableBlock } from "../../kernels/block.js";
import type { Journal } from "../../state/journal.js";
import type { GroupStates } from "../../state/state-store.js";
import { BaseStep } from "../base-step.js";
import type { Training } from "../learning/training.js";
import { type BlockJob, runBlocks, runGroups } from "./block-loop.js";
import type { ColumnSpec } from "./definition.js";
import { writeFitRows } from "./fit-rows.js";
import { invertUnits } from "./inverse.js";
import { LabelCodes, LabelledState } from "./label-codes.js";
import { SortedRows } from "./sorted-rows.js";
import type { Unit } from "./unit.js";
import { planUnit } from "./unit-task.js";

const NO_STATE = {};
const STATELESS: GroupStates = { of: () => NO_STATE };

/** Writes a unit's outputs. */
type Fill = (unit: Unit, job: BlockJob, states: GroupStates) => void;

export type DeclaredUnit = Pick<Unit, "spec" | "columns" | "inputs" | "outputNames" | "keptSuffixes">;

export function declareUnits(units: readonly DeclaredUnit[]): Declaration {
  return {
    reads: units.flatMap(({ inputs }) => inputs),
    writes: units.flatMap(writesOf),
    drops: [],
    handsOn: [],
  };
}

function writesOf({
  spec: { definition, options },
  columns,
  inputs,
  outputNames,
  keptSuffixes,
}: DeclaredUnit): Writes | Writes[] {
  const lineages = definition.lineages?.({ options, columns });
  if (lineages)
    return keptSuffixes.flatMap((suffix, position) => named(outputNames[position], lineages.get(suffix)));
  const warmUp = definition.warmUp?.(options) ?? 1;
  // A window of time may never hold as many rows as it needs.
  const isCounted =
    (definition.countsWarmUp ?? !definition.isReady) && !(warmUp > 1 && definition.needsTime?.(options));
  const start = isCounted ? "afterWarmUp" : "unknown";
  const leastLag: Writes["leastLag"] = (output, input) =>
    definition.leastLag?.(options, keptSuffixes[outputNames.indexOf(output)], input) ?? 0;
  return { names: outputNames, from: inputs.map(({ name }) => name), warmUp, start, leastLag };
}

function named(name: string, lineage: Lineage | undefined): Writes[] {
  return lineage ? [{ ...lineage, names: [name] }] : [];
}

/** Runs a definition's kernel on each of its units, group by group. */
export class ColumnStep extends BaseStep {
  readonly carried: Carried;
  override readonly isInfallible: boolean;
  private readonly states: readonly GroupStates[];
  private readonly block: ReusableBlock;

  constructor(
    private readonly spec: ColumnSpec,
    private readonly scope: Scope,
    private readonly units: readonly Unit[],
  ) {
    super();
    this.states = units.map((unit) => this.createStates(unit));
    this.carried = new Carried(
      scope.partition,
      units.flatMap((unit) => unit.outputNames),
      units.map((unit, number) => this.savedStates(unit, this.states[number])),
    );
    const { inputs } = units[0];
    const parsesCells = inputs.some(({ kind, choices }) => kind === "time" || choices);
    this.isInfallible = spec.definition.infallible === true && !spec.callsUserCode && !parsesCells;
    this.block = new ReusableBlock(
      inputs.length,
      units.reduce((most, unit) => Math.max(most, unit.outputCount), 0),
    );
  }

  declare(): Declaration {
    return declareUnits(this.units);
  }

  override learned(): LearnedValues[] {
    return this.spec.learns ? this.units.flatMap((unit) => unit.learnedValues()) : [];
  }

  run(batch: Batch): Table {
    const { definition } = this.spec;
    // What carries nothing and learns nothing by group has no use for the rows' groups or order.
    const isUngrouped =
      !definition.state &&
      !(definition.needsTime && batch.schedule.times) &&
      !this.units.some((unit) => unit.learnedPerGroup);
    if (isUngrouped)
      return this.writeOutputs(batch, (unit, job) =>
        runBlocks({ ...job, order: undefined }, 0, batch.table.length, NO_STATE, unit.modelFor(undefined)),
      );
    const sorted = SortedRows.of(batch.schedule);
    const schedule = sorted?.schedule ?? batch.schedule;
    const { groups } = schedule;
    const fill: Fill = (unit, job, states) =>
      runGroups(schedule, (from, to, code) => {
        try {
          runBlocks(job, from, to, states.of(groups[code]), unit.modelFor(groups[code]));
        } catch (error) {
          throw namingGroup(error, labelsOf(groups[code].key, this.scope.settings));
        }
      });
    return this.writeOutputs(batch, fill, sorted);
  }

  /** `run` for the rows that were learned from, which some features give other outputs. */
  runFitRows(batch: Batch, training: Training | undefined): Table {
    const { spec } = this;
    if (!training || !(spec.definition.readsTarget || spec.definition.fitOutputs)) return this.run(batch);
    return this.writeOutputs(batch, (unit, job) => writeFitRows(unit.spec, unit, training, job));
  }

  override narrowTo(isUsed: IsUsed): string[] {
    for (const unit of this.units) unit.narrowTo(isUsed);
    return this.units.flatMap(({ inputs, isSkipped }) => (isSkipped ? [] : inputs.map(({ name }) => name)));
  }

  override planRow(plan: RowPlan): void {
    for (const [number, unit] of this.units.entries())
      planUnit(plan, this.spec.definition, unit, this.states[number], this.scope.partition);
  }

  override invert(table: Table, journal: Journal): Outputs | undefined {
    const { partition, settings } = this.scope;
    return invertUnits(
      this.spec.definition,
      this.units,
      settings,
      table,
      (key, number) => partition.find(key) && this.states[number].of(partition.open(key, journal)),
    );
  }

  override isReady(group: Group): boolean {
    return this.units.every(
      ({ spec: { definition, options }, isSkipped }, number) =>
        isSkipped ||
        (group.rows >= (definition.warmUp?.(options) ?? 1) &&
          (definition.isReady?.(this.states[number].of(group), options) ?? true)),
    );
  }

  override valuesAt(group: Group, time: number): [string, number][] {
    const { block } = this;
    return this.units.flatMap((unit, number) => {
      const { definition, options } = unit.spec;
      const windows = [...unit.keptSuffixes.keys()].filter((kept) =>
        definition.isTimeWindow?.(options, unit.keptSuffixes[kept]),
      );
      if (windows.length === 0) return [];
      block.begin(1);
      block.isTick = true;
      for (const input of block.inputs) input[0] = Number.NaN;
      block.times[0] = time;
      definition.run(block, this.states[number].of(group), unit.modelFor(group));
      return windows.map((kept): [string, number] => [
        unit.outputNames[kept],
        block.outputs[unit.keptPositions[kept]][0],
      ]);
    });
  }

  override returned(): readonly string[] {
    return this.carried.outputNames;
  }

  save(keys: KeyFilter): object {
    return {
      // Every period of a list reads the same columns.
      columns: this.units.filter(({ spec }) => spec === this.units[0].spec).flatMap((unit) => unit.columns),
      units: this.units.map((unit) => unit.save(keys)),
    };
  }

  private createStates(unit: Unit): GroupStates {
    const { state, fixedState } = this.spec.definition;
    if (!state) return STATELESS;
    const { store } = this.scope.partition;
    // What a group learned may shape its state, and a user's function may look at another group in mid-block.
    return fixedState && !unit.learnedPerGroup && !this.spec.callsUserCode
      ? store.addFixedState(() => state(unit.modelFor(undefined)))
      : store.addOpenState((group) => state(unit.modelFor(group)));
  }

  /** A unit that tells texts apart holds codes for them, and saves the texts. */
  private savedStates(unit: Unit, states: GroupStates): GroupStates {
    if (!this.spec.definition.comparesOnly || unit.inputs[0].kind !== "category") return states;
    const codes = new LabelCodes((visit) => {
      for (const group of this.scope.partition.withRetired()) visit(states.of(group));
    });
    unit.labelCodes = codes;
    return { of: (group) => new LabelledState(states.of(group), codes) };
  }

  /** Makes the output columns, and has `fill` write each unit's. */
  private writeOutputs({ table, schedule, call }: Batch, fill: Fill, sorted?: SortedRows): Table {
    const { definition } = this.spec;
    const { block } = this;
    const { order } = schedule;
    const times = definition.needsTime && schedule.times;
    const written = this.units.flatMap((unit, number) =>
      unit.namingItsColumn(() => {
        const inputs = unit.readColumns(table);
        const outputs = unit.usedNames.map((name) => call.columnFor(name, table.length));
        const positions = unit.usedPositions;
        const job = { kernel: definition, block, order, times, inputs, outputs, positions };
        if (unit.isSkipped) return [];
        if (sorted) sorted.run(job, (own) => fill(unit, own, this.states[number]));
        else fill(unit, job, this.states[number]);
        return unit.usedNames.map((name, position) => [name, outputs[position]] as const);
      }),
    );
    const byName = new Map(written);
    const { outputNames } = this.carried;
    const columns = outputNames.map((name) => byName.get(name) ?? call.blankColumn(table.length));
    this.carried.keepLatest(sorted?.schedule ?? schedule, columns);
    sorted?.restore(byName.values());
    return table.extend(new Map(outputNames.map((name, position) => [name, columns[position]])));
  }
}
