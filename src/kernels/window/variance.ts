import { nextTurn, type Totals } from "./pivot-tracker.js";
import type { Stretch } from "./view.js";

const ANCHOR = 0;
const SUM = 1;
const SQUARES = 2;
const TAIL = 3;
const WIDTH = 2;

/** The variance or its root, from the sums of the deviations from the anchor and of their squares. */
export function variances(isRoot: boolean, ddof: number): Totals {
  return {
    headSize: TAIL,
    width: WIDTH,
    build,
    advance: (stretch, store, head, out) => advance(stretch, store, head, out, isRoot, ddof),
    takeTurns(stretch, end, store, head, out) {
      while (nextTurn(stretch, end)) {
        build(stretch, stretch.pivot, store, head);
        advance(stretch, store, head, out, isRoot, ddof);
      }
    },
  };
}

function advance(
  { values, first, from, to, start, pivot, present }: Stretch,
  store: Float64Array,
  head: number,
  out: Float64Array,
  isRoot: boolean,
  ddof: number,
): void {
  const anchor = store[head + ANCHOR];
  const divisor = present > ddof ? present * (present - ddof) : Number.NaN;
  let sum = store[head + SUM];
  let squares = store[head + SQUARES];
  for (let at = from, entry = head + TAIL + WIDTH * (pivot - start); at < to; at++, entry -= WIDTH) {
    const deviation = values[at] - anchor;
    if (!Number.isNaN(deviation)) {
      sum += deviation;
      squares += deviation * deviation;
    }
    const total = sum + store[entry];
    const variance = (present * (squares + store[entry + 1]) - total * total) / divisor;
    out[at - first] = isRoot ? Math.sqrt(variance) : variance;
  }
  store[head + SUM] = sum;
  store[head + SQUARES] = squares;
}

function build({ values, start, pivot }: Stretch, anchorAt: number, store: Float64Array, head: number): void {
  const anchor = values[anchorAt];
  let sum = 0;
  let squares = 0;
  for (let at = pivot - 1, entry = head + TAIL + WIDTH; at >= start; at--, entry += WIDTH) {
    const deviation = values[at] - anchor;
    if (!Number.isNaN(deviation)) {
      sum += deviation;
      squares += deviation * deviation;
    }
    store[entry] = sum;
    store[entry + 1] = squares;
  }
  store[head + ANCHOR] = anchor;
  store[head + SUM] = store[head + SQUARES] = 0;
}
