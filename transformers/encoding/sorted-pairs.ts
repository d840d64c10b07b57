import { pickRows, type Sample } from "../../src/authoring.js";
import { ascendingOrder } from "../../src/math/order.js";
import { requireCompleteRows } from "../common/fit-requirements.js";

/** The rows that have a value and a target, in the order of the values. Learning needs `fewest`. */
export function sortedRows(sample: Sample, fewest: number): Sample {
  const complete = requireCompleteRows(sample, fewest);
  return pickRows(complete, ascendingOrder(complete.inputs[0]));
}

export function sortedPairs(sample: Sample, fewest: number): { x: Float64Array; y: Float64Array } {
  const { inputs, target } = sortedRows(sample, fewest);
  return { x: inputs[0], y: target };
}
