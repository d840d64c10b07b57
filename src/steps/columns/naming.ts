// Names a step's outputs.

import { isPattern, matches, NameSet } from "../../frame/patterns.js";
import type { StepOptions } from "../../options/settings.js";
import { Clock } from "../../time/clock.js";
import { listNames, snakeCase } from "../../wording.js";
import { readsEach, splitIntoUnits, wantedColumns } from "./binding.js";
import type { ColumnSpec, Fitted } from "./definition.js";

const MAIN_OUTPUT = "main";

type Named = Pick<ColumnSpec, "definition" | "options">;

export function outputSuffixes(
  { definition }: Named,
  fitted: Fitted<StepOptions, unknown>,
): readonly string[] {
  return definition.outputs?.(fitted) ?? [""];
}

/** The suffixes that the options alone imply. A `*` stands for what only data can determine. */
export function expectedSuffixes(step: Named, columns: readonly string[]): readonly string[] {
  if (step.definition.reads === "together" && columns.some(isPattern)) return ["*"];
  return outputSuffixes(step, {
    options: step.options,
    columns,
    categories: [],
    hasTime: false,
    clock: Clock.UTC,
    learned: undefined,
  });
}

export function findUnknownOutput(
  { options }: Pick<Named, "options">,
  suffixes: readonly string[],
): string | undefined {
  if (!options.outputs) return undefined;
  const known = suffixes.map((suffix) => suffix || MAIN_OUTPUT);
  const offered = new NameSet(known);
  const unknown = options.outputs.find((wanted) => !offered.matches(wanted));
  return unknown === undefined
    ? undefined
    : `there is no output "${unknown}". There are: ${listNames(known)}.`;
}

export function checkWantedOutputs(step: Named): string | undefined {
  if (!step.options.outputs) return undefined;
  return findUnknownOutput(step, expectedSuffixes(step, splitIntoUnits(step, wantedColumns(step))[0]));
}

/** Whether the option `outputs` keeps any of these. A feature may skip the work for those it drops. */
export function keepsAny({ outputs }: StepOptions, suffixes: readonly string[]): boolean {
  return outputs?.some((wanted) => suffixes.some((suffix) => matches(suffix || MAIN_OUTPUT, wanted))) ?? true;
}

/** The positions of the outputs that the option `outputs` keeps. */
export function keptPositions({ options }: Named, suffixes: readonly string[]): number[] {
  const positions = suffixes.map((_, position) => position);
  if (!options.outputs) return positions;
  const wanted = new Set(options.outputs);
  const isKept = (suffix: string): boolean =>
    isPattern(suffix) ? keepsAny(options, [suffix]) : wanted.has(suffix || MAIN_OUTPUT);
  return positions.filter((position) => isKept(suffixes[position]));
}

export function stepName({ definition, options }: Named): string {
  if (typeof options.name === "string") return options.name;
  return definition.name?.(options) ?? snakeCase(definition.type);
}

export function outputNames(step: Named, columns: readonly string[], suffixes: readonly string[]): string[] {
  if (step.definition.writesPerColumn) return suffixes.map((column) => `${column}__${stepName(step)}`);
  const stem = readsEach(step.definition) ? `${columns[0]}__${stepName(step)}` : stepName(step);
  return suffixes.map((suffix) => (suffix === "" || stem === "" ? stem + suffix : `${stem}__${suffix}`));
}
