import type { Group, Schedule } from "../../engine/groups.js";
import { type Block, ReusableBlock } from "../../kernels/block.js";
import { runBlocks } from "../columns/block-loop.js";

/** Lets a row step work along each group in blocks, as a column step does. It fills the columns in `outputs`. */
export function runByGroup(
  { groups, bounds, order, times }: Schedule,
  inputs: readonly Float64Array[],
  outputs: readonly Float64Array[],
  run: (block: Block, group: Group) => void,
): void {
  const block = new ReusableBlock(inputs.length, outputs.length);
  const positions = outputs.map((_, position) => position);
  const job = { kernel: { run }, block, inputs, outputs, positions, times, order };
  for (const [code, group] of groups.entries())
    runBlocks(job, bounds[code], bounds[code + 1], group, undefined);
}
