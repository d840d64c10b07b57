// The drift of a Langevin model (Friedrich et al. 2000): the mean step as a polynomial of the value.

import { countBelow } from "../../../src/math/sorted.js";
import { maximum, quantileOfSorted } from "../../../src/math/statistics.js";
import { calculator } from "../calculator.js";
import { expandPolynomial, fitPolynomial, realPartsOfRoots } from "../numerics/polynomial.js";
import { scratch, scratchCopy } from "../numerics/scratch.js";
import { binCount, count, index } from "../parameters.js";
import { oncePerSeries, type Series } from "../series.js";

/** The upper edges of quantile bins of all values but the last; undefined if two edges are equal. */
function upperEdges({ values, sorted, length }: Series, bins: number): Float64Array | undefined {
  const last = countBelow(sorted, values[length - 1]);
  const starts = scratchCopy(sorted)
    .copyWithin(last, last + 1)
    .subarray(0, length - 1);
  const edges = scratch(bins);
  for (let bin = 0; bin < bins; bin++) {
    edges[bin] = quantileOfSorted(starts, bin === bins - 1 ? 1 : (bin + 1) * (1 / bins));
    if (edges[bin] === (bin === 0 ? starts[0] : edges[bin - 1])) return undefined;
  }
  return edges;
}

const driftPolynomial = oncePerSeries((series, degree: number, bins: number) => {
  const edges = upperEdges(series, bins);
  if (!edges) return undefined;
  const { values, differences } = series;
  const counts = scratch(bins);
  const levels = scratch(bins);
  const steps = scratch(bins);
  for (let i = 0; i < differences.length; i++) {
    const bin = countBelow(edges, values[i]);
    counts[bin]++;
    levels[bin] += values[i];
    steps[bin] += differences[i];
  }
  let filled = 0;
  for (let bin = 0; bin < bins; bin++) {
    if (counts[bin] === 0) continue;
    levels[filled] = levels[bin] / counts[bin];
    steps[filled++] = steps[bin] / counts[bin];
  }
  return fitPolynomial(levels.subarray(0, filled), steps.subarray(0, filled), degree);
});

/** Coefficient `coeff`, from the highest power down, of the drift of degree `m` fitted on `r` quantile bins. */
export const friedrichCoefficients = calculator(
  "friedrich_coefficients",
  { parameters: { coeff: index, m: count, r: binCount }, minLength: 2 },
  (series, { coeff, m, r }) => {
    const drift = coeff <= m ? driftPolynomial(series, m, r) : undefined;
    return drift ? expandPolynomial(drift)[m - coeff] : Number.NaN;
  },
);

/** The largest real part among the roots of the drift of degree `m` fitted on `r` quantile bins. */
export const maxLangevinFixedPoint = calculator(
  "max_langevin_fixed_point",
  { parameters: { m: count, r: binCount }, minLength: 2 },
  (series, { m, r }) => {
    const drift = driftPolynomial(series, m, r);
    return drift ? drift.center + maximum(realPartsOfRoots(drift.coefficients)) : Number.NaN;
  },
);
