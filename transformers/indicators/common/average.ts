import { type Block, type Kernel, RecordKernel } from "../../../src/authoring.js";

/**
 * A moving average. Its input may start with NaN, as an earlier stage's warm-up does, and then has no gaps.
 * It counts its own warm-up from the first value. `out` may be the input.
 */
export interface Average extends Kernel {
  run(block: Block, input: Float64Array, out?: Float64Array): Float64Array;
}

/** Each average smooths the one before it. */
export class AverageChain extends RecordKernel implements Average {
  protected readonly state: { stages: Average[] };

  constructor(...stages: Average[]) {
    super();
    this.state = { stages };
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const { stages } = this.state;
    for (let stage = 0; stage < stages.length; stage++)
      stages[stage].run(block, stage === 0 ? input : out, out);
    return out;
  }
}

/** Rounds a whole number's half, and takes the even neighbour on a tie. */
export function halfToEven(whole: number): number {
  const lower = Math.floor(whole / 2);
  return whole % 2 === 0 ? lower : lower + (lower % 2);
}
