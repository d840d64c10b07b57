// Statistics that must read every value of every window, and so cost O(w) a row.
import type { Reducer } from "../../math/operations.js";
import { fillStretch, type WindowView } from "./view.js";

/** The weights of a window of the given length, oldest first. */
export type Weights = (length: number) => Float64Array;

export interface Weighting {
  readonly weights: Weights;
  /** Whether the weights of the non-missing rows are scaled to sum to 1. */
  readonly normalize?: boolean;
}

/** Applies a function to each window's non-missing values, which are weighted first if that is asked for. */
export function reduceWindows(
  view: WindowView,
  reduce: Reducer,
  weighting: Weighting | undefined,
  buffer: Float64Array,
  out: Float64Array,
): void {
  for (let number = 0; number < view.stretchCount; number++) {
    const stretch = view.stretch(number);
    const { values, first, from, to, start, present } = stretch;
    if (present < view.minPeriods) {
      fillStretch(stretch, Number.NaN, out);
      continue;
    }
    const size = from - start + 1;
    const weights = weighting?.weights(size);
    const kept = buffer.subarray(0, present);
    for (let at = from; at < to; at++) {
      const oldest = at + 1 - size;
      let count = 0;
      let totalWeight = 0;
      for (let i = 0; i < size; i++) {
        const value = values[oldest + i];
        if (Number.isNaN(value)) continue;
        const weight = weights ? weights[i] : 1;
        kept[count++] = weight * value;
        totalWeight += weight;
      }
      if (weighting?.normalize) for (let i = 0; i < count; i++) kept[i] /= totalWeight;
      out[at - first] = reduce(kept);
    }
  }
}
