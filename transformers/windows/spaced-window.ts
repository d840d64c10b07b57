// A window that takes every k-th row, or the rows at some exact times. Neighbouring rows share none of its values.
import { type Block, type History, kurtosis, skewness, type TimedLags } from "../../src/authoring.js";
import { toReducer } from "../../src/math/operations.js";
import { quantileOfSorted, variance } from "../../src/math/statistics.js";
import type { Clock } from "../../src/time/clock.js";
import type { Duration } from "../../src/time/duration.js";
import type { WindowFunction } from "./window-functions.js";

/** Puts the values of a row's window in `out`, oldest first. */
type Gather = (row: number, out: Float64Array) => void;

/** A function of the non-missing values, oldest first. `newest` is the window's last value, which may be missing. */
type Summary = (values: Float64Array, newest: number) => number;

export function gatherRows(
  { values, first, oldest }: History,
  size: number,
  every: number,
  shift: number,
): Gather {
  return (row, out) => {
    for (let back = 0; back < size; back++) {
      const at = first + row - shift - back * every;
      out[size - 1 - back] = at >= oldest ? values[at] : Number.NaN;
    }
  };
}

export function gatherTimes(
  { times }: Block,
  lags: TimedLags,
  size: number,
  { every, shift }: { every: Duration; shift: Duration | undefined },
  clock: Clock,
): Gather {
  return (row, out) => {
    const end = shift ? clock.shift(times[row], shift, -1) : times[row];
    for (let back = 0; back < size; back++)
      out[size - 1 - back] = lags.at(clock.shift(end, every, -back), row);
  };
}

/** Each function, with its rule for too few values. */
export function summariesOf(
  functions: readonly WindowFunction[],
  minPeriods: number,
  quantile: number,
): Summary[] {
  return functions.map((what) => {
    const summary = summaryOf(what, quantile);
    const fewest = what === "sum" ? minPeriods : Math.max(1, minPeriods);
    if (what === "count" || what === "distinct") return summary;
    return (values, newest) => (values.length >= fewest ? summary(values, newest) : Number.NaN);
  });
}

export function writeSpaced(block: Block, size: number, gather: Gather, summaries: readonly Summary[]): void {
  const window = block.scratch(size);
  for (let row = 0; row < block.length; row++) {
    gather(row, window);
    const newest = window[size - 1];
    let count = 0;
    for (let at = 0; at < size; at++) if (!Number.isNaN(window[at])) window[count++] = window[at];
    const present = window.subarray(0, count);
    for (let output = 0; output < summaries.length; output++)
      block.outputs[output][row] = summaries[output](present, newest);
  }
}

function summaryOf(what: WindowFunction, quantile: number): Summary {
  switch (what) {
    case "count":
      return (values) => values.length;
    case "distinct":
      return (values) => new Set(values).size;
    case "first":
      return (values) => values[0];
    case "last":
      return (values) => values[values.length - 1];
    case "var":
      return (values) => variance(values, 1);
    case "skew":
      return (values) =>
        skewness(values.length, powerSum(values, 1), powerSum(values, 2), powerSum(values, 3));
    case "kurt":
      return (values) =>
        kurtosis(
          values.length,
          powerSum(values, 1),
          powerSum(values, 2),
          powerSum(values, 3),
          powerSum(values, 4),
        );
    case "quantile":
      return (values) => quantileOfSorted(values.toSorted(), quantile);
    case "rank":
      return (values, newest) =>
        values.reduce((rank, value) => rank + (Math.sign(newest - value) + 1) / 2, 0.5);
    default:
      return toReducer(what, 1);
  }
}

/** About the first value, so that a large offset costs no digits. */
function powerSum(values: Float64Array, power: number): number {
  return values.reduce((total, value) => total + (value - values[0]) ** power, 0);
}
