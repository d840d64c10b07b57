import type { Totals } from "./pivot-tracker.js";

// The head and each entry of the tail hold these three; the anchor stands between them.
const OFFSETS = 0;
const DEVIATIONS = 1;
const PRODUCTS = 2;
const WIDTH = 3;
const ANCHOR = 3;
const TAIL = 4;

/**
 * The mean with weights 1, 2, 3, … from the oldest row, over the non-missing rows. A row's weight is its offset
 * from the pivot plus the pivot's weight, so totals of offsets, deviations and their products serve every window.
 */
export const LINEAR_MEANS: Totals = {
  headSize: TAIL,
  width: WIDTH,
  build({ values, start, pivot }, anchorAt, store, head) {
    const anchor = values[anchorAt];
    let offsets = 0;
    let deviations = 0;
    let products = 0;
    for (let back = 1, entry = head + TAIL + WIDTH; back <= pivot - start; back++, entry += WIDTH) {
      const deviation = values[pivot - back] - anchor;
      if (!Number.isNaN(deviation)) {
        offsets -= back;
        deviations += deviation;
        products -= back * deviation;
      }
      store[entry + OFFSETS] = offsets;
      store[entry + DEVIATIONS] = deviations;
      store[entry + PRODUCTS] = products;
    }
    store[head + OFFSETS] = store[head + DEVIATIONS] = store[head + PRODUCTS] = 0;
    store[head + ANCHOR] = anchor;
  },
  advance({ values, first, from, to, start, pivot, present }, store, head, out) {
    const anchor = store[head + ANCHOR];
    let offsets = store[head + OFFSETS];
    let deviations = store[head + DEVIATIONS];
    let products = store[head + PRODUCTS];
    for (let at = from, back = pivot - start; at < to; at++, back--) {
      const deviation = values[at] - anchor;
      if (!Number.isNaN(deviation)) {
        offsets += at - pivot;
        deviations += deviation;
        products += (at - pivot) * deviation;
      }
      const entry = head + TAIL + WIDTH * back;
      const weight = offsets + store[entry + OFFSETS] + (back + 1) * present;
      const weighted =
        products + store[entry + PRODUCTS] + (back + 1) * (deviations + store[entry + DEVIATIONS]);
      out[at - first] = anchor + weighted / weight;
    }
    store[head + OFFSETS] = offsets;
    store[head + DEVIATIONS] = deviations;
    store[head + PRODUCTS] = products;
  },
};
