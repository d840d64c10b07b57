// Finds the outputs that nothing returns or reads, so that steps can skip them.
import type { Operator } from "./operator.js";
import type { Outline } from "./outline.js";

/** Goes from the last step to the first, and tells each which columns are used after it. */
export function pruneSteps(root: Operator, { outputs }: Outline): void {
  const used = new Set([...outputs.map(({ name }) => name), ...root.placement.reserved]);
  for (const { step, steps, blueprint } of lastToFirst(root)) {
    // A step on whole tables may take any column along.
    if (blueprint.facts.holdsRows || (steps.length === 0 && blueprint.facts.needsTables)) return;
    for (const name of step.narrowTo((output) => used.has(output))) used.add(name);
  }
}

function lastToFirst(operator: Operator): Operator[] {
  return [operator, ...operator.steps.toReversed().flatMap(lastToFirst)];
}
