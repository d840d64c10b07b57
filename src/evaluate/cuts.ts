import { isMissing } from "../frame/cells.js";
import type { Frame } from "../frame/frame.js";
import { indices, type Random, sampledIndices, shuffledIndices } from "../math/random.js";
import { countBelow } from "../math/sorted.js";
import type { Timeline } from "./timeline.js";

/** Of the cuts, these shares go to the first times and to missing cells. */
const EARLY_SHARE = 1 / 4;
const GAP_SHARE = 1 / 3;

/**
 * The times after which the rows are cut, rising. Where there are too many to try all, it takes the first ones
 * (a seed taken from later rows shows only there), the last, those of missing cells (so does a backward fill),
 * doubling distances from the start, and the rest at random.
 */
export function chooseCuts(data: Frame, timeline: Timeline, count: number, random: Random): number[] {
  const { moments, times } = timeline;
  const available = moments.length - 1;
  const doubling = Array.from({ length: Math.floor(Math.log2(available)) + 1 }, (_, power) => 2 ** power - 1);
  const atGaps = gapRows(data, random).map((row) => countBelow(moments, times[row]));
  const wishes = [
    ...indices(Math.ceil(count * EARLY_SHARE)),
    available - 1,
    ...[...new Set(atGaps)].slice(0, Math.ceil(count * GAP_SHARE)),
    ...doubling,
    ...shuffledIndices(random, available).subarray(0, count),
  ];
  const chosen = [...new Set(wishes)].filter((position) => position < available).slice(0, count);
  return chosen.sort((a, b) => a - b).map((position) => moments[position]);
}

const MOST_GAPS_OF_A_COLUMN = 64;

/** Rows with a missing cell, from each column in turn, so that one sparse column does not use up the cuts. */
function gapRows(data: Frame, random: Random): number[] {
  const byColumn = data.names.map((name) => {
    const column = data.column(name);
    const gaps = indices(data.length).filter((row) => isMissing(column[row]));
    return sampledIndices(random, gaps.length, MOST_GAPS_OF_A_COLUMN).map((at) => gaps[at]);
  });
  return [...indices(MOST_GAPS_OF_A_COLUMN)].flatMap((turn) => byColumn.flatMap((rows) => rows[turn] ?? []));
}
