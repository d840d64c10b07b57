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
