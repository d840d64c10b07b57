import { defineFeature, History, longestSpan, option, TimedLags } from "../../src/authoring.js";
import { toDuration } from "../../src/time/duration.js";
import { rowsOrDuration, shiftRows } from "../common/shift.js";

interface Settings {
  readonly lags: readonly (number | string)[];
}

function longest(lengths: readonly number[]): number {
  return lengths.reduce((a, b) => Math.max(a, b));
}

function hasDuration({ lags }: Settings): boolean {
  return lags.some((lag) => typeof lag === "string");
}

/**
 * The output `lag_k` is `x[t - k]`. A lag must be positive: any other would read this row or a later one.
 *
 * A number counts rows. A duration such as `"7d"` reads the group's row at exactly that much earlier, and of several
 * the last. Days, weeks and months keep the time of day in `timeZone`, and a day that a month lacks becomes its last.
 *
 * Warm-up: one row more than the longest lag.
 *
 * Missing values: a missing value comes out as NaN, k rows later. So does a time that has no row.
 *
 * @example
 * new Lags({ lags: [2] }).fit([1, 2, 3, 4]).column("value__lags__lag_2"); // => [NaN, NaN, 1, 2]
 *
 * const sales = { day: ["2024-01-01", "2024-01-02", "2024-01-04"], sold: [1, 10, 100] };
 * new Lags({ time: "day", lags: ["2d"] }).fit(sales).column("sold__lags__lag_2d"); // => [NaN, NaN, 10]
 */
export class Lags extends defineFeature({
  type: "Lags",
  summary: "The values of earlier rows.",
  options: {
    lags: option.list(rowsOrDuration("How far back to read. A duration needs `time`."), {
      default: [1, 2, 3],
    }),
  },
  needsTime: hasDuration,
  measuresTime: hasDuration,
  countsRows: ({ lags }) => lags.some((lag) => typeof lag === "number"),
  warmUp: ({ lags }) => longest(lags.map((shift) => shiftRows({ shift }))) + 1,
  outputs: ({ options }) => options.lags.map((lag) => `lag_${lag}`),
  leastLag(_options, output) {
    const lag = output.slice("lag_".length);
    return Number(lag) || lag;
  },
  infallible: true,
  fixedState: true,
  prepare: ({ options }) => options.lags.map((lag) => (typeof lag === "number" ? lag : toDuration(lag))),
  state({ prepared: lags, clock }) {
    const rows = lags.filter((lag) => typeof lag === "number");
    const spans = lags.flatMap((lag) => (typeof lag === "number" ? [] : longestSpan(lag, clock)));
    return {
      ...(rows.length > 0 && { history: new History(longest(rows)) }),
      ...(spans.length > 0 && { timed: new TimedLags(longest(spans)) }),
    };
  },
  run(block, { history, timed }, { prepared: lags, clock }) {
    history?.push(block, block.inputs[0]);
    timed?.push(block, block.inputs[0]);
    for (let position = 0; position < lags.length; position++) {
      const lag = lags[position];
      if (typeof lag === "number") history?.lag(block, lag, block.outputs[position]);
      else timed?.lag(block, lag, clock, block.outputs[position]);
    }
    timed?.forget(block);
  },
}) {}
