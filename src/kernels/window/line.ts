import { correlationOfSums } from "../../math/pearson.js";
import type { Totals } from "./pivot-tracker.js";
import type { WindowView } from "./view.js";

// The head and each entry of the tail hold these five; the anchor stands between them.
// i is a row's offset from the pivot, and x its value's deviation from the anchor.
const I = 0;
const II = 1;
const X = 2;
const XX = 3;
const IX = 4;
const WIDTH = 5;
const ANCHOR = 5;
const TAIL = 6;

/** The results, in the order in which they lie in `out`. Each takes as many places as the block has rows. */
export const LINE_PARTS = ["slope", "rSquared", "residual"] as const;

/** The least-squares line of the non-missing values on their rows' positions. Where the slope is NaN, there is no line. */
export function lines(view: WindowView): Totals {
  return {
    headSize: TAIL,
    width: WIDTH,
    build({ values, start, pivot }, anchorAt, store, head) {
      const anchor = values[anchorAt];
      for (let at = pivot - 1, entry = head + TAIL + WIDTH; at >= start; at--, entry += WIDTH) {
        const isPresent = !Number.isNaN(values[at]);
        const i = isPresent ? at - pivot : 0;
        const x = isPresent ? values[at] - anchor : 0;
        const newer = entry - WIDTH;
        store[entry + I] = store[newer + I] + i;
        store[entry + II] = store[newer + II] + i * i;
        store[entry + X] = store[newer + X] + x;
        store[entry + XX] = store[newer + XX] + x * x;
        store[entry + IX] = store[newer + IX] + i * x;
      }
      for (let total = 0; total < WIDTH; total++) store[head + total] = 0;
      store[head + ANCHOR] = anchor;
    },
    advance({ values, first, from, to, start, pivot, present }, store, head, out) {
      const { length } = view;
      const anchor = store[head + ANCHOR];
      for (let at = from, entry = head + TAIL + WIDTH * (pivot - start); at < to; at++, entry -= WIDTH) {
        const i = at - pivot;
        const x = values[at] - anchor;
        if (!Number.isNaN(x)) {
          store[head + I] += i;
          store[head + II] += i * i;
          store[head + X] += x;
          store[head + XX] += x * x;
          store[head + IX] += i * x;
        }
        const totalI = store[head + I] + store[entry + I];
        const totalX = store[head + X] + store[entry + X];
        const squaresOfI = present * (store[head + II] + store[entry + II]) - totalI * totalI;
        const squaresOfX = present * (store[head + XX] + store[entry + XX]) - totalX * totalX;
        const products = present * (store[head + IX] + store[entry + IX]) - totalI * totalX;
        const slope = present > 1 ? products / squaresOfI : Number.NaN;
        const correlation = correlationOfSums(products, squaresOfI, squaresOfX);
        out[at - first] = slope;
        out[at - first + length] = correlation * correlation;
        out[at - first + 2 * length] = x - (totalX + slope * (present * i - totalI)) / present;
      }
    },
  };
}
