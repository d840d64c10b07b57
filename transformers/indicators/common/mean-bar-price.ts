import type { Block } from "../../../src/authoring.js";

/** `(O + H + L + C) / 4`, of a block whose first inputs are these four. */
export function meanBarPrice(block: Block, out = block.scratch()): Float64Array {
  const [open, high, low, close] = block.inputs;
  for (let row = 0; row < block.length; row++) {
    out[row] = (open[row] + close[row] + (high[row] + low[row])) / 4;
  }
  return out;
}
