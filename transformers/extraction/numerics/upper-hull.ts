import { firstWhere } from "./arrays.js";

/** The upper convex hull of points that come in order of x. It finds the highest above a line in O(log n). */
export class UpperHull {
  private readonly xs: number[] = [];
  private readonly ys: number[] = [];

  add(x: number, y: number): void {
    const { xs, ys } = this;
    for (let last = xs.length - 1; last > 0; last--) {
      const isAboveChord =
        (ys[last] - ys[last - 1]) * (x - xs[last]) > (y - ys[last]) * (xs[last] - xs[last - 1]);
      if (isAboveChord) break;
      xs.pop();
      ys.pop();
    }
    xs.push(x);
    ys.push(y);
  }

  /** The largest `y - slope * x` among the points. */
  highestAbove(slope: number): number {
    const { xs, ys } = this;
    const top = firstWhere(0, xs.length - 1, (at) => ys[at + 1] - ys[at] <= slope * (xs[at + 1] - xs[at]));
    return ys[top] - slope * xs[top];
  }
}
