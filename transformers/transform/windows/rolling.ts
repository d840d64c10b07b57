import * as v from "valibot";
import {
  type Block,
  checkFunctionNames,
  checkMinPeriods,
  defineFeature,
  fixedDuration,
  option,
  RollingWindow,
} from "../../../src/authoring.js";
import { operationName, type Reducer } from "../../../src/math/operations.js";
import { fixedMilliseconds } from "../../../src/time/duration.js";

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
};

type FunctionName = keyof typeof VALUES_NEEDED;

const FUNCTION_NAMES = Object.keys(VALUES_NEEDED).filter(
  (name): name is FunctionName => name in VALUES_NEEDED,
);

interface Settings {
  readonly window: number | string;
  readonly minPeriods?: number;
  readonly quantile: number;
}

function minPeriodsOf({ window, minPeriods }: Settings): number {
  return minPeriods ?? (typeof window === "number" ? window : 1);
}

function write(
  block: Block,
  window: RollingWindow,
  what: FunctionName | Reducer,
  settings: Settings,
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
      return window.quantile(settings.quantile, out);
    case "rank":
      return window.rank(out);
    case "count":
      return writeCount(block, window, minPeriodsOf(settings), out);
    case "sum":
      return writeSum(block, window, minPeriodsOf(settings), out);
    default:
      return window.apply(what, out);
  }
}

function writeCount(block: Block, window: RollingWindow, minPeriods: number, out: Float64Array): void {
  const rows = window.rows();
  window.count(out);
  for (let row = 0; row < block.length; row++) if (rows[row] < minPeriods) out[row] = Number.NaN;
}

/** Alone among the functions, a sum exists on no values at all, where `minPeriods` allows that. */
function writeSum(block: Block, window: RollingWindow, minPeriods: number, out: Float64Array): void {
  window.sum(out);
  if (minPeriods === 0) for (let row = 0; row < block.length; row++) if (Number.isNaN(out[row])) out[row] = 0;
}

/**
 * Each function writes an output of its own name. A window is the last `window` rows, this one included, or
 * a duration: the rows up to this one whose `time` lies in `(now - window, now]`.
 *
 * | function | value |
 * | --- | --- |
 * | `mean`, `sum`, `min`, `max`, `median` | as named |
 * | `var`, `std` | with the divisor n - 1 |
 * | `skew`, `kurt` | corrected for bias, as in pandas; NaN on a flat window |
 * | `quantile` | interpolated linearly, at the option `quantile` |
 * | `rank` | this row's rank from 1, ties averaged |
 * | `count` | n, the number of present values |
 * | your own | gets the present values, oldest first; its name names the output |
 *
 * Warm-up: `minPeriods` rows, and at least 2 for `var` and `std`, 3 for `skew` and 4 for `kurt`.
 *
 * Missing values: functions use the n present values, and are NaN while n is below `minPeriods`. `count` is
 * NaN only while the window has fewer rows than that. `rank` is NaN on a missing row.
 *
 * @example
 * const rolling = new Rolling({ window: 2, functions: ["mean", "max"] });
 * rolling.fit([1, 3, 2]).column("value__rolling_2__mean"); // => [NaN, 2, 2.5]
 *
 * const recent = new Rolling({ time: "day", window: "3d", functions: ["sum"] });
 * const sales = { day: ["2024-01-01", "2024-01-02", "2024-01-04"], sold: [1, 10, 100] };
 * recent.fit(sales).column("sold__rolling_3d__sum"); // => [1, 11, 110]
 */
export class Rolling extends defineFeature({
  type: "Rolling",
  summary: "Statistics of a trailing window of rows or of time.",
  options: {
    window: option.custom(
      "The length of the window. A duration needs `time`.",
      'a whole number of at least 1, or a duration in ms, s, m, h, d or w such as "10d"',
      v.union([option.count(""), fixedDuration]),
    ),
    minPeriods: option.count(
      "The present values that a window needs. By default all its rows, or 1 for a duration.",
      {
        min: 0,
        optional: true,
      },
    ),
    functions: option.list(option.choiceOrFunction("What to compute.", FUNCTION_NAMES), {
      default: ["mean", "std"],
    }),
    quantile: option.number("The share for the function `quantile`.", { min: 0, max: 1, default: 0.5 }),
  },
  check: (options) =>
    checkFunctionNames("functions", options.functions) ??
    checkMinPeriods(
      options,
      "minPeriods",
      typeof options.window === "number" ? options.window : Number.POSITIVE_INFINITY,
    ),
  name: ({ window }) => `rolling_${window}`,
  needsTime: ({ window }) => typeof window === "string",
  warmUp: (options) =>
    Math.max(
      minPeriodsOf(options),
      ...options.functions.map((what) => (typeof what === "string" ? VALUES_NEEDED[what] : 1)),
    ),
  outputs: ({ options }) => options.functions.map(operationName),
  infallible: true,
  state({ options: { window, minPeriods } }) {
    const size = typeof window === "number" ? window : { milliseconds: fixedMilliseconds(window) };
    return { window: new RollingWindow(size, minPeriods) };
  },
  run(block, { window }, { options }) {
    window.push(block, block.inputs[0]);
    for (let position = 0; position < options.functions.length; position++) {
      write(block, window, options.functions[position], options, block.outputs[position]);
    }
  },
}) {}
