export { Difference } from "./difference.js";
export { FractionalDifference } from "./fractional-difference.js";
export { PercentChange } from "./percent-change.js";
