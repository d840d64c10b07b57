import type { Totals } from "./pivot-tracker.js";

const BEST = 0;
const OFFSET = 1;
const TAIL = 2;
const WIDTH = 2;

/** How many rows ago the extreme came. Head and tail each hold their best value and its offset from the pivot. */
export function extremeAges(sign: 1 | -1, newestWins: boolean): Totals {
  return {
    headSize: TAIL,
    width: WIDTH,
    build({ values, start, pivot }, _anchorAt, store, head) {
      let best = Number.NEGATIVE_INFINITY;
      let offset = 0;
      store[head + BEST] = store[head + TAIL] = best;
      store[head + OFFSET] = offset;
      for (let at = pivot - 1, entry = head + TAIL + WIDTH; at >= start; at--, entry += WIDTH) {
        const value = sign * values[at];
        if (newestWins ? value > best : value >= best) {
          best = value;
          offset = at - pivot;
        }
        store[entry + BEST] = best;
        store[entry + OFFSET] = offset;
      }
    },
    advance({ values, first, from, to, start, pivot }, store, head, out) {
      let best = store[head + BEST];
      let offset = store[head + OFFSET];
      for (let at = from, entry = head + TAIL + WIDTH * (pivot - start); at < to; at++, entry -= WIDTH) {
        const value = sign * values[at];
        if (newestWins ? value >= best : value > best) {
          best = value;
          offset = at - pivot;
        }
        const isInHead = newestWins ? best >= store[entry + BEST] : best > store[entry + BEST];
        out[at - first] = at - pivot - (isInHead ? offset : store[entry + OFFSET]);
      }
      store[head + BEST] = best;
      store[head + OFFSET] = offset;
    },
  };
}
