import { checkFunctionNames, defineFeature, option, RollingWindow } from "../../src/authoring.js";
import { operationName } from "../../src/math/operations.js";
import {
  SHIFT_FACTS,
  SHIFT_OPTIONS,
  shiftLabel,
  shiftOutput,
  shiftRows,
  shiftState,
} from "../common/shift.js";
import { isRunning, RunningStatistics } from "./running-statistics.js";
import { FUNCTION_OPTIONS, rowsNeeded, type WindowFunction, writeFunction } from "./window-functions.js";

/** Whether a function is 0, and not missing, before a shift has brought any row. */
function startsAtZero(what: WindowFunction, minPeriods: number): boolean {
  if (what === "distinct") return true;
  return what === "count" ? minPeriods <= 1 : what === "sum" && minPeriods === 0;
}

/**
 * The functions of [Rolling](Rolling.md), over all rows so far. Each writes an output of its own name.
 *
 * `median`, `quantile`, `rank`, `first`, `last`, `distinct` and a function of your own keep every value, so with one
 * of them the state grows with the rows. They cost at most O(log n) a row, but your own gets all n values on every
 * row. The other functions need constant state and time.
 *
 * Warm-up: `minPeriods` rows, and at least 2 for `var` and `std`, 3 for `skew` and 4 for `kurt`; plus `shift`.
 *
 * Missing values: functions use the n non-missing values, and are NaN while n is below `minPeriods`. `count` is
 * NaN only while there are fewer rows than that, and `distinct` never is. `rank` is NaN on a missing row.
 *
 * @example
 * const soFar = new Expanding({ functions: ["mean", "median"] }).fit([1, 3, NaN, 11]);
 * soFar.column("value__expanding__mean"); // => [1, 2, 2, 5]
 * soFar.column("value__expanding__median"); // => [1, 2, 2, 3]
 */
export class Expanding extends defineFeature({
  type: "Expanding",
  summary: "Statistics of all rows so far.",
  options: {
    minPeriods: option.count("The non-missing values that a result needs.", { min: 0, default: 1 }),
    ...FUNCTION_OPTIONS,
    ...SHIFT_OPTIONS,
  },
  check: ({ functions }) => checkFunctionNames("functions", functions),
  name: (options) => `expanding${shiftLabel(options)}`,
  ...SHIFT_FACTS,
  warmUp: (options) =>
    options.functions.every((what) => startsAtZero(what, options.minPeriods))
      ? 1
      : rowsNeeded(options.functions, options.minPeriods) + shiftRows(options),
  outputs: ({ options }) => options.functions.map(operationName),
  stateGrows: ({ functions }) => !functions.every(isRunning),
  infallible: true,
  fixedState: true,
  state: ({ options: { functions, minPeriods, shift }, clock }) => ({
    ...shiftState({ shift }, clock, functions.length),
    ...(functions.some(isRunning) && { running: new RunningStatistics(minPeriods) }),
    ...(!functions.every(isRunning) && { window: new RollingWindow(Number.POSITIVE_INFINITY, minPeriods) }),
  }),
  run(block, { running, window, delays }, { options: { functions, minPeriods, quantile } }) {
    running?.push(block, block.inputs[0]);
    window?.push(block, block.inputs[0]);
    for (let position = 0; position < functions.length; position++) {
      const what = functions[position];
      const out = block.outputs[position];
      if (isRunning(what)) running?.write(block, what, out);
      else if (window) writeFunction(block, window, what, minPeriods, quantile, out);
      shiftOutput(block, delays, position, startsAtZero(what, minPeriods) ? 0 : Number.NaN);
    }
  },
}) {}
