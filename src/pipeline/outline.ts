import {
  type Blueprint,
  distinctInputs,
  type Outline,
  orderingInputs,
  type WarmUpOf,
} from "../feature/runner.js";
import { mayOverlap } from "../frame/patterns.js";
import type { Settings } from "../options/settings.js";

/** Joins the outlines of a pipeline's steps. Warm-ups add up only along columns that feed each other. */
export function outlinePipeline(
  blueprint: Blueprint,
  settings: Settings,
  outliners: readonly ((warmUpOf: WarmUpOf) => Outline)[],
  outerWarmUpOf: WarmUpOf,
  keeps: (name: string) => boolean,
  isFitted: boolean,
): Outline {
  const written = new Map<string, number>();
  const inputs = orderingInputs(settings);
  let replacesTable = false;

  // Before a fit both sides may be patterns, and every column that could be meant counts.
  const sourcesOf = (column: string): number[] => {
    const exact = written.get(column);
    if (isFitted) return exact === undefined ? [] : [exact];
    return [...written].filter(([name]) => mayOverlap(name, column)).map(([, warmUp]) => warmUp);
  };
  const warmUpOf: WarmUpOf = (column) =>
    sourcesOf(column).reduce((a, b) => Math.max(a, b), outerWarmUpOf(column));

  const steps = outliners.map((outlineOf) => {
    const step = outlineOf(warmUpOf);
    for (const input of step.inputs)
      if (!replacesTable && sourcesOf(input.name).length === 0) inputs.push(input);
    replacesTable ||= step.replacesTable ?? false;
    if (step.replacesTable) written.clear();
    for (const { name, warmUp } of step.outputs) written.set(name, warmUp);
    return step;
  });
  const dropped = steps.flatMap((step) => step.dropped);
  const isDropped = new Set(dropped);
  const surviving = steps.slice(
    Math.max(
      0,
      steps.findLastIndex((step) => step.replacesTable),
    ),
  );
  const outputs = surviving
    .flatMap((step) => step.outputs)
    .filter(({ name }) => keeps(name) && !isDropped.has(name));
  return {
    blueprint,
    settings,
    inputs: distinctInputs(inputs),
    outputs,
    dropped,
    replacesTable,
    steps,
    learned: () => [],
  };
}
