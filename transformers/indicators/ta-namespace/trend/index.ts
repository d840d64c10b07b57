export {
  KaufmanAdaptiveMovingAverage,
  McGinleyDynamic,
  VariableIndexDynamicAverage,
} from "./adaptive-averages.js";
export { AroonOscillator } from "./aroon-oscillator.js";
export {
  AverageDirectionalIndex,
  AverageDirectionalMovementIndexRating,
} from "./average-directional-index.js";
export { AveragePrice, MedianPrice, TypicalPrice, WeightedClosePrice } from "./bar-prices.js";
export {
  DirectionalMovementIndex,
  MinusDirectionalMovement,
  PlusDirectionalMovement,
} from "./directional-sums.js";
export { ChoppinessIndex, KaufmanEfficiencyRatio } from "./efficiency.js";
export {
  DoubleExponentialMovingAverage,
  ExponentialMovingAverage,
  T3MovingAverage,
  TripleExponentialMovingAverage,
  WilderMovingAverage,
  ZeroLagExponentialMovingAverage,
} from "./exponential-averages.js";
export { FractalAdaptiveMovingAverage } from "./fractal-adaptive-moving-average.js";
export {
  HilbertDominantCyclePeriod,
  HilbertDominantCyclePhase,
  HilbertPhasor,
  HilbertSineWave,
  HilbertTrendline,
  HilbertTrendMode,
} from "./hilbert-cycle.js";
export { HilbertTransform } from "./hilbert-transform.js";
export { IchimokuKinkoHyo } from "./ichimoku-kinko-hyo.js";
export { MesaAdaptiveMovingAverage } from "./mesa-adaptive-moving-average.js";
export { MidPoint, MidPrice } from "./midpoints.js";
export { ParabolicStopAndReverse, ParabolicStopAndReverseExtended } from "./parabolic-stop-and-reverse.js";
export { SuperTrend } from "./super-trend.js";
export { SwissArmyKnife } from "./swiss-army-knife.js";
export { VariablePeriodMovingAverage } from "./variable-period-moving-average.js";
export { Vortex } from "./vortex.js";
export {
  ArnaudLegouxMovingAverage,
  HullMovingAverage,
  LinearWeightedMovingAverage,
  RelativeMovingAverage,
  SimpleMovingAverage,
  TriangularMovingAverage,
} from "./window-averages.js";
export { WindowIdentity } from "./window-identity.js";
