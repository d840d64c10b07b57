// Where, in one file, the fit ends.
import { indices } from "../../src/math/random.js";
import { groupKeys } from "../table/order.js";
import type { Feed } from "./feed.js";

/** Whether the row at a position in the order of work is a training row. */
export type Cut = (position: number) => boolean;

/** The times of all rows, in the order of work. */
export async function readTimes(feed: Feed, time: string): Promise<Float64Array> {
  const times = new Float64Array(feed.file.rowCount);
  let filled = 0;
  // If the column is missing, the error should list all that there are.
  const own = feed.plans.filter(({ name }) => name === time);
  for await (const piece of feed.pieces(own.length > 0 ? own : feed.plans)) {
    times.set(
      feed.file.locating(piece, () => piece.toTable().times(time)),
      filled,
    );
    filled += piece.length;
  }
  return times;
}

/** One time for all groups, so that none is fitted on another's future. Rows that tie stay together. */
export function cutAtShare(times: Float64Array, share: number): Cut {
  const lastFitTime = times.toSorted()[fitCount(times.length, share) - 1];
  return (position) => times[position] <= lastFitTime;
}

/** For rows without times: the first rows of each group. */
export async function cutEachGroup(feed: Feed, groupBy: readonly string[], share: number): Promise<Cut> {
  const { rowCount } = feed.file;
  if (groupBy.length === 0) return (position) => position < fitCount(rowCount, share);
  const positionsOf = new Map<string, number[]>();
  let position = 0;
  for await (const piece of feed.pieces(feed.plans.filter(({ name }) => groupBy.includes(name)))) {
    const keyAt = groupKeys(piece, groupBy);
    for (const row of indices(piece.length)) {
      const positions = positionsOf.get(keyAt(row)) ?? [];
      if (positions.length === 0) positionsOf.set(keyAt(row), positions);
      positions.push(position++);
    }
  }
  const isFit = new Uint8Array(rowCount);
  for (const positions of positionsOf.values())
    for (const at of positions.slice(0, fitCount(positions.length, share))) isFit[at] = 1;
  return (at) => isFit[at] === 1;
}

function fitCount(rowCount: number, share: number): number {
  return Math.max(1, Math.round(share * rowCount));
}
