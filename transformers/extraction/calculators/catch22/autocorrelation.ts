// The autocorrelation at every lag, with no correction for the number of pairs.

import { isConstant, mean } from "../../../../src/math/statistics.js";
import { laggedProducts } from "../../numerics/spectra.js";
import { minusConstant, oncePerSeries } from "../../series.js";

function autocorrelationOf(values: Float64Array): Float64Array {
  const products = laggedProducts(minusConstant(values, mean(values)));
  const squares = products[0];
  for (let lag = 0; lag < products.length; lag++) products[lag] /= squares;
  return products;
}

export const autocorrelations = oncePerSeries(({ values }) => autocorrelationOf(values));

function firstZeroOf(correlations: Float64Array): number {
  let lag = 1;
  while (correlations[lag] > 0) lag++;
  return lag;
}

/** The first lag at which the autocorrelation is not positive. */
export const firstZero = oncePerSeries((scores) => firstZeroOf(autocorrelations(scores)));

/** The same for any values; 0 if they are constant. */
export function firstZeroOfValues(values: Float64Array): number {
  return isConstant(values) ? 0 : firstZeroOf(autocorrelationOf(values));
}
