import { fitLine } from "../../src/math/least-squares.js";

/** What rounding leaves of a straight line stays within this fraction of its size, times the root of its length. */
const ROUNDING_SHARE = 4 * Number.EPSILON;

/**
 * Takes the least-squares line off the values, in place, and says whether more than rounding is left.
 * The positions are 0, 1, 2, … unless given.
 */
export function removeLine(values: Float64Array, positions?: Float64Array): boolean {
  const origin = values[0];
  // Without its offset, the series loses no digits in the sums of the fit.
  for (let at = 0; at < values.length; at++) values[at] -= origin;
  const size = Math.abs(origin) + Math.abs(values[values.length - 1]);
  const noise = ROUNDING_SHARE * size * Math.sqrt(values.length);
  const { intercept, slope } = fitLine(values, positions);
  let isAnyLeft = false;
  for (let at = 0; at < values.length; at++) {
    values[at] -= intercept + slope * (positions ? positions[at] : at);
    if (Math.abs(values[at]) > noise) isAnyLeft = true;
  }
  return isAnyLeft;
}
