// What the statistics of returns have in common.
import type { Block } from "../../../../src/authoring.js";
import { Lag } from "../../common/index.js";
import { ROUNDING_SHARE } from "../../common/rounding.js";

export const TRADING_DAYS_IN_YEAR = 252;

export const RETURNS_IN_WINDOW = "The returns in the window.";

/** `x / x[1] - 1`: NaN on the first bar, and 0 after a price of 0. */
export class Returns extends Lag {
  constructor() {
    super(1);
  }

  of(block: Block, prices: Float64Array): Float64Array {
    return this.rateOfChange(block, prices, 1);
  }
}

/** Returns are fractions of a price, so steady growth leaves them a deviation of this size at any scale. */
export function isOnlyRounding(deviationOfReturns: number): boolean {
  return deviationOfReturns <= ROUNDING_SHARE;
}
