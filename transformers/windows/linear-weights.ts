import { type Block, divide, type RollingWindow, type Weighting } from "../../src/authoring.js";
import { type Operation, toReducer } from "../../src/math/operations.js";

/** The weights 1, 2, 3, … from the oldest row, scaled to sum to 1 over the non-missing rows. */
export function linearWeighting(): Weighting {
  let ramp = new Float64Array(0);
  const weights = (length: number): Float64Array => {
    if (ramp.length < length) ramp = new Float64Array(2 * length).map((_, position) => position + 1);
    return ramp;
  };
  return { weights, normalize: true };
}

/** An operation over linearly weighted values. `sum` and `mean` cost O(1) a row. */
export function applyLinear(
  block: Block,
  window: RollingWindow,
  operation: Operation,
  weighting: Weighting,
  out?: Float64Array,
): Float64Array {
  if (operation === "sum") return window.linearMean(out);
  if (operation === "mean") return divide(block, window.linearMean(), window.count(), out);
  return window.reduce(toReducer(operation), weighting, out);
}
