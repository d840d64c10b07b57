import { arrange, type Ordering } from "../../engine/arrangement.js";
import type { Outputs } from "../../engine/step.js";
import { missingColumn } from "../../frame/patterns.js";
import type { Table } from "../../frame/table.js";
import { ReusableBlock } from "../../kernels/block.js";
import type { AnyState } from "../../state/carried.js";
import { runBlocks } from "./block-loop.js";
import type { StepDefinition } from "./definition.js";
import type { Unit } from "./unit.js";

/** The state from which a group carries on; the caller takes back what is done to it. */
type StateOf = (groupKey: string, unitNumber: number) => AnyState | undefined;

/** Turns outputs back into the columns that they came from, for every unit whose outputs the table has. */
export function invertUnits(
  definition: StepDefinition,
  units: readonly Unit[],
  { time, groupBy }: Ordering,
  table: Table,
  stateOf: StateOf,
): Outputs | undefined {
  const { invert } = definition;
  if (!invert || units.some((unit) => unit.keptPositions.length < unit.outputCount)) return undefined;
  const { keys, bounds, order } = arrange(table, {
    groupBy,
    time: time !== undefined && table.has(time) ? time : undefined,
  });

  const restored: Outputs = new Map();
  for (const [number, unit] of units.entries()) {
    const sources = findSources(unit, table, units.length === 1);
    if (!sources) continue;
    const outputs = unit.columns.map(() => new Float64Array(table.length));
    const job = {
      kernel: { run: invert },
      block: new ReusableBlock(sources.length, outputs.length),
      inputs: sources.map((name) => table.numbers(name)),
      outputs,
      positions: outputs.map((_, position) => position),
      times: undefined,
      order,
    };
    for (const [code, key] of keys.entries()) {
      const model = unit.modelFor({ key });
      const state = stateOf(key, number) ?? definition.state?.(model) ?? {};
      runBlocks(job, bounds[code], bounds[code + 1], state, model);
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
