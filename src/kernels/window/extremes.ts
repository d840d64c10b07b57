import type { Totals } from "./pivot-tracker.js";

const BEST = 0;
const TAIL = 1;

/** The maximum, or with the sign -1 the minimum. A missing value loses every comparison. */
export function extremes(sign: 1 | -1): Totals {
  return {
    headSize: TAIL,
    width: 1,
    build({ values, start, pivot }, _anchorAt, store, head) {
      let best = Number.NEGATIVE_INFINITY;
      store[head + BEST] = store[head + TAIL] = best;
      for (let at = pivot - 1, entry = head + TAIL + 1; at >= start; at--, entry++) {
        const value = sign * values[at];
        if (value > best) best = value;
        store[entry] = best;
      }
    },
    advance({ values, first, from, to, start, pivot }, store, head, out) {
      let best = store[head + BEST];
      for (let at = from, entry = head + TAIL + pivot - start; at < to; at++, entry--) {
        const value = sign * values[at];
        if (value > best) best = value;
        const tailBest = store[entry];
        out[at - first] = sign * (best > tailBest ? best : tailBest);
      }
      store[head + BEST] = best;
    },
  };
}
