import { NopeekError } from "../errors.js";
import { show } from "../wording.js";
import { maximum, mean, median, minimum, sum, variance } from "./statistics.js";

/** A user's own operation. It gets its own copy of the non-missing values, oldest first. */
export type Reducer = (values: Float64Array) => number;

export const OPERATION_NAMES = ["mean", "sum", "min", "max", "median", "std"] as const;
type OperationName = (typeof OPERATION_NAMES)[number];
export type Operation = OperationName | Reducer;

const REDUCERS = { mean, sum, min: minimum, max: maximum, median };

/** The function that carries out an operation. `std` divides by the count less `ddof`. */
export function toReducer(operation: Operation, ddof = 0): Reducer {
  if (operation === "std") return (values) => Math.sqrt(variance(values, ddof));
  if (typeof operation === "string") return REDUCERS[operation];
  return (values) => requireNumber(operation(values.slice()), operation.name);
}

export function requireNumber(result: unknown, functionName: string): number {
  if (typeof result === "number") return result;
  const reason = `the function "${functionName}" returned ${show(result)}. Return a number, or NaN for no value.`;
  throw new NopeekError("USER_CODE", reason);
}

/** What an operation is called in the name of an output. */
export function operationName(operation: string | Reducer): string {
  return typeof operation === "string" ? operation : operation.name;
}
