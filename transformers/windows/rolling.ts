import * as v from "valibot";
import {
  checkFunctionNames,
  checkMinPeriods,
  defineFeature,
  duration,
  History,
  oneOrMore,
  option,
  RollingWindow,
} from "../../src/authoring.js";
import { operationName } from "../../src/math/operations.js";
import { shiftLabel } from "../common/shift.js";
import { FUNCTION_OPTIONS, rowsNeeded, writeFunction } from "./window-functions.js";
import { windowSize } from "./window-size.js";

interface Settings {
  readonly window: number | string;
  readonly minPeriods?: number;
}

function minPeriodsOf({ window, minPeriods }: Settings): number {
  return minPeriods ?? (typeof window === "number" ? window : 1);
}

/**
 * Each function writes an output of its own name. A window is the last `window` rows, this one included, or
 * a duration: the rows up to this one whose `time` lies in `(now - window, now]`. Days, weeks and months are
 * those of `timeZone`. A window's start never moves back, as it otherwise would at the end of a long month.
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
 *
 * const several = new Rolling({ time: "day", window: ["2d", "7d"], functions: ["sum"] });
 * several.fit(sales).column("sold__rolling_7d__sum"); // => [1, 11, 111]
 */
export class Rolling extends defineFeature({
  type: "Rolling",
  summary: "Statistics of a trailing window of rows or of time.",
  options: {
    window: oneOrMore(
      option.custom(
        "The length of the window. A duration needs `time`.",
        'a whole number of at least 1, or a duration such as "90m", "10d" or "3mo"',
        v.union([option.count(""), duration]),
      ),
    ),
    minPeriods: option.count(
      "The present values that a window needs. By default all its rows, or 1 for a duration.",
      {
        min: 0,
        optional: true,
      },
    ),
    shift: option.count("Ends a window of rows so many rows earlier.", { min: 0, optional: true }),
    ...FUNCTION_OPTIONS,
  },
  check: (options) =>
    (options.shift && typeof options.window === "string" ? '"shift" needs a window of rows.' : undefined) ??
    checkFunctionNames("functions", options.functions) ??
    checkMinPeriods(
      options,
      "minPeriods",
      typeof options.window === "number" ? options.window : Number.POSITIVE_INFINITY,
    ),
  name: (options) => `rolling_${options.window}${shiftLabel(options)}`,
  leastLag: ({ shift = 0 }) => shift,
  needsTime: ({ window }) => typeof window === "string",
  measuresTime: ({ window }) => typeof window === "string",
  isTimeWindow: ({ window }) => typeof window === "string",
  warmUp: (options) => rowsNeeded(options.functions, minPeriodsOf(options)) + (options.shift ?? 0),
  outputs: ({ options }) => options.functions.map(operationName),
  infallible: true,
  fixedState: true,
  state: ({ options: { window, minPeriods, shift }, clock }) => ({
    ...(shift ? { history: new History(shift) } : {}),
    window: new RollingWindow(windowSize(window, clock), minPeriods),
  }),
  run(block, { window, history }, { options }) {
    const { functions, quantile } = options;
    const minPeriods = minPeriodsOf(options);
    window.push(
      block,
      history?.push(block, block.inputs[0]).lag(block, options.shift ?? 0) ?? block.inputs[0],
    );
    for (let position = 0; position < functions.length; position++) {
      writeFunction(block, window, functions[position], minPeriods, quantile, block.outputs[position]);
    }
  },
}) {}
