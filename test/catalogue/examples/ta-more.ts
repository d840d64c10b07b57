const pair = { columns: ["target", "reference"] };
const closes = { columns: ["a", "b", "c"] };
const volumes = { volumeColumns: ["aVolume", "bVolume", "cVolume"] };
const extremes = { highColumns: ["aHigh", "bHigh", "cHigh"], lowColumns: ["aLow", "bLow", "cLow"] };

// A pivot or a complete setup comes when the prices make one, so these outputs have no fixed warm-up.
const byAsset = { groupBy: "symbol" };

export default {
  "ta.CandlestickPattern": [
    { pattern: "engulfing" },
    { pattern: "hikkake" },
    { pattern: "shortLineCandle", ...byAsset },
    { pattern: "matHold", penetration: 0.8 },
  ],
  "ta.HeikinAshi": [{}],
  "ta.PivotPointsHighLow": [
    { surroundingBarsCount: 2, ...byAsset },
    {
      surroundingBarsCountForHighPoint: 1,
      surroundingBarsCountForLowPoint: 3,
      strict: false,
      outputs: ["main"],
    },
  ],
  "ta.TomDemarkSequential": [
    byAsset,
    { rule: "published", ...byAsset },
    { outputs: ["main", "setupPhaseStepCount"] },
  ],
  "ta.ZigZag": [byAsset, { minTrendLength: 4, outputs: ["main", "lowPivot", "pivotType", "confirmed"] }],

  "ta.AccumulationDistribution": [{}],
  "ta.AccumulationDistributionOscillator": [{}],
  "ta.ChaikinMoneyFlow": [{}],
  "ta.ChaikinOscillator": [{ fastPeriod: 7, slowPeriod: 4 }],
  "ta.EaseOfMovementValue": [{}, { period: 5 }],
  "ta.ForceIndex": [{}, { period: 5, movingAverageType: "hull" }],
  "ta.IntradayVwap": [{}, { calendar: "XNYS" }],
  "ta.KlingerVolumeOscillator": [
    { fastPeriod: 3, slowPeriod: 6 },
    { fastPeriod: 5, slowPeriod: 10, signalPeriod: 3 },
  ],
  "ta.MoneyFlowIndex": [{}],
  "ta.OnBalanceVolume": [{}],
  "ta.RelativeDailyVolume": [{}, { period: 3, calendar: "XNYS", ...byAsset }],
  "ta.SmoothedOnBalanceVolume": [{}, { period: 4, movingAverageType: "t3" }],
  "ta.TimeProfile": [{ period: 12, priceRangeRoundOff: 1 }],
  "ta.VolumeProfile": [{ period: 1 }, { period: 15, priceRangeRoundOff: 0.5 }],
  "ta.VolumeWeightedAveragePriceIndicator": [{}],
  "ta.VolumeWeightedMovingAverage": [{}],

  "ta.Alpha": [
    { ...pair, period: 5 },
    { ...pair, alphaPeriod: 9, betaPeriod: 4, riskFreeRate: 0.001 },
  ],
  "ta.AutoRegressiveIntegratedMovingAverage": [{}, { arOrder: 3, diffOrder: 2, maOrder: 1, period: 16 }],
  "ta.Beta": [{ ...pair, period: 10 }],
  "ta.Correlation": [pair, { ...pair, period: 8, correlationType: "spearman" }],
  "ta.Covariance": [{ ...pair, period: 10 }],
  "ta.Delay": [{ period: 4 }],
  "ta.ExpectedShortfall": [{ period: 24, alpha: 0.2 }, { period: 2 }],
  "ta.HurstExponent": [{ period: 20, maxLag: 5 }],
  "ta.Identity": [{}],
  "ta.LeastSquaresMovingAverage": [{}],
  "ta.LogReturn": [{ period: 3 }],
  "ta.Maximum": [{ period: 6 }],
  "ta.MeanAbsoluteDeviation": [{}],
  "ta.Minimum": [{ period: 6 }],
  "ta.RegressionChannel": [{}],
  "ta.SharpeRatio": [{ period: 10, riskFreeRate: 0.001 }],
  "ta.SortinoRatio": [{ period: 3 }],
  "ta.StandardDeviation": [{}],
  "ta.Sum": [{ period: 6 }],
  "ta.TargetDownsideDeviation": [{ period: 10, minimumAcceptableReturn: 0.002 }],
  "ta.TimeSeriesForecast": [{}],
  "ta.ValueAtRisk": [{ period: 10 }],
  "ta.Variance": [{}],

  "ta.AdvanceDeclineDifference": [{}],
  "ta.AdvanceDeclineRatio": [closes],
  "ta.AdvanceDeclineVolumeRatio": [{ ...closes, ...volumes }],
  "ta.ArmsIndex": [{ ...closes, ...volumes }],
  "ta.McClellanOscillator": [{ fastPeriod: 3, slowPeriod: 8 }],
  "ta.McClellanSummationIndex": [{ ...closes, fastPeriod: 3, slowPeriod: 8 }],
  "ta.NewHighsNewLows": [{ ...extremes, period: 5 }],
  "ta.NewHighsNewLowsVolume": [{ ...extremes, ...volumes, period: 5, ...byAsset }],
};
