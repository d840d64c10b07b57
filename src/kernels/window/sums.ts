import { nextTurn, type Totals } from "./pivot-tracker.js";
import type { Stretch } from "./view.js";

const SUM = 0;
/** How far back the tail holds nothing but the anchor; -1 once the head has held another value. */
const FLAT_REACH = 1;
const ANCHOR = 2;
const TAIL = 3;

/** The sum or the mean. A flat window is worked out from the anchor, so that it is exact and does not flicker. */
export function sums(isMean: boolean): Totals {
  return {
    headSize: TAIL,
    width: 1,
    build,
    advance: (stretch, store, head, out) => advance(stretch, store, head, out, isMean),
    takeTurns(stretch, end, store, head, out) {
      while (nextTurn(stretch, end)) {
        build(stretch, stretch.pivot, store, head);
        advance(stretch, store, head, out, isMean);
      }
    },
  };
}

function advance(
  stretch: Stretch,
  store: Float64Array,
  head: number,
  out: Float64Array,
  isMean: boolean,
): void {
  const { values, first, from, to, start, pivot, present } = stretch;
  const divisor = isMean ? present : 1;
  let sum = store[head + SUM];
  for (let at = from, entry = head + TAIL + pivot - start; at < to; at++, entry--) {
    const value = values[at];
    if (!Number.isNaN(value)) sum += value;
    out[at - first] = (sum + store[entry]) / divisor;
  }
  store[head + SUM] = sum;
  if (store[head + FLAT_REACH] >= 0) mendFlatWindows(stretch, store, head, isMean ? 1 : present, out);
}

function build({ values, start, pivot }: Stretch, anchorAt: number, store: Float64Array, head: number): void {
  const anchor = values[anchorAt];
  let sum = 0;
  for (let at = pivot - 1, entry = head + TAIL + 1; at >= start; at--, entry++) {
    const value = values[at];
    if (!Number.isNaN(value)) sum += value;
    store[entry] = sum;
  }
  let flatFrom = pivot;
  while (flatFrom > start && !differs(values[flatFrom - 1], anchor)) flatFrom--;
  store[head + SUM] = 0;
  store[head + FLAT_REACH] = pivot - flatFrom;
  store[head + ANCHOR] = anchor;
}

function mendFlatWindows(
  { values, first, from, to, start, pivot }: Stretch,
  store: Float64Array,
  head: number,
  anchors: number,
  out: Float64Array,
): void {
  const anchor = store[head + ANCHOR];
  const flatReach = store[head + FLAT_REACH];
  for (let at = from, back = pivot - start; at < to; at++, back--) {
    if (differs(values[at], anchor)) {
      store[head + FLAT_REACH] = -1;
      return;
    }
    if (back <= flatReach) out[at - first] = anchor * anchors;
  }
}

function differs(value: number, anchor: number): boolean {
  return value !== anchor && !Number.isNaN(value);
}
