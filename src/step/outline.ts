import {
  type Blueprint,
  distinctInputs,
  type Outline,
  orderingInputs,
  type WarmUpOf,
} from "../feature/runner.js";
import type { Settings } from "../options/settings.js";
import {
  expectedEndings,
  keptPositions,
  outputNames,
  type Step,
  splitIntoUnits,
  unitInputs,
  wantedColumns,
} from "./binding.js";
import type { Input } from "./definition.js";

interface UnitNames {
  readonly inputs: readonly Input[];
  readonly outputNames: readonly string[];
}

export function outlineStep(
  blueprint: Blueprint,
  settings: Settings,
  units: readonly UnitNames[],
  ownWarmUp: number,
  warmUpOf: WarmUpOf,
): Outline {
  const outputs = units.flatMap(({ inputs, outputNames }) => {
    const inputsReady = inputs.reduce((latest, { name }) => Math.max(latest, warmUpOf(name)), 1);
    return outputNames.map((name) => ({ name, warmUp: inputsReady + ownWarmUp - 1 }));
  });
  const inputs = distinctInputs([...orderingInputs(settings), ...units.flatMap((unit) => unit.inputs)]);
  return { blueprint, settings, inputs, outputs, dropped: [], steps: [], learned: () => [] };
}

/** The names that the options alone imply. */
export function expectedUnits(step: Step): UnitNames[] {
  return splitIntoUnits(step, wantedColumns(step)).map((columns) => {
    const all = expectedEndings(step, columns);
    const endings = keptPositions(step, all).map((position) => all[position]);
    return { inputs: unitInputs(step, columns), outputNames: outputNames(step, columns, endings) };
  });
}
