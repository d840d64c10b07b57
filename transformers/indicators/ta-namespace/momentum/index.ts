export { AwesomeOscillator } from "./awesome-oscillator.js";
export { ConnorsRelativeStrengthIndex } from "./connors-relative-strength-index.js";
export {
  AbsolutePriceOscillator,
  MovingAverageConvergenceDivergence,
  PercentagePriceOscillator,
} from "./convergence-divergence.js";
export { DeMarkerIndicator } from "./de-marker-indicator.js";
export {
  CommodityChannelIndex,
  DetrendedPriceOscillator,
  WaveTrendOscillator,
} from "./deviation-oscillators.js";
export { FisherTransform } from "./fisher-transform.js";
export { IntradayMomentumIndex } from "./intraday-momentum-index.js";
export { KnowSureThing } from "./know-sure-thing.js";
export { Momersion } from "./momersion.js";
export {
  Momentum,
  MomentumPercent,
  RateOfChange,
  RateOfChangePercent,
  RateOfChangeRatio,
} from "./rate-of-change.js";
export {
  ChandeMomentumOscillator,
  DerivativeOscillator,
  RelativeStrengthIndex,
} from "./relative-strength.js";
export { RelativeVigorIndex } from "./relative-vigor-index.js";
export { SchaffTrendCycle } from "./schaff-trend-cycle.js";
export { BalanceOfPower, InternalBarStrength } from "./single-bar.js";
export { CoppockCurve, Trix } from "./smoothed-rates.js";
export { PremierStochasticOscillator, Stochastic, WilliamsPercentR } from "./stochastic.js";
export { StochasticRelativeStrengthIndex } from "./stochastic-relative-strength-index.js";
export { WilderAccumulativeSwingIndex, WilderSwingIndex } from "./swing-index.js";
export { TrueStrengthIndex } from "./true-strength-index.js";
export { UltimateOscillator } from "./ultimate-oscillator.js";
