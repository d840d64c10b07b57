import { EMPTY } from "../../math/arrays.js";
import type { Totals } from "./pivot-tracker.js";

// The head and each entry of the tail hold these five; the anchors stand between them.
const X = 0;
const Y = 1;
const XX = 2;
const YY = 3;
const XY = 4;
const WIDTH = 5;
const ANCHOR_OF_X = 5;
const ANCHOR_OF_Y = 6;
const TAIL = 7;

/** What the tracker needs of a block beyond the view, which holds x. */
export class SecondSeries {
  /** The value that goes with position p of the view is `ys[p + shift]`. */
  ys: Float64Array = EMPTY;
  shift = 0;
  /** Where the squares go; the products go to the tracker's `out`. */
  squaresOfX: Float64Array = EMPTY;
  squaresOfY: Float64Array = EMPTY;
}

/**
 * The sums of products and of squares of two series about their means, each times the count. x is missing
 * wherever y is, and both series take their anchor from the same row.
 */
export function coMoments(second: SecondSeries): Totals {
  return {
    headSize: TAIL,
    width: WIDTH,
    build({ values, start, pivot }, anchorAt, store, head) {
      const { ys, shift } = second;
      const anchorOfX = values[anchorAt];
      const anchorOfY = ys[anchorAt + shift];
      for (let at = pivot - 1, entry = head + TAIL + WIDTH; at >= start; at--, entry += WIDTH) {
        const isPresent = !Number.isNaN(values[at]);
        const dx = isPresent ? values[at] - anchorOfX : 0;
        const dy = isPresent ? ys[at + shift] - anchorOfY : 0;
        const newer = entry - WIDTH;
        store[entry + X] = store[newer + X] + dx;
        store[entry + Y] = store[newer + Y] + dy;
        store[entry + XX] = store[newer + XX] + dx * dx;
        store[entry + YY] = store[newer + YY] + dy * dy;
        store[entry + XY] = store[newer + XY] + dx * dy;
      }
      for (let total = 0; total < WIDTH; total++) store[head + total] = 0;
      store[head + ANCHOR_OF_X] = anchorOfX;
      store[head + ANCHOR_OF_Y] = anchorOfY;
    },
    advance({ values, first, from, to, start, pivot, present }, store, head, out) {
      const { ys, shift, squaresOfX, squaresOfY } = second;
      const anchorOfX = store[head + ANCHOR_OF_X];
      const anchorOfY = store[head + ANCHOR_OF_Y];
      let sumX = store[head + X];
      let sumY = store[head + Y];
      let sumXX = store[head + XX];
      let sumYY = store[head + YY];
      let sumXY = store[head + XY];
      for (let at = from, entry = head + TAIL + WIDTH * (pivot - start); at < to; at++, entry -= WIDTH) {
        const dx = values[at] - anchorOfX;
        if (!Number.isNaN(dx)) {
          const dy = ys[at + shift] - anchorOfY;
          sumX += dx;
          sumY += dy;
          sumXX += dx * dx;
          sumYY += dy * dy;
          sumXY += dx * dy;
        }
        const totalX = sumX + store[entry + X];
        const totalY = sumY + store[entry + Y];
        squaresOfX[at - first] = present * (sumXX + store[entry + XX]) - totalX * totalX;
        squaresOfY[at - first] = present * (sumYY + store[entry + YY]) - totalY * totalY;
        out[at - first] = present * (sumXY + store[entry + XY]) - totalX * totalY;
      }
      store[head + X] = sumX;
      store[head + Y] = sumY;
      store[head + XX] = sumXX;
      store[head + YY] = sumYY;
      store[head + XY] = sumXY;
    },
  };
}
