export { MultiplyDivide } from "./multiply-divide.js";
export { RollingCorrelation } from "./rolling-correlation.js";
