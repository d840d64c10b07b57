import { pickNumbers } from "../../math/pick.js";
import { countBelow } from "../../math/sorted.js";
import { interpolate, presentValues } from "../../math/statistics.js";

/** One more holds the missing values, so that a bin fits in a byte. */
const MAX_BINS = 255;

export interface BinnedColumn {
  /** Each row's bin. Bin b holds the values above edge b - 1, up to edge b. */
  readonly bins: Uint8Array;
  /** The last is infinite, and the bin after it is that of the missing values. */
  readonly edges: Float64Array;
}

/** A bin for each distinct value of the sampled rows if they are few, and otherwise bins of equal counts. */
export function binColumn(column: Float64Array, sample: Int32Array): BinnedColumn {
  const edges = Float64Array.of(
    ...innerEdges(presentValues(pickNumbers(column, sample)).sort()),
    Number.POSITIVE_INFINITY,
  );
  const bins = new Uint8Array(column.length);
  for (let row = 0; row < column.length; row++)
    bins[row] = Number.isNaN(column[row]) ? edges.length : countBelow(edges, column[row]);
  return { bins, edges };
}

function innerEdges(sorted: Float64Array): Iterable<number> {
  const before = (position: number): number => interpolate(sorted[position - 1], sorted[position], 0.5);
  const gaps: number[] = [];
  for (let at = 1; at < sorted.length && gaps.length < MAX_BINS; at++) {
    if (sorted[at] !== sorted[at - 1]) gaps.push(before(at));
  }
  if (gaps.length < MAX_BINS) return gaps;
  return new Set(
    Array.from({ length: MAX_BINS - 1 }, (_, bin) =>
      before(Math.ceil(((bin + 1) * (sorted.length - 1)) / MAX_BINS)),
    ),
  );
}
