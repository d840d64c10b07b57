// Where groups take turns, as in a panel sorted by date, each value of a group lies on another page of memory.
// Neighbouring groups share those pages, so they are copied in and out together, in the order of the input.

import type { Schedule } from "../../engine/partition.js";
import { renumberRow } from "../../errors.js";
import type { BlockJob } from "./block-loop.js";

/** A few columns of this many rows fit the processor's cache. */
const TILE_ROWS = 2 ** 15;
const FEWEST_TILED_ROWS = 2 ** 12;
/** Keeps a tile's copies within 64 MB. */
const MOST_TILED_OUTPUTS = 256;

type RunGroup = (job: BlockJob, from: number, to: number, code: number) => void;

/** A schedule cut into tiles: runs of whole groups. */
interface Tiling {
  /** The first group of each tile, and then the number of groups. */
  readonly firstGroups: readonly number[];
  /** The schedule's order, with each tile's rows ascending. */
  readonly rows: Int32Array;
  /** Where each of `rows` stands in its tile. */
  readonly places: Int32Array;
}

/** All steps of a call share a schedule, and so its tiling. */
const tilings = new WeakMap<Schedule, Tiling>();

/** Runs a job over every group of a schedule. */
export function runGroups(job: BlockJob, schedule: Schedule, runGroup: RunGroup): void {
  const { bounds, order, groups } = schedule;
  if (!order || order.length < FEWEST_TILED_ROWS || job.outputs.length > MOST_TILED_OUTPUTS) {
    for (let code = 0; code < groups.length; code++) runGroup(job, bounds[code], bounds[code + 1], code);
    return;
  }
  const tiling = tilings.get(schedule) ?? cutIntoTiles(bounds, order);
  tilings.set(schedule, tiling);
  const buffer = (): Float64Array => new Float64Array(Math.min(TILE_ROWS, order.length));
  const copy: BlockJob = {
    ...job,
    inputs: job.inputs.map(buffer),
    outputs: job.outputs.map(buffer),
    times: job.times && buffer(),
    order: undefined,
  };
  for (let tile = 1; tile < tiling.firstGroups.length; tile++) {
    const [first, end] = [tiling.firstGroups[tile - 1], tiling.firstGroups[tile]];
    const start = bounds[first];
    // A group by itself may be longer than a tile, and gains nothing from one.
    if (end - first === 1) {
      runGroup(job, start, bounds[end], first);
      continue;
    }
    const rows = tiling.rows.subarray(start, bounds[end]);
    const places = tiling.places.subarray(start, bounds[end]);
    for (const [position, input] of job.inputs.entries()) move(input, rows, copy.inputs[position], places);
    if (job.times && copy.times) move(job.times, rows, copy.times, places);
    try {
      for (let code = first; code < end; code++)
        runGroup(copy, bounds[code] - start, bounds[code + 1] - start, code);
    } catch (error) {
      throw renumberRow(error, (row) => order[start + row]);
    }
    for (const [position, output] of job.outputs.entries())
      move(copy.outputs[position], places, output, rows);
  }
}

function cutIntoTiles(bounds: Int32Array, order: Int32Array): Tiling {
  const firstGroups = [0];
  for (let code = 1; code < bounds.length - 1; code++)
    if (bounds[code + 1] - bounds[firstGroups[firstGroups.length - 1]] > TILE_ROWS) firstGroups.push(code);
  firstGroups.push(bounds.length - 1);

  const starts = Int32Array.from(firstGroups, (code) => bounds[code]);
  const tileAndPlace = new Int32Array(2 * order.length);
  for (let tile = 0; tile < starts.length - 1; tile++) {
    for (let at = starts[tile]; at < starts[tile + 1]; at++) {
      tileAndPlace[2 * order[at]] = tile;
      tileAndPlace[2 * order[at] + 1] = at - starts[tile];
    }
  }
  const rows = new Int32Array(order.length);
  const places = new Int32Array(order.length);
  for (let row = 0; row < order.length; row++) {
    const at = starts[tileAndPlace[2 * row]]++;
    rows[at] = row;
    places[at] = tileAndPlace[2 * row + 1];
  }
  return { firstGroups, rows, places };
}

function move(source: Float64Array, from: Int32Array, target: Float64Array, to: Int32Array): void {
  for (let at = 0; at < from.length; at++) target[to[at]] = source[from[at]];
}
