export {
  AccumulationDistribution,
  AccumulationDistributionOscillator,
  ChaikinMoneyFlow,
  ChaikinOscillator,
} from "./accumulation-distribution.js";
export { EaseOfMovementValue } from "./ease-of-movement-value.js";
export { ForceIndex } from "./force-index.js";
export { IntradayVwap } from "./intraday-vwap.js";
export { KlingerVolumeOscillator } from "./klinger-volume-oscillator.js";
export { TimeProfile, VolumeProfile } from "./market-profiles.js";
export { MoneyFlowIndex } from "./money-flow-index.js";
export { OnBalanceVolume, SmoothedOnBalanceVolume } from "./on-balance-volume.js";
export { RelativeDailyVolume } from "./relative-daily-volume.js";
export {
  VolumeWeightedAveragePriceIndicator,
  VolumeWeightedMovingAverage,
} from "./volume-weighted-averages.js";
