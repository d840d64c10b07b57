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
const MOST_GATHERED_COLUMNS = 8;

type RunGroup = (job: BlockJob, from: number, to: number, code: number) => void;

/** A schedule cut into tiles: runs of whole groups. */
interface Tiling {
  /** The first group of each tile, and then the number of groups. */
  readonly firstGroups: readonly number[];
  /** The schedule's order, with each tile's rows ascending. */
  readonly rows: Int32Array;
  /** Where each of `rows` stands in the schedule's order. */
  readonly places: Int32Array;
  /** Columns in the schedule's order, for the next step that reads them. */
  readonly gathered: Map<Float64Array, Float64Array>;
}

/** All steps of a call share a schedule, and so its tiling. */
const tilings = new WeakMap<Schedule, Tiling>();

/** Runs a job over every group of a schedule. */
export function runGroups(job: BlockJob, schedule: Schedule, runGroup: RunGroup): void {
  const { bounds, order, groups } = schedule;
  if (
    !order ||
    order.length < FEWEST_TILED_ROWS ||
    order.length > groups.length * TILE_ROWS ||
    job.outputs.length > MOST_TILED_OUTPUTS
  ) {
    for (let code = 0; code < groups.length; code++) runGroup(job, bounds[code], bounds[code + 1], code);
    return;
  }
  const tiling = tilings.get(schedule) ?? cutIntoTiles(bounds, order);
  tilings.set(schedule, tiling);
  const inputs = job.inputs.map((input) => inGroupOrder(input, tiling));
  const times = job.times && inGroupOrder(job.times, tiling);
  const outputs = job.outputs.map(() => new Float64Array(Math.min(TILE_ROWS, order.length)));
  for (let tile = 1; tile < tiling.firstGroups.length; tile++) {
    const [first, end] = [tiling.firstGroups[tile - 1], tiling.firstGroups[tile]];
    const start = bounds[first];
    // A group by itself may be longer than a tile, and gains nothing from one.
    if (end - first === 1) {
      runGroup(job, start, bounds[end], first);
      continue;
    }
    const part: BlockJob = {
      ...job,
      inputs: inputs.map((input) => input.subarray(start)),
      times: times?.subarray(start),
      outputs,
      order: undefined,
    };
    try {
      for (let code = first; code < end; code++)
        runGroup(part, bounds[code] - start, bounds[code + 1] - start, code);
    } catch (error) {
      throw renumberRow(error, (row) => order[start + row]);
    }
    copyOut(outputs, job.outputs, tiling, start, bounds[end]);
  }
}

function inGroupOrder(column: Float64Array, { rows, places, gathered }: Tiling): Float64Array {
  let copy = gathered.get(column);
  if (copy) return copy;
  copy = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) copy[places[at]] = column[rows[at]];
  if (gathered.size === MOST_GATHERED_COLUMNS) gathered.clear();
  gathered.set(column, copy);
  return copy;
}

/** Row by row, so that the processor waits for the pages of all columns at once. */
function copyOut(
  sources: readonly Float64Array[],
  targets: readonly Float64Array[],
  { rows, places }: Tiling,
  start: number,
  end: number,
): void {
  for (let at = start; at < end; at++) {
    const row = rows[at];
    const place = places[at] - start;
    for (let column = 0; column < sources.length; column++) targets[column][row] = sources[column][place];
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
      tileAndPlace[2 * order[at] + 1] = at;
    }
  }
  const rows = new Int32Array(order.length);
  const places = new Int32Array(order.length);
  for (let row = 0; row < order.length; row++) {
    const at = starts[tileAndPlace[2 * row]]++;
    rows[at] = row;
    places[at] = tileAndPlace[2 * row + 1];
  }
  return { firstGroups, rows, places, gathered: new Map() };
}
