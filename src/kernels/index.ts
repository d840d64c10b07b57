// The public `kernels` namespace: the parts that features are built from.
export { AdaptiveAverage } from "./adaptive-average.js";
export {
  combine,
  divide,
  multiply,
  rescale,
  subtract,
  unscale,
  wherePresent,
} from "./arithmetic.js";
export { ExponentialAverage } from "./exponential-average.js";
export { History } from "./history.js";
export { RunningSum } from "./running-sum.js";
export { PairedWindow } from "./window/paired-window.js";
export { RollingWindow } from "./window/rolling-window.js";
