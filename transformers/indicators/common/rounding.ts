// Prices are decimals, and doubles miss most of them by a hair. These decide as the decimals would.

/** What a few operations on doubles can be off by, as a fraction of the result. */
export const ROUNDING_SHARE = 8 * Number.EPSILON;

/** 1 if a is above b, -1 if below, and 0 if only rounding parts them. NaN if either is. */
export function compare(a: number, b: number): number {
  return Math.abs(a - b) <= ROUNDING_SHARE * Math.abs(b) ? 0 : Math.sign(a - b);
}

/** `Math.ceil`, but a whole number that rounding has pushed up stays put. */
export function roundUp(value: number): number {
  const nearest = Math.round(value);
  return compare(value, nearest) > 0 ? nearest + 1 : nearest;
}
