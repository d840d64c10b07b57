import { cannotLearn } from "../../../src/authoring.js";
import { mean, presentValues, variance } from "../../../src/math/statistics.js";

/** The present values of a column, of which there must be one. */
export function requireValues(column: Float64Array): Float64Array {
  const values = presentValues(column);
  if (values.length > 0) return values;
  throw cannotLearn(
    "no fit row has a value to learn from. If an earlier step is still warming up, fit on more rows.",
  );
}

/** The mean, and the standard deviation with the divisor n. One of 0 counts as 1, so that it can divide. */
export function learnStandardScale(values: Float64Array): { mean: number; std: number } {
  return { mean: mean(values), std: Math.sqrt(variance(values, 0)) || 1 };
}
