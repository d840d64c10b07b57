import type { Training } from "../learning/training.js";
import { type BlockJob, runBlocks } from "./block-loop.js";
import type { ColumnSpec } from "./definition.js";
import { runOutOfFold } from "./out-of-fold.js";
import type { Unit } from "./unit.js";

/** The outputs of the rows that were learned from, for a feature that `readsTarget` or has `fitOutputs`. */
export function writeFitRows(spec: ColumnSpec, unit: Unit, training: Training, job: BlockJob): void {
  for (const output of job.outputs) output.fill(Number.NaN);
  for (const part of training.parts(job.inputs)) {
    const { sample, inputRows, group } = part;
    if (spec.definition.readsTarget) {
      runOutOfFold(spec, unit, part, job);
    } else if (group && !unit.hasOwnModel(group)) {
      runBlocks({ ...job, order: inputRows }, 0, inputRows.length, {}, unit.modelFor(undefined));
    } else {
      const columns = spec.definition.fitOutputs?.(sample, unit.modelFor(group)) ?? [];
      for (const [kept, output] of job.outputs.entries()) {
        for (const [position, value] of columns[job.positions[kept]].entries())
          output[inputRows[position]] = value;
      }
    }
  }
}
