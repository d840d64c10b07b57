// Rules across options that many features share. Each says what is wrong, if anything.
import { operationName, type Reducer } from "../math/operations.js";
import { firstRepeat } from "../records.js";

export function checkMinPeriods<Name extends string>(
  options: { readonly [name in Name]?: number },
  name: Name,
  rows: number,
): string | undefined {
  const minPeriods: number | undefined = options[name];
  if (minPeriods === undefined || minPeriods <= rows) return undefined;
  return `the option "${name}" is ${minPeriods}, but its window has only ${rows} rows.`;
}

/** Functions in a list give their names to outputs. */
export function checkFunctionNames(
  name: string,
  operations: readonly (string | Reducer)[],
): string | undefined {
  const names = operations.map(operationName);
  if (names.includes("")) {
    return `a function in "${name}" needs a name for its output. Declare it first: const spread = (values) => ….`;
  }
  const repeated = firstRepeat(names);
  return repeated === undefined ? undefined : `two entries of "${name}" are called "${repeated}".`;
}
