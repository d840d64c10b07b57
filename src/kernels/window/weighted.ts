// Statistics that must read every value of every window, and so cost O(w) a row.
import type { Reducer } from "../../math/operations.js";
import type { WindowView } from "./view.js";

/** The weights of a window of the given length, oldest first. */
export type Weights = (length: number) => Float64Array;

export interface Weighting {
  readonly weights: Weights;
  /** Whether the weights of the present rows are scaled to sum to 1. */
  readonly normalize?: boolean;
}

/** Applies a function to each window's present values, which are weighted first if that is asked for. */
export function reduceWindows(
  view: WindowView,
  reduce: Reducer,
  weighting: Weighting | undefined,
  buffer: Float64Array,
  out: Float64Array,
): void {
  const { values, first, starts, length, minPeriods } = view;
  let present = buffer.subarray(0, 0);
  for (let row = 0; row < length; row++) {
    const start = starts[row];
    const size = first + row - start + 1;
    out[row] = NaN;
    if (size < minPeriods) continue;
    const weights = weighting?.weights(size);
    let count = 0;
    let totalWeight = 0;
    for (let i = 0; i < size; i++) {
      if (Number.isNaN(values[start + i])) continue;
      const weight = weights ? weights[i] : 1;
      buffer[count++] = weight * values[start + i];
      totalWeight += weight;
    }
    if (count < minPeriods) continue;
    if (present.length !== count) present = buffer.subarray(0, count);
    if (weighting?.normalize) for (let i = 0; i < count; i++) present[i] /= totalWeight;
    out[row] = reduce(present);
  }
}
