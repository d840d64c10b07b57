// Statistics of a whole array that has no missing values. Each is NaN when there are too few.

export function sum(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function isConstant(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) {
    if (values[i] !== values[0]) return false;
  }
  return true;
}

/** Exact on equal values, so that their deviations from it are exactly 0. */
export function mean(values: Float64Array): number {
  return values.length > 0 && isConstant(values) ? values[0] : sum(values) / values.length;
}

/** The sum of squared deviations over `length - ddof`. */
export function variance(values: Float64Array, ddof: number): number {
  if (values.length <= ddof) return Number.NaN;
  const center = mean(values);
  let squares = 0;
  let drift = 0;
  for (let i = 0; i < values.length; i++) {
    const deviation = values[i] - center;
    squares += deviation * deviation;
    drift += deviation;
  }
  // The drift would be 0 but for rounding in the mean, which it takes back out.
  return Math.max(0, squares - (drift * drift) / values.length) / (values.length - ddof);
}

export function minimum(values: Float64Array): number {
  let least = values.length > 0 ? values[0] : Number.NaN;
  for (let i = 1; i < values.length; i++) {
    if (values[i] < least) least = values[i];
  }
  return least;
}

export function maximum(values: Float64Array): number {
  let most = values.length > 0 ? values[0] : Number.NaN;
  for (let i = 1; i < values.length; i++) {
    if (values[i] > most) most = values[i];
  }
  return most;
}

/** The point a fraction of the way from one sorted value to the next. */
export function interpolate(lower: number, upper: number, fraction: number): number {
  if (fraction === 0) return lower;
  return fraction === 0.5 ? (lower + upper) / 2 : lower + (upper - lower) * fraction;
}

/** Interpolates linearly at the position `share * (length - 1)`. */
export function quantileOfSorted(sorted: Float64Array, share: number): number {
  if (sorted.length === 0) return Number.NaN;
  const position = share * (sorted.length - 1);
  const below = Math.floor(position);
  return interpolate(sorted[below], sorted[below + 1], position - below);
}

export function median(values: Float64Array): number {
  return quantileOfSorted(values.slice().sort(), 0.5);
}

export function presentValues(values: Float64Array): Float64Array {
  const present = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isNaN(values[i])) present[count++] = values[i];
  }
  return present.subarray(0, count);
}

/** The mean, and the standard deviation with the divisor n. One of 0 counts as 1, so that it can divide. */
export function learnStandardScale(values: Float64Array): { mean: number; std: number } {
  return { mean: mean(values), std: Math.sqrt(variance(values, 0)) || 1 };
}
