// Where MiniRocket's series come from: the cells of a row, or the last rows of a group.

import { expandNames, invalidOption, type Sample, splitByGroup } from "../../../src/authoring.js";
import { toList } from "../../../src/records.js";
import { channelOfPoint } from "../names.js";
import type { TrainingSeries } from "./biases.js";
import type { Channels } from "./convolver.js";

export type ChannelOption = readonly (string | readonly string[])[];

/** For each channel, the positions of its columns. Those that `seriesToRows` wrote are told apart by their names. */
export function arrangeChannels(columns: readonly string[], channels: ChannelOption | undefined): number[][] {
  const positions = new Map(columns.map((name, position) => [name, position]));
  const sets = channels?.map((wanted) => expandNames(toList(wanted), columns)) ?? setsByStem(columns);
  const odd = sets.find(({ length }) => length !== sets[0].length);
  if (odd) {
    const [one, other] = [sets[0], odd].map((set) => `${set.length} from "${set[0]}" on`);
    throw invalidOption(`every channel needs as many columns, but one has ${one} and another ${other}.`);
  }
  return sets.map((set) => set.flatMap((name) => positions.get(name) ?? []));
}

function setsByStem(columns: readonly string[]): (readonly string[])[] {
  const sets = new Map<string, string[]>();
  for (const name of columns) {
    const stem = channelOfPoint(name);
    if (stem === undefined) return [columns];
    const set = sets.get(stem) ?? [];
    set.push(name);
    sets.set(stem, set);
  }
  return [...sets.values()];
}

/** Reads each row as a series, which ends with the last cell that all channels have. */
export class RowReader {
  private readonly buffers: readonly Float64Array[];

  constructor(private readonly channels: readonly (readonly number[])[]) {
    this.buffers = channels.map(({ length }) => new Float64Array(length));
  }

  /** Views that the next call overwrites; undefined if the series is empty or has a gap. */
  read(inputs: readonly Float64Array[], row: number): Channels | undefined {
    let length = Number.POSITIVE_INFINITY;
    for (const [channel, positions] of this.channels.entries()) {
      const values = this.buffers[channel];
      let end = 0;
      for (let at = 0; at < positions.length; at++) {
        values[at] = inputs[positions[at]][row];
        if (!Number.isNaN(values[at])) end = at + 1;
      }
      length = Math.min(length, end);
    }
    const series = this.buffers.map((values) => values.subarray(0, length));
    return length > 0 && isComplete(series) ? series : undefined;
  }
}

export function isComplete(series: Channels): boolean {
  return !series.some((values) => values.includes(Number.NaN));
}

export function seriesInRows({ inputs, length }: Sample, reader: RowReader): TrainingSeries {
  const rows: number[] = [];
  const lengths: number[] = [];
  for (let row = 0; row < length; row++) {
    const series = reader.read(inputs, row);
    if (!series) continue;
    rows.push(row);
    lengths.push(series[0].length);
  }
  return { lengths, at: (position) => reader.read(inputs, rows[position]) ?? [] };
}

/** Every run of `size` rows of one group without a gap. */
export function seriesInWindows(sample: Sample, size: number): TrainingSeries {
  const owners: Channels[] = [];
  const ends: number[] = [];
  for (const { part } of splitByGroup(sample)) {
    for (let row = 0, run = 0; row < part.length; row++) {
      run = part.inputs.some((values) => Number.isNaN(values[row])) ? 0 : run + 1;
      if (run < size) continue;
      owners.push(part.inputs);
      ends.push(row + 1);
    }
  }
  return {
    lengths: ends.map(() => size),
    at: (position) =>
      owners[position].map((values) => values.subarray(ends[position] - size, ends[position])),
  };
}
