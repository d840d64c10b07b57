const spread = (values) => Math.max(...values) - Math.min(...values);
const timed = { times: "when", halflife: "4d" };

export default {
  ExponentialMovingFeature: [
    { span: 10 },
    { alpha: 1 },
    { com: 3, operation: "std", minPeriods: 4 },
    { span: 6, operation: "var", initializeUsingOperation: true, ignoreNa: true },
    { ...timed, minPeriods: 3 },
  ],
  TripleExponentialMovingFeature: [
    { span: 5, initializeUsingOperation: true },
    { alpha: 0.3, operation: "std" },
    timed,
  ],
  TripleExponentialMovingAverageOscillator: [{ halflife: 3, minPeriods: 3 }],
  ZeroLagExponentialMovingFeature: [{ span: 5 }, { span: 5, lagPeriod: 1 }, { ...timed, lagPeriod: 9 }],
  SmoothedMovingAverage: [{}, { lookbackPeriod: 1 }],
  HullMovingFeature: [{}, { window: 11, minPeriods: 11 }, { operation: "median" }, { operation: spread }],
  KaufmanAdaptiveMovingAverage: [{}, { kaufmanEfficiencyLookbackPeriod: 9, kaufmanEfficiencyMinPeriods: 2 }],
  FractalAdaptiveMovingAverage: [{}, { lookbackPeriod: 7, minPeriods: 5, rescale: false }],
  SeriesWeightedAverage: [{ weight: "volume" }],
  SeriesWeightedMovingFeature: [
    { weight: "volume" },
    { weight: "volume", operation: "median", minPeriods: 2 },
    { weight: "volume", operation: spread },
  ],
  ElasticSeriesWeightedAverage: [{ weight: "volume" }],
  AbsolutePriceOscillator: [{}, { initializeUsingOperation: true, fastOperation: "std" }],
  MovingAverageConvergenceDivergence: [
    {},
    { returnHistogram: true, initializeUsingOperation: true, initializeSpan: 4 },
  ],
  PercentageValueOscillator: [{}, { minPeriods: 5 }],
  AverageTrueRange: [{}, { returnTrueRange: true }, { averageTrueRangePeriods: 4, trueRangeMinPeriods: 2 }],
  AverageDirectionalMovementIndex: [
    {},
    { directionalMovementMinPeriods: 2, directionalMovementSmoothingMinPeriods: 6 },
  ],
  AroonOscillator: [{}, { lookbackPeriod: 14, minPeriods: 3 }],
  TypicalValue: [{}, { minPeriods: 0 }],
  BollingerBands: [{}, { movingAverageTypicalValueMinPeriods: 2, outputs: ["lower"] }],
  KaufmanEfficiency: [{}, { lookbackPeriod: 10, minPeriods: 1 }],
  KeltnerChannel: [{}, { initializeUsingOperation: true }],
  RelativeStrengthIndex: [{}],
  InverseFisherRelativeStrengthIndex: [{}],
  WeightedWindowFeature: [
    { shape: "equal", operation: "max", window: 9 },
    { shape: "linear", window: 12, minPeriods: 4 },
    { shape: "kaiser", window: 6, symmetric: true, operation: "std" },
    { shape: "hann", operation: spread },
  ],
  CategoricalEncoding: [
    { target: "y" },
    { target: "y", time: "when", operations: ["median", "std", spread] },
    { target: "y", groupBy: "store", learnPerGroup: true },
  ],
  SmoothedEncoding: [
    { target: "y" },
    { target: "y", time: "when", groupBy: "store", learnPerGroup: true, labelDelay: 2 },
  ],
};
