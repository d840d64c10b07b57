// Weighted sums of the last rows. `weights[k]` belongs to the value k rows back, and the history, into which
// the block has been pushed, keeps one value less than there are weights.
import type { Block, History } from "../../src/authoring.js";
import { SlidingWeights } from "../../src/math/sliding-weights.js";
import { type ConvolutionExports, convolutionModule } from "../../src/wasm/generated/convolution.js";
import { Shelf } from "../../src/wasm/shelf.js";

export type Filter = SlidingWeights<ConvolutionExports>;

const shelf = /* @__PURE__ */ new Shelf(convolutionModule);

export function filterOfValues(weights: Float64Array): Filter {
  return new SlidingWeights(weights, shelf, (exports) => exports.convolve);
}

/**
 * For weights that sum to 0. It weighs each value's distance from the newest, so that a flat window gives exactly 0
 * and a large offset costs no digits.
 */
export function filterOfChanges(weights: Float64Array): Filter {
  return new SlidingWeights(weights, shelf, (exports) => exports.convolveChanges);
}

/** The weighted sum over as many rows as exist, on the rows that have at least `minRows`. */
export function convolve(
  block: Block,
  { values, first, oldest }: History,
  filter: Filter,
  out = block.scratch(),
  minRows = filter.length,
): Float64Array {
  const earlier = filter.length - 1;
  let row = 0;
  for (; row < block.length && first + row - oldest < earlier; row++) {
    const rows = first + row - oldest + 1;
    if (rows < minRows) out[row] = Number.NaN;
    else filter.apply(values, oldest, rows, out, row, row + 1);
  }
  filter.apply(values, first + row - earlier, filter.length, out, row, block.length);
  return out;
}
