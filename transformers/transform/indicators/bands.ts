import { type Block, combine } from "../../../src/authoring.js";

export const BAND_OUTPUTS = ["upper", "lower"];

export function writeBands(
  block: Block,
  middle: Float64Array,
  multiplier: number,
  width: Float64Array,
): void {
  combine(block, 1, middle, multiplier, width, block.outputs[0]);
  combine(block, 1, middle, -multiplier, width, block.outputs[1]);
}
