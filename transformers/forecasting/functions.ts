export { inferSeasonality } from "./infer-seasonality.js";
export { makeTarget } from "./make-target.js";
