import { pickRows, type Sample } from "../../src/authoring.js";
import { ascendingOrder } from "../../src/math/order.js";
import { requireCompleteRows } from "../common/fit-requirements.js";

/** The values and targets of the rows that have both, in the order of the values. Learning needs `fewest`. */
export function sortedPairs(sample: Sample, fewest: number): { x: Float64Array; y: Float64Array } {
  const complete = requireCompleteRows(sample, fewest);
  const { inputs, target } = pickRows(complete, ascendingOrder(complete.inputs[0]));
  return { x: inputs[0], y: target };
}
