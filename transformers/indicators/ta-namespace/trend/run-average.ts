import type { Block } from "../../../../src/authoring.js";
import type { Average } from "../../common/index.js";

/** The `run` of an indicator that is one average of its input. */
export function runAverage(block: Block, { average }: { average: Average }): void {
  average.run(block, block.inputs[0], block.outputs[0]);
}
