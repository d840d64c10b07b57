import type { Totals } from "./pivot-tracker.js";

const TAIL = 1;

/** The product of the non-missing values. */
export const PRODUCTS: Totals = {
  headSize: TAIL,
  width: 1,
  build({ values, start, pivot }, _anchorAt, store, head) {
    store[head] = store[head + TAIL] = 1;
    for (let at = pivot - 1, entry = head + TAIL + 1; at >= start; at--, entry++)
      store[entry] = times(store[entry - 1], values[at]);
  },
  advance({ values, first, from, to, start, pivot }, store, head, out) {
    for (let at = from, entry = head + TAIL + pivot - start; at < to; at++, entry--) {
      store[head] = times(store[head], values[at]);
      out[at - first] = times(store[head], store[entry]);
    }
  },
};

/** A missing factor is skipped, and a 0 outweighs a part that has overflowed. */
function times(product: number, factor: number): number {
  if (Number.isNaN(factor)) return product;
  return product === 0 || factor === 0 ? 0 : product * factor;
}
