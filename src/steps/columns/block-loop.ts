import type { Schedule } from "../../engine/groups.js";
import { renumberRow } from "../../errors.js";
import { BLOCK_ROWS, type Block, type ReusableBlock } from "../../kernels/block.js";
import { copyRange, gather } from "../../math/arrays.js";
import type { AnyState } from "../../state/carried.js";
import type { Model } from "./unit.js";

/** A step with thousands of outputs takes fewer rows at a time, so that its block stays within 8 MB. */
const MOST_BLOCK_CELLS = 2 ** 20;
/** A stretch gives each group about this many rows, which pays for the change of group. */
const STRETCH_ROWS_PER_GROUP = 512;
const FEWEST_STRETCH_ROWS = 2 ** 15;

/** Whole columns, and the order in which to take their rows. */
export interface BlockJob<Carried = AnyState, Context = Model> {
  readonly kernel: { run(block: Block, state: Carried, context: Context): void };
  readonly block: ReusableBlock;
  readonly inputs: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  /** Which of the block's outputs goes to each of `outputs`. */
  readonly positions: readonly number[];
  readonly times: Float64Array | undefined;
  readonly order: Int32Array | undefined;
}

/** Runs a feature over the positions `from..to` of the order, one block at a time. */
export function runBlocks<Carried, Context>(
  job: BlockJob<Carried, Context>,
  from: number,
  to: number,
  state: NoInfer<Carried>,
  model: NoInfer<Context>,
): void {
  const { kernel, block, inputs, outputs, positions, times, order } = job;
  const blockRows = Math.min(BLOCK_ROWS, Math.ceil(MOST_BLOCK_CELLS / block.outputs.length));
  for (let start = from; start < to; start += blockRows) {
    const count = Math.min(blockRows, to - start);
    block.begin(count);
    block.isComplete = true;
    for (let input = 0; input < inputs.length; input++) {
      if (!gather(inputs[input], order, start, count, block.inputs[input])) block.isComplete = false;
    }
    if (times) gather(times, order, start, count, block.times);
    try {
      kernel.run(block, state, model);
    } catch (error) {
      throw inInputRows(error, order, start);
    }
    for (let output = 0; output < outputs.length; output++)
      scatter(block.outputs[positions[output]], count, order, start, outputs[output]);
  }
}

/** A kernel names the row of its block; the caller needs the row of the input. */
export function inInputRows(error: unknown, order: Int32Array | undefined, start: number): Error {
  return renumberRow(error, (row) => (order ? order[start + row] : start + row));
}

/** Has `runGroup` work through every group's positions `from..to` of the order, in one or more parts. */
export function runGroups(
  { bounds, order }: Schedule,
  runGroup: (from: number, to: number, code: number) => void,
): void {
  const groupCount = bounds.length - 1;
  // In a panel sorted by date, neighbours share their memory. So all go through a stretch while it is in the cache.
  const stretch = Math.max(FEWEST_STRETCH_ROWS, STRETCH_ROWS_PER_GROUP * groupCount);
  const next = bounds.slice();
  for (let end = stretch; order && end < order.length; end += stretch) {
    for (let code = 0; code < groupCount; code++) {
      const from = next[code];
      let to = from;
      while (to < bounds[code + 1] && order[to] < end) to++;
      if (to > from) runGroup(from, to, code);
      next[code] = to;
    }
  }
  for (let code = 0; code < groupCount; code++)
    if (next[code] < bounds[code + 1]) runGroup(next[code], bounds[code + 1], code);
}

function scatter(
  source: Float64Array,
  count: number,
  order: Int32Array | undefined,
  from: number,
  target: Float64Array,
): void {
  if (order) for (let row = 0; row < count; row++) target[order[from + row]] = source[row];
  else copyRange(source, 0, count, target, from);
}
