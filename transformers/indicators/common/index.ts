// What the indicators are built from. Start with the conventions in define-indicator.ts.

export { keepsAny } from "../../../src/authoring.js";
export { type Average, AverageChain } from "./average.js";
export { moneyFlowVolume, PriceChannel, TrueRanges, typicalPrice } from "./bar-measures.js";
export { defineIndicator } from "./define-indicator.js";
export { exponentialAverage, wilderAverage } from "./exponential-averages.js";
export { GainsAndLosses } from "./gains-and-losses.js";
export { Lag, shiftRight } from "./lag.js";
export { meanDeviation } from "./mean-deviation.js";
export { type AverageType, averageWarmUp, createAverage } from "./moving-average.js";
export {
  averageOption,
  checkFastBeforeSlow,
  multiplierOption,
  periodOption,
  RULE_OPTION,
} from "./options.js";
export {
  copy,
  distance,
  finiteOrZero,
  midpoint,
  positivePart,
  quotient,
  zeroForMissing,
} from "./row-formulas.js";
export { LinearAverage, SimpleAverage } from "./window-averages.js";
