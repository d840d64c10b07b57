// What the indicators are built from. Start with the conventions in define-indicator.ts.
export type { Average } from "./average.js";
export { Lag } from "./changes.js";
export { defineIndicator } from "./define-indicator.js";
export { exponentialAverage, wilderAverage } from "./exponential-averages.js";
export { meanDeviation, midpoint, PriceChannel, quotient, TrueRanges, typicalPrice } from "./measures.js";
export { type AverageType, averageWarmUp, createAverage } from "./moving-average.js";
export { averageOption, checkFastBeforeSlow, multiplierOption, periodOption } from "./options.js";
export { LinearAverage, SimpleAverage } from "./window-averages.js";
