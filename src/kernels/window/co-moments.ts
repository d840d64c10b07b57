import { EMPTY } from "../block.js";
import { PivotTracker } from "./pivot-tracker.js";
import type { Stretch } from "./view.js";

const WIDTH = 5;

/**
 * The sums of products and of squares of two series about their means, each times the count. The view holds
 * x, which is missing wherever y is, and both series take their anchor from the same row.
 */
export class CoMomentTracker extends PivotTracker {
  /** The value that goes with position p of the view is `ys[p + shift]`. */
  ys: Float64Array = EMPTY;
  shift = 0;
  /** Where the squares go; `run` puts the products in its `out`. */
  squaresOfX: Float64Array = EMPTY;
  squaresOfY: Float64Array = EMPTY;
  private anchorOfY = Number.NaN;

  constructor() {
    super(WIDTH);
  }

  protected build(values: Float64Array, pivot: number, reach: number): void {
    const { anchor, tail, ys, shift } = this;
    const anchorOfY = ys[this.anchorPosition + shift];
    this.anchorOfY = anchorOfY;
    for (let back = 1, entry = WIDTH; back <= reach; back++, entry += WIDTH) {
      const isPresent = !Number.isNaN(values[pivot - back]);
      const dx = isPresent ? values[pivot - back] - anchor : 0;
      const dy = isPresent ? ys[pivot - back + shift] - anchorOfY : 0;
      const newer = entry - WIDTH;
      tail[entry] = tail[newer] + dx;
      tail[entry + 1] = tail[newer + 1] + dy;
      tail[entry + 2] = tail[newer + 2] + dx * dx;
      tail[entry + 3] = tail[newer + 3] + dy * dy;
      tail[entry + 4] = tail[newer + 4] + dx * dy;
    }
  }

  protected advance({ values, first, from, to, start, pivot, present }: Stretch, out: Float64Array): void {
    const { anchor, anchorOfY, tail, ys, shift, squaresOfX, squaresOfY } = this;
    let { head1: sumX, head2: sumY, head3: sumXX, head4: sumYY, head5: sumXY } = this;
    for (let at = from, entry = WIDTH * (pivot - start); at < to; at++, entry -= WIDTH) {
      const dx = values[at] - anchor;
      if (!Number.isNaN(dx)) {
        const dy = ys[at + shift] - anchorOfY;
        sumX += dx;
        sumY += dy;
        sumXX += dx * dx;
        sumYY += dy * dy;
        sumXY += dx * dy;
      }
      const totalX = sumX + tail[entry];
      const totalY = sumY + tail[entry + 1];
      squaresOfX[at - first] = present * (sumXX + tail[entry + 2]) - totalX * totalX;
      squaresOfY[at - first] = present * (sumYY + tail[entry + 3]) - totalY * totalY;
      out[at - first] = present * (sumXY + tail[entry + 4]) - totalX * totalY;
    }
    this.head1 = sumX;
    this.head2 = sumY;
    this.head3 = sumXX;
    this.head4 = sumYY;
    this.head5 = sumXY;
  }
}
