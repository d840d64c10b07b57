import { nextTurn, type Totals } from "./pivot-tracker.js";
import type { Stretch } from "./view.js";

const BEST = 0;
const TAIL = 1;

/** The maximum, or with the sign -1 the minimum. A missing value loses every comparison. */
export function extremes(sign: 1 | -1): Totals {
  return {
    headSize: TAIL,
    width: 1,
    build: (stretch, _anchorAt, store, head) => build(stretch, store, head, sign),
    advance: (stretch, store, head, out) => advance(stretch, store, head, out, sign),
    takeTurns(stretch, end, store, head, out) {
      while (nextTurn(stretch, end)) {
        build(stretch, store, head, sign);
        advance(stretch, store, head, out, sign);
      }
    },
  };
}

function build({ values, start, pivot }: Stretch, store: Float64Array, head: number, sign: number): void {
  let best = Number.NEGATIVE_INFINITY;
  store[head + BEST] = store[head + TAIL] = best;
  for (let at = pivot - 1, entry = head + TAIL + 1; at >= start; at--, entry++) {
    const value = sign * values[at];
    if (value > best) best = value;
    store[entry] = best;
  }
}

function advance(
  { values, first, from, to, start, pivot }: Stretch,
  store: Float64Array,
  head: number,
  out: Float64Array,
  sign: number,
): void {
  let best = store[head + BEST];
  for (let at = from, entry = head + TAIL + pivot - start; at < to; at++, entry--) {
    const value = sign * values[at];
    if (value > best) best = value;
    const tailBest = store[entry];
    out[at - first] = sign * (best > tailBest ? best : tailBest);
  }
  store[head + BEST] = best;
}
