import { isPattern } from "../frame/patterns.js";
import {
  outputEndings,
  outputNames,
  type Step,
  splitIntoUnits,
  unitInputs,
  wantedColumns,
} from "./binding.js";
import type { Input } from "./definition.js";
import { type Blueprint, distinctInputs, type Outline, orderingInputs, type WarmUpOf } from "./runner.js";
import type { Settings } from "./settings.js";

interface UnitNames {
  readonly inputs: readonly Input[];
  readonly outputNames: readonly string[];
}

export function outlineStep(
  step: Step & Blueprint,
  settings: Settings,
  units: readonly UnitNames[],
  warmUpOf: WarmUpOf,
): Outline {
  const ownWarmUp = step.definition.warmUp?.(step.options) ?? 1;
  const outputs = units.flatMap(({ inputs, outputNames }) => {
    const inputsReady = inputs.reduce((latest, { name }) => Math.max(latest, warmUpOf(name)), 1);
    return outputNames.map((name) => ({ name, warmUp: inputsReady + ownWarmUp - 1 }));
  });
  const inputs = distinctInputs([...orderingInputs(settings), ...units.flatMap((unit) => unit.inputs)]);
  return { blueprint: step, settings, inputs, outputs, steps: [], learned: () => [] };
}

/** The names that the options alone imply. */
export function expectedUnits(step: Step): UnitNames[] {
  return splitIntoUnits(step, wantedColumns(step)).map((columns) => {
    const isOpen = step.definition.reads === "together" && columns.some(isPattern);
    const endings = isOpen ? ["*"] : outputEndings(step, columns, [], undefined);
    return { inputs: unitInputs(step, columns), outputNames: outputNames(step, columns, endings) };
  });
}
