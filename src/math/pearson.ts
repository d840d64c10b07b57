/** Below this, a product of two doubles has begun to lose digits. */
const SMALLEST_NORMAL = 2 ** -1022;

/** Pearson's correlation from the centred sums of products and of squares; NaN if either side is flat. */
export function correlationOfSums(products: number, squaresOfX: number, squaresOfY: number): number {
  if (squaresOfX <= 0 || squaresOfY <= 0) return Number.NaN;
  const both = squaresOfX * squaresOfY;
  // One root gives exactly 1 for equal series; two are for values whose fourth power is out of range.
  const isInRange = both >= SMALLEST_NORMAL && both <= Number.MAX_VALUE;
  const correlation =
    products / (isInRange ? Math.sqrt(both) : Math.sqrt(squaresOfX) * Math.sqrt(squaresOfY));
  if (correlation > 1) return 1;
  return correlation < -1 ? -1 : correlation;
}

/** Over the rows that both have; NaN if there are too few, or if either is flat on them. */
export function sharedCorrelation(xs: Float64Array, ys: Float64Array, minRows: number): number {
  let first = 0;
  while (first < xs.length && Number.isNaN(xs[first] + ys[first])) first++;
  // Distances from one shared row are exactly 0 on a flat column, and small under a large offset.
  const xOrigin = xs[first];
  const yOrigin = ys[first];
  let count = 0;
  let xSum = 0;
  let ySum = 0;
  let xSquares = 0;
  let ySquares = 0;
  let products = 0;
  for (let row = first; row < xs.length; row++) {
    const x = xs[row] - xOrigin;
    const y = ys[row] - yOrigin;
    if (Number.isNaN(x + y)) continue;
    count++;
    xSum += x;
    ySum += y;
    xSquares += x * x;
    ySquares += y * y;
    products += x * y;
  }
  if (count < minRows) return Number.NaN;
  return correlationOfSums(
    products - (xSum * ySum) / count,
    xSquares - (xSum * xSum) / count,
    ySquares - (ySum * ySum) / count,
  );
}
