// How the later values of a column compare with those that it had in the fit.
import { presentValues, quantileOfSorted } from "../../src/math/statistics.js";
import type { ByPart, ColumnReport, Histogram } from "./model.js";

const BINS = { least: 8, most: 40 };
/** The bins leave out this share at each end, so that an outlier does not squeeze the rest into one. */
const TAIL = 0.005;

export function compare(samples: ByPart<Float64Array>): Pick<ColumnReport, "histogram" | "drift"> {
  const fit = presentValues(samples.fit).toSorted();
  const later = presentValues(samples.later).toSorted();
  const drift = fit.length > 0 && later.length > 0 ? widestGap(fit, later) : null;
  return { histogram: histogramOf(fit, later), drift };
}

/** The Kolmogorov-Smirnov distance between two sorted samples. */
function widestGap(first: Float64Array, second: Float64Array): number {
  let widest = 0;
  let inFirst = 0;
  let inSecond = 0;
  while (inFirst < first.length && inSecond < second.length) {
    const value = Math.min(first[inFirst], second[inSecond]);
    while (inFirst < first.length && first[inFirst] === value) inFirst++;
    while (inSecond < second.length && second[inSecond] === value) inSecond++;
    widest = Math.max(widest, Math.abs(inFirst / first.length - inSecond / second.length));
  }
  return widest;
}

function histogramOf(fit: Float64Array, later: Float64Array): Histogram | null {
  const parts = [fit, later].filter(({ length }) => length > 0);
  if (parts.length === 0) return null;
  const range = (tail: number): [number, number] => [
    Math.min(...parts.map((sorted) => quantileOfSorted(sorted, tail))),
    Math.max(...parts.map((sorted) => quantileOfSorted(sorted, 1 - tail))),
  ];
  const inner = range(TAIL);
  const [from, to] = inner[0] < inner[1] ? inner : range(0);
  const suited = Math.ceil(Math.sqrt(Math.min(...parts.map(({ length }) => length))));
  const bins = from < to ? Math.min(BINS.most, Math.max(BINS.least, suited)) : 1;
  const shares = (values: Float64Array): number[] => {
    const counts = new Array<number>(bins).fill(0);
    for (const value of values) {
      const bin = Math.floor(bins * ((value - from) / (to - from))) || 0;
      counts[Math.min(bins - 1, Math.max(0, bin))]++;
    }
    return counts.map((count) => count && Number((count / values.length).toPrecision(3)));
  };
  return { from, to, fit: shares(fit), later: shares(later) };
}
