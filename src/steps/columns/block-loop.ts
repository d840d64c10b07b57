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
/** Where groups have fewer rows than this on average, so many rows are gathered at once. */
const SHORT_GROUP_ROWS = 16;
const GATHERED_ROWS = 8000;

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
      // A kernel names the row of its block; the caller needs the row of the input.
      throw renumberRow(error, (row) => (order ? order[start + row] : start + row));
    }
    for (let output = 0; output < outputs.length; output++)
      scatter(block.outputs[positions[output]], count, order, start, outputs[output]);
  }
}

/** Works through the positions `from..to` of a job's order, which belong to the group with this code. */
type GroupRun = (job: BlockJob, from: number, to: number, code: number) => void;

/** Has `runGroup` work through every group's positions, in one or more parts. */
export function runGroups(job: BlockJob, { bounds }: Schedule, runGroup: GroupRun): void {
  const { order } = job;
  const groupCount = bounds.length - 1;
  if (order && order.length > GATHERED_ROWS && order.length < SHORT_GROUP_ROWS * groupCount) {
    runShortGroups(job, order, bounds, runGroup);
    return;
  }
  // In a panel sorted by date, neighbours share their memory. So all go through a stretch while it is in the cache.
  const stretch = Math.max(FEWEST_STRETCH_ROWS, STRETCH_ROWS_PER_GROUP * groupCount);
  const next = bounds.slice();
  for (let end = stretch; order && end < order.length; end += stretch) {
    for (let code = 0; code < groupCount; code++) {
      const from = next[code];
      let to = from;
      while (to < bounds[code + 1] && order[to] < end) to++;
      if (to > from) runGroup(job, from, to, code);
      next[code] = to;
    }
  }
  for (let code = 0; code < groupCount; code++)
    if (next[code] < bounds[code + 1]) runGroup(job, next[code], bounds[code + 1], code);
}

/** Gathers and scatters the rows of many groups at once. In one long loop, their cache misses overlap. */
function runShortGroups(job: BlockJob, order: Int32Array, bounds: Int32Array, runGroup: GroupRun): void {
  const buffer = (): Float64Array => new Float64Array(GATHERED_ROWS);
  const inputs = job.inputs.map(buffer);
  const outputs = job.outputs.map(buffer);
  const times = job.times && buffer();
  const gathered = { ...job, inputs, outputs, times, order: undefined };
  for (let start = 0, code = 0; start < order.length; start += GATHERED_ROWS) {
    const count = Math.min(GATHERED_ROWS, order.length - start);
    for (const [input, column] of job.inputs.entries()) gather(column, order, start, count, inputs[input]);
    if (job.times && times) gather(job.times, order, start, count, times);
    try {
      for (let from = 0; from < count; ) {
        while (bounds[code + 1] <= start + from) code++;
        const to = Math.min(count, bounds[code + 1] - start);
        runGroup(gathered, from, to, code);
        from = to;
      }
    } catch (error) {
      throw renumberRow(error, (row) => order[start + row]);
    }
    for (const [output, column] of job.outputs.entries())
      scatter(outputs[output], count, order, start, column);
  }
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
