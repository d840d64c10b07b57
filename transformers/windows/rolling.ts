import {
  checkFunctionNames,
  checkMinPeriods,
  defineFeature,
  oneOrMore,
  option,
} from "../../src/authoring.js";
import { operationName } from "../../src/math/operations.js";
import { rowsOrDuration, shiftOption } from "../common/shift.js";
import { checkPlacement, isTimed, leastLagOf, nameOf, warmUpOf } from "./rolling-options.js";
import { planRolling } from "./rolling-plan.js";
import { FUNCTION_OPTIONS } from "./window-functions.js";

/**
 * Each function writes an output of its own name. A window is the last `window` rows, this one included, or
 * a duration: the rows up to this one whose `time` lies in `(now - window, now]`. Days, weeks and months are
 * those of `timeZone`. A window's start never moves back, as it otherwise would at the end of a long month.
 *
 * `shift` ends the window earlier: by rows for a window of rows, and by a duration for one of time, or where `every`
 * is a duration. With `every`, the window takes every k-th row, or the rows at exactly `now - shift - i * every` for i
 * from 0 to `window - 1`; an absent row is a missing value. `includeCurrent: false` leaves this row out and keeps
 * earlier rows of the same time; for a window of rows, that is a shift of 1.
 *
 * | function | value |
 * | --- | --- |
 * | `mean`, `sum`, `min`, `max`, `median` | as named |
 * | `var`, `std` | with the divisor n - 1 |
 * | `skew`, `kurt` | corrected for bias, as in pandas; NaN on a flat window |
 * | `quantile` | interpolated linearly, at the option `quantile` |
 * | `rank` | the rank of the window's last row from 1, ties averaged |
 * | `count` | n, the number of non-missing values |
 * | `distinct` | the number of different non-missing values |
 * | `first`, `last` | the oldest and the newest non-missing value |
 * | your own | gets the non-missing values, oldest first; its name names the output |
 *
 * Where `count` and `distinct` are the only functions, a column that `columns` names may hold text.
 *
 * Warm-up: `minPeriods` rows, and at least 2 for `var` and `std`, 3 for `skew` and 4 for `kurt`. `shift` and
 * `every` lengthen it.
 *
 * Missing values: functions use the n non-missing values, and are NaN while n is below `minPeriods`. `count` and
 * `distinct` are 0 on an empty window, but without `shift`, `every` or `includeCurrent`, `count` is NaN while the
 * window has fewer rows than `minPeriods`. `rank` is NaN on a missing row.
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
 *
 * const before = new Rolling({ window: 2, shift: 1, functions: ["sum"] });
 * before.fit([1, 10, 100, 1000]).column("value__rolling_2_shift_1__sum"); // => [NaN, NaN, 11, 110]
 */
export class Rolling extends defineFeature({
  type: "Rolling",
  summary: "Statistics of a trailing window of rows or of time.",
  options: {
    window: oneOrMore(rowsOrDuration("The length of the window. A duration needs `time`.")),
    minPeriods: option.count(
      "The non-missing values that a window needs. By default all its rows, or 1 for a duration.",
      { min: 0, optional: true },
    ),
    shift: shiftOption("Ends the window this many rows, or this long, before this row."),
    every: rowsOrDuration("The distance between the window's rows.", { optional: true }),
    includeCurrent: option.flag("Whether this row is in its own window. By default it is.", {
      optional: true,
    }),
    ...FUNCTION_OPTIONS,
  },
  check: (options) =>
    checkFunctionNames("functions", options.functions) ??
    checkPlacement(options) ??
    checkMinPeriods(
      options,
      "minPeriods",
      typeof options.window === "number" ? options.window : Number.POSITIVE_INFINITY,
    ),
  name: nameOf,
  needsTime: isTimed,
  measuresTime: isTimed,
  // Without a shift, a window by `every` needs a row at its own time.
  isTimeWindow: ({ window, shift }) => typeof window === "string" || typeof shift === "string",
  countsRows: ({ every }) => typeof every === "number",
  comparesOnly: ({ functions }) => functions.every((what) => what === "count" || what === "distinct"),
  leastLag: leastLagOf,
  warmUp: warmUpOf,
  outputs: ({ options }) => options.functions.map(operationName),
  infallible: true,
  fixedState: true,
  prepare: ({ options, clock }) => planRolling(options, clock),
  state: ({ prepared }) => prepared.createState(),
  run(block, state, { prepared }) {
    prepared.run(block, state);
  },
}) {}
