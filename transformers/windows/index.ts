export { Expanding } from "./expanding.js";
export { Lags } from "./lags.js";
export { Rolling } from "./rolling.js";
export { RollingCorrelation } from "./rolling-correlation.js";
export { WeightedWindowFeature } from "./weighted-window-feature.js";
