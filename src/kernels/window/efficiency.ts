import type { Totals } from "./pivot-tracker.js";

const PATH = 0;
const FAR_END = 1;
const TAIL = 2;
const WIDTH = 2;

/**
 * The distance from the first non-missing value to this row's, divided by the length of the path through those
 * between. Head and tail each hold their path from the anchor, and the value at its far end.
 */
export function efficiencies(whenFlat: number): Totals {
  return {
    headSize: TAIL,
    width: WIDTH,
    build({ values, start, pivot }, anchorAt, store, head) {
      let path = 0;
      let oldest = values[anchorAt];
      store[head + PATH] = 0;
      store[head + FAR_END] = store[head + TAIL + FAR_END] = oldest;
      for (let at = pivot - 1, entry = head + TAIL + WIDTH; at >= start; at--, entry += WIDTH) {
        const value = values[at];
        if (!Number.isNaN(value)) {
          path += Math.abs(oldest - value);
          oldest = value;
        }
        store[entry + PATH] = path;
        store[entry + FAR_END] = oldest;
      }
    },
    advance({ values, first, from, to, start, pivot }, store, head, out) {
      for (let at = from, entry = head + TAIL + WIDTH * (pivot - start); at < to; at++, entry -= WIDTH) {
        const value = values[at];
        if (Number.isNaN(value)) {
          out[at - first] = Number.NaN;
          continue;
        }
        store[head + PATH] += Math.abs(value - store[head + FAR_END]);
        store[head + FAR_END] = value;
        const path = store[head + PATH] + store[entry + PATH];
        // Rounding in the path could take a straight line just past 1.
        if (path === 0) out[at - first] = whenFlat;
        else out[at - first] = Math.min(1, Math.abs(value - store[entry + FAR_END]) / path);
      }
    },
  };
}
