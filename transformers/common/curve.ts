import { countBelow } from "../../src/math/sorted.js";
import { interpolate } from "../../src/math/statistics.js";

/** Straight lines through points in the order of rising `x`, and level beyond the ends. */
export interface Curve {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

/** Writes the curve's height at each of the first `length` values; NaN at a missing one. */
export function followCurve({ x, y }: Curve, values: Float64Array, length: number, out: Float64Array): void {
  const last = x.length - 1;
  for (let row = 0; row < length; row++) {
    const value = values[row];
    const next = Math.min(last, countBelow(x, value));
    if (Number.isNaN(value)) out[row] = Number.NaN;
    else if (next === 0 || value >= x[next]) out[row] = y[next];
    else out[row] = interpolate(y[next - 1], y[next], (value - x[next - 1]) / (x[next] - x[next - 1]));
  }
}
