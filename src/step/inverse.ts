import { NopeekError } from "../errors.js";
import { Groups } from "../feature/groups.js";
import type { Outputs } from "../feature/runner.js";
import { missingColumn } from "../frame/patterns.js";
import type { Table } from "../frame/table.js";
import { ReusableBlock } from "../kernels/block.js";
import type { AnyState } from "../state/carried.js";
import { runBlocks } from "./block-loop.js";
import type { StepDefinition } from "./definition.js";
import type { Unit } from "./unit.js";

/** The state from which a group carries on; the caller takes back what is done to it. */
export type StateOf = (groupKey: string, unitNumber: number) => AnyState | undefined;

/** Turns outputs back into the columns that they came from, for every unit whose outputs the table has. */
export function invertUnits(
  definition: StepDefinition,
  units: readonly Unit[],
  groups: Groups,
  stateOf: StateOf,
  table: Table,
): Outputs {
  const { invert } = definition;
  if (!invert || units.some((unit) => unit.keptPositions.length < unit.outputCount)) throw noInverse();
  const { time } = groups.settings;
  const ordering = { ...groups.settings, time: time !== undefined && table.has(time) ? time : undefined };
  const schedule = new Groups(ordering).admit(table, undefined);

  const restored: Outputs = new Map();
  for (const [number, unit] of units.entries()) {
    const sources = findSources(unit, table, units.length === 1);
    if (!sources) continue;
    const outputs = unit.columns.map(() => new Float64Array(table.length));
    const passage = {
      kernel: { run: invert },
      block: new ReusableBlock(sources.length, outputs.length),
      inputs: sources.map((name) => table.numbers(name)),
      outputs,
      positions: outputs.map((_, position) => position),
      times: undefined,
      order: schedule.order,
    };
    for (const [code, group] of schedule.groups.entries()) {
      const model = unit.modelFor(group);
      const state = stateOf(group.key, number) ?? definition.state?.(model) ?? {};
      runBlocks(passage, schedule.bounds[code], schedule.bounds[code + 1], state, model);
    }
    for (const [position, column] of unit.columns.entries()) restored.set(column, outputs[position]);
  }
  if (restored.size === 0) throw missingColumn(units[0].outputNames[0], table.names);
  return restored;
}

/** A lone output may also come under its input's name, or as a bare array. */
function findSources(
  { outputNames, soleColumn }: Unit,
  table: Table,
  isOnlyUnit: boolean,
): readonly string[] | undefined {
  if (table.length === 0 || outputNames.some((name) => table.has(name))) return outputNames;
  if (outputNames.length > 1) return undefined;
  const stand = [soleColumn, isOnlyUnit ? "value" : undefined].find(
    (name) => name !== undefined && table.has(name),
  );
  return stand === undefined ? undefined : [stand];
}

export function noInverse(): NopeekError {
  return new NopeekError("INVALID_CALL", "this feature's outputs cannot be turned back into its inputs.");
}
