// The list of functions that Rolling and Expanding share.
import {
  type Block,
  DISTINCT,
  option,
  type RollingWindow,
  writeFirst,
  writeLast,
} from "../../src/authoring.js";
import type { Reducer } from "../../src/math/operations.js";

/** The fewest values on which each function has a result. */
const VALUES_NEEDED = {
  mean: 1,
  sum: 1,
  min: 1,
  max: 1,
  median: 1,
  var: 2,
  std: 2,
  skew: 3,
  kurt: 4,
  quantile: 1,
  rank: 1,
  count: 1,
  first: 1,
  last: 1,
  distinct: 1,
};

export type FunctionName = keyof typeof VALUES_NEEDED;
export type WindowFunction = FunctionName | Reducer;

const FUNCTION_NAMES = Object.keys(VALUES_NEEDED).filter(
  (name): name is FunctionName => name in VALUES_NEEDED,
);

export const FUNCTION_OPTIONS = {
  functions: option.list(option.choiceOrFunction("What to compute.", FUNCTION_NAMES), {
    default: ["mean", "std"],
  }),
  quantile: option.number("The fraction for the function `quantile`.", { min: 0, max: 1, default: 0.5 }),
};

/** The rows after which every function has a result. */
export function rowsNeeded(functions: readonly WindowFunction[], minPeriods: number): number {
  if (functions.every((what) => what === "distinct")) return 1;
  return Math.max(
    minPeriods,
    ...functions.map((what) => (typeof what === "string" ? VALUES_NEEDED[what] : 1)),
  );
}

/** Writes one function of a window into which the block has been pushed. */
export function writeFunction(
  block: Block,
  window: RollingWindow,
  what: WindowFunction,
  minPeriods: number,
  quantile: number,
  out: Float64Array,
): unknown {
  switch (what) {
    case "var":
      return window.variance(1, out);
    case "std":
      return window.std(1, out);
    case "skew":
      return window.skewness(out);
    case "kurt":
      return window.kurtosis(out);
    case "quantile":
      return window.quantile(quantile, out);
    case "rank":
      return window.rank(out);
    case "count":
      return writeCount(block, window, minPeriods, out);
    case "distinct":
      return window.track(DISTINCT, 0, out);
    case "first":
      return writeFirst(window.view, out);
    case "last":
      return writeLast(window.view, out);
    case "sum":
      return writeSum(block, window, minPeriods, out);
    default:
      return window.apply(what, out);
  }
}

export function writeCount(block: Block, window: RollingWindow, minPeriods: number, out: Float64Array): void {
  window.count(out);
  if (minPeriods <= 1) return;
  const rows = window.rows();
  const fewest = block.isTick ? minPeriods + 1 : minPeriods;
  for (let row = 0; row < block.length; row++) if (rows[row] < fewest) out[row] = Number.NaN;
}

/** Alone among the functions, a sum exists on no values at all, where `minPeriods` allows that. */
function writeSum(block: Block, window: RollingWindow, minPeriods: number, out: Float64Array): void {
  window.sum(out);
  if (minPeriods === 0) for (let row = 0; row < block.length; row++) if (Number.isNaN(out[row])) out[row] = 0;
}
