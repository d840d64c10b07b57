export { makeTarget } from "./make-target.js";
export { inferSeasonality } from "./seasonal/infer-seasonality.js";
