// The sum and the mean of a window's weighted values, which unlike other operations can share work between rows.
import { type Block, fillStretch, type Stretch, type Weights, type WindowView } from "../../src/authoring.js";
import { correlateWindows } from "../../src/math/correlate.js";
import { slidingSumsModule } from "../../src/wasm/generated/sliding-sums.js";

export class TaperedSums {
  constructor(
    private readonly weights: Weights,
    private readonly isMean: boolean,
  ) {
    slidingSumsModule.load();
  }

  /** For windows of a number of rows, not of a duration. */
  run(block: Block, view: WindowView, out: Float64Array): void {
    let hasFullSums = false;
    let filled: Float64Array | undefined;
    for (let number = 0; number < view.stretchCount; number++) {
      const stretch = view.stretch(number);
      const { values, first, from, to, start, present } = stretch;
      if (present < view.minPeriods) {
        fillStretch(stretch, Number.NaN, out);
        continue;
      }
      const size = from - start + 1;
      const weights = this.weights(size);
      if (!hasFullSums) {
        // All windows after the first full one have its weights, so one call serves the rest of the block.
        hasFullSums = size === view.maxRows;
        const windows = (hasFullSums ? first + view.length : to) - from;
        if (present === size && windows === to - from) {
          correlateWindows(values, start, weights, windows, out, from - first);
        } else {
          filled ??= block.scratch(view.largestWindow + view.length);
          copyWithZerosForGaps(values, start, size + windows - 1, filled);
          correlateWindows(filled, 0, weights, windows, out, from - first);
        }
      }
      if (this.isMean) turnIntoMeans(stretch, weights, out);
    }
  }
}

function copyWithZerosForGaps(values: Float64Array, from: number, count: number, filled: Float64Array): void {
  for (let at = 0; at < count; at++) filled[at] = Number.isNaN(values[from + at]) ? 0 : values[from + at];
}

/** The mean of equal products is exactly that product. */
function turnIntoMeans(
  { values, first, from, to, start, present }: Stretch,
  weights: Float64Array,
  out: Float64Array,
): void {
  for (let at = from; at < to; at++) {
    const common = commonProduct(values, start + at - from, weights);
    out[at - first] = Number.isNaN(common) ? out[at - first] / present : common;
  }
}

/** NaN unless all non-missing values have the same product with their weights. It seldom needs more than two. */
function commonProduct(values: Float64Array, oldest: number, weights: Float64Array): number {
  let common = Number.NaN;
  for (let at = 0; at < weights.length; at++) {
    const product = weights[at] * values[oldest + at];
    if (Number.isNaN(common)) common = product;
    else if (product !== common && !Number.isNaN(product)) return Number.NaN;
  }
  return common;
}
