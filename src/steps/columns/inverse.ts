import { arrange, type Ordering } from "../../engine/arrangement.js";
import type { Outputs } from "../../engine/step.js";
import { missingColumn } from "../../frame/patterns.js";
import type { Table } from "../../frame/table.js";
import { ReusableBlock } from "../../kernels/block.js";
import type { AnyState } from "../../state/carried.js";
import { runBlocks } from "./block-loop.js";
import type { StepDefinition } from "./definition.js";
import type { Unit } from "./unit.js";

/** The state from which a group continues; the caller takes back what is done to it. */
type StateOf = (groupKey: string, unitNumber: number) => AnyState | undefined;

/** Turns outputs back into the columns that they came from, for every unit whose outputs the table has. */
export function invertUnits(
  definition: StepDefinition,
  units: readonly Unit[],
  { time, groupBy, clock }: Ordering,
  table: Table,
  stateOf: StateOf,
): Outputs | undefined {
  const { invert, invertsFrom } = definition;
  const keepsEnough = ({ keptSuffixes, outputCount }: Unit): boolean =>
    invertsFrom === undefined ? keptSuffixes.length === outputCount : keptSuffixes.includes(invertsFrom);
  if (!invert || !units.every(keepsEnough)) return undefined;
  const needsTime = units.some(({ spec }) => definition.needsTime?.(spec.options));
  const { keys, bounds, order, times } = arrange(table, {
    groupBy,
    clock,
    time: time !== undefined && (needsTime || table.has(time)) ? time : undefined,
  });

  const restored: Outputs = new Map();
  for (const [number, unit] of units.entries()) {
    const sources = readOutputs(unit, invertsFrom, table, units.length === 1);
    if (!sources) continue;
    const outputs = unit.columns.map(() => new Float64Array(table.length));
    const job = {
      kernel: { run: invert },
      block: new ReusableBlock(sources.length, outputs.length),
      inputs: sources,
      outputs,
      positions: outputs.map((_, position) => position),
      times: needsTime ? times : undefined,
      order,
    };
    for (const [code, key] of keys.entries()) {
      const model = unit.modelFor({ key });
      const state = stateOf(key, number) ?? definition.state?.(model) ?? {};
      runBlocks(job, bounds[code], bounds[code + 1], state, model);
    }
    for (const [position, column] of unit.columns.entries()) restored.set(column, outputs[position]);
  }
  if (restored.size === 0) throw missingColumn(neededOutputs(units[0], invertsFrom)[0], table.names);
  return restored;
}

function neededOutputs(
  { outputNames, keptSuffixes }: Unit,
  invertsFrom: string | undefined,
): readonly string[] {
  return invertsFrom === undefined ? outputNames : [outputNames[keptSuffixes.indexOf(invertsFrom)]];
}

/** A column for each output that `run` writes. A lone needed one may also come under its input's name, or as a bare array. */
function readOutputs(
  unit: Unit,
  invertsFrom: string | undefined,
  table: Table,
  isOnlyUnit: boolean,
): Float64Array[] | undefined {
  const needed = neededOutputs(unit, invertsFrom);
  const isNamed = table.length === 0 || needed.some((name) => table.has(name));
  const standIns = isNamed || needed.length > 1 ? [] : [unit.soleColumn, isOnlyUnit ? "value" : undefined];
  const standIn = standIns.find((name) => name !== undefined && table.has(name));
  if (!isNamed && standIn === undefined) return undefined;
  const columns = new Array<Float64Array>(unit.outputCount).fill(
    new Float64Array(table.length).fill(Number.NaN),
  );
  for (const [kept, name] of unit.outputNames.entries()) {
    if (needed.includes(name)) columns[unit.keptPositions[kept]] = table.numbers(standIn ?? name);
    else if (table.has(name)) columns[unit.keptPositions[kept]] = table.numbers(name);
  }
  return columns;
}
