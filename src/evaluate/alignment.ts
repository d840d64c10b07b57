// Which rows of two outputs are the same rows, where the subject may have dropped, merged or sorted them.
import { type Frame, toTable } from "../frame/frame.js";
import { indices } from "../math/random.js";
import { type Roles, rowKeys, type Timeline } from "./timeline.js";

export const NO_ROW = -1;

/** How the rows of the output for all the data are found again. */
export interface Alignment {
  /** For each row, the row of the data that it stands for, or `NO_ROW`. */
  readonly sources: Int32Array;
  /** The time of each row. Undefined where nothing tells it. */
  readonly times: Float64Array | undefined;
  /** For each row, its place in the output for some of the data's rows, or `NO_ROW`. */
  find(output: Frame, given: Int32Array): Int32Array;
}

/** By the time and groups if the output has them, else row for row, else by a column that it hands on. */
export function align(data: Frame, output: Frame, roles: Roles, timeline: Timeline): Alignment {
  const { time, groupBy } = roles;
  const isIn = (name: string): boolean => output.names.includes(name);
  const times = time !== undefined && isIn(time) ? toTable(output).times(time, true, roles.clock) : undefined;
  if (time !== undefined && times) {
    const groups = groupBy.filter(isIn);
    // As instants, since a function may spell the times its own way.
    const keysOf = (frame: Frame): string[] => {
      const instants = toTable(frame).times(time, true, roles.clock);
      return rowKeys(toTable(frame), groups).map((group, row) => instants[row] + group);
    };
    const find = finder(output, [time, ...groups], keysOf);
    return { sources: find(data), times, find };
  }
  if (output.length === data.length) return rowForRow(timeline);
  for (const name of data.names.filter(isIn)) {
    const keysOf = (frame: Frame): string[] => rowKeys(toTable(frame), [name]);
    const find = finder(output, [name], keysOf);
    const sources = find(data);
    if (sources.includes(NO_ROW) || new Set(keysOf(data)).size < data.length) continue;
    return { sources, times: Float64Array.from(sources, (row) => timeline.times[row]), find };
  }
  return inSequence(output);
}

/** Rows that come out one after another, as a stream's do: more input only adds to them. */
export function inSequence({ length }: Frame): Alignment {
  return {
    sources: new Int32Array(length).fill(NO_ROW),
    times: undefined,
    find: (output) => indices(length).fill(NO_ROW, output.length),
  };
}

export function rowForRow({ times }: Timeline): Alignment {
  return {
    sources: indices(times.length),
    times,
    find(output, given) {
      const places = new Int32Array(times.length).fill(NO_ROW);
      if (output.length === given.length) for (let at = 0; at < given.length; at++) places[given[at]] = at;
      return places;
    },
  };
}

/** Rows with equal keys are paired in their order. */
function finder(
  whole: Frame,
  names: readonly string[],
  keysOf: (frame: Frame) => string[],
): (frame: Frame) => Int32Array {
  const wanted = keysOf(whole);
  return (frame) => {
    const keys = names.every((name) => frame.names.includes(name)) ? keysOf(frame) : [];
    const rowsByKey = new Map<string, number[]>();
    for (let row = keys.length - 1; row >= 0; row--) {
      if (!rowsByKey.get(keys[row])?.push(row)) rowsByKey.set(keys[row], [row]);
    }
    return Int32Array.from(wanted, (key) => rowsByKey.get(key)?.pop() ?? NO_ROW);
  };
}
