import type { Step } from "./binding.js";
import type { Passage } from "./block-loop.js";
import { runOutOfFold } from "./out-of-fold.js";
import type { Training } from "./training.js";
import type { Unit } from "./unit.js";

/** Whether the fit rows get other outputs than `run` would give them. */
export function treatsFitRowsApart({ definition }: Step): boolean {
  return definition.readsTarget || definition.fitOutputs !== undefined;
}

export function writeFitRows(step: Step, unit: Unit, training: Training, passage: Passage): void {
  for (const output of passage.outputs) output.fill(Number.NaN);
  for (const share of training.shares(passage.inputs)) {
    const { sample, inputRows, group } = share;
    if (step.definition.readsTarget) {
      runOutOfFold(step, unit, share, passage);
    } else if (!group || unit.hasOwnModel(group)) {
      const columns = step.definition.fitOutputs?.(sample, unit.modelFor(group)) ?? [];
      for (const [kept, output] of passage.outputs.entries()) {
        for (const [position, value] of columns[passage.positions[kept]].entries())
          output[inputRows[position]] = value;
      }
    }
  }
}
