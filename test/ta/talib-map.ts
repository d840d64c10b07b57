// Each of TA-Lib's indicators in our terms. An output is one of ours by its suffix, or a function of them.
// `later` counts the rows by which ours starts later. Where the start differs and fades, `agreesFrom` is a row.

const KINDS = ["simple", "exponential", "linearWeightedMovingAverage"];
const FADED = 300;

const byPeriod = ({ TimePeriod }) => (TimePeriod ? { period: TimePeriod } : {});
const withKind = (given) => ({ ...byPeriod(given), movingAverageType: KINDS[given.MAType] });
const fastAndSlow = ({ FastPeriod, SlowPeriod }) => ({ fastPeriod: FastPeriod, slowPeriod: SlowPeriod });
const macd = (given) => ({ ...fastAndSlow(given), signalPeriod: given.SignalPeriod });
const aroon = ({ TimePeriod }) => ({ upPeriod: TimePeriod, downPeriod: TimePeriod });
const pair = (columns) => (given) => ({ ...byPeriod(given), columns });
const rowOf = (age) => (ours, row) => row - ours[age][row];

const as = (type, rest = {}) => ({ type, options: byPeriod, outputs: ["main"], ...rest });
const BANDS = ["upperBand", "middleBand", "lowerBand"];
const MACD = "MovingAverageConvergenceDivergence";
const MACD_LINES = ["main", "signal", "histogram"];

export const TALIB = {
  ACCBANDS: as("AccelerationBands", { outputs: BANDS }),
  AD: as("AccumulationDistribution"),
  ADOSC: as("AccumulationDistributionOscillator", { options: fastAndSlow, agreesFrom: FADED }),
  ADX: as("AverageDirectionalIndex", { agreesFrom: FADED }),
  ADXR: as("AverageDirectionalMovementIndexRating", { agreesFrom: FADED }),
  APO: as("AbsolutePriceOscillator", { options: fastAndSlow, later: 25 }),
  AROON: as("AroonOscillator", { options: aroon, outputs: ["aroonDown", "aroonUp"] }),
  AROONOSC: as("AroonOscillator", { options: aroon }),
  ATR: as("AverageTrueRange", { later: -1, agreesFrom: FADED }),
  AVGDEV: as("MeanAbsoluteDeviation"),
  AVGPRICE: as("AveragePrice"),
  BBANDS: as("BollingerBands", {
    options: (given) => ({ ...withKind(given), k: given.NbDevUp }),
    outputs: BANDS,
  }),
  BETA: as("Beta", { options: pair(["other", "close"]) }),
  BOP: as("BalanceOfPower"),
  CCI: as("CommodityChannelIndex"),
  CMO: as("ChandeMomentumOscillator"),
  CORREL: as("Correlation", { options: pair(["close", "other"]) }),
  DEMA: as("DoubleExponentialMovingAverage"),
  DX: as("DirectionalMovementIndex"),
  EMA: as("ExponentialMovingAverage"),
  HT_DCPERIOD: as("HilbertDominantCyclePeriod"),
  HT_DCPHASE: as("HilbertDominantCyclePhase"),
  HT_PHASOR: as("HilbertPhasor", { outputs: ["inPhase", "quadrature"] }),
  HT_SINE: as("HilbertSineWave", { outputs: ["sine", "leadSine"] }),
  HT_TRENDLINE: as("HilbertTrendline"),
  HT_TRENDMODE: as("HilbertTrendMode"),
  IMI: as("IntradayMomentumIndex"),
  KAMA: as("KaufmanAdaptiveMovingAverage"),
  LINEARREG: as("LeastSquaresMovingAverage"),
  LINEARREG_ANGLE: as("LeastSquaresMovingAverage", {
    outputs: [({ slope }, row) => (Math.atan(slope[row]) * 180) / Math.PI],
  }),
  LINEARREG_INTERCEPT: as("LeastSquaresMovingAverage", {
    outputs: [({ intercept, slope }, row) => intercept[row] + slope[row]],
  }),
  LINEARREG_SLOPE: as("LeastSquaresMovingAverage", { outputs: ["slope"] }),
  MA: as("LinearWeightedMovingAverage"),
  MACD: as(MACD, { options: macd, outputs: MACD_LINES, agreesFrom: FADED }),
  MACDEXT: as(MACD, {
    options: (given) => ({ ...macd(given), type: KINDS[given.FastMAType] }),
    outputs: MACD_LINES,
  }),
  MACDFIX: as("ExponentialMovingAverage", { agreesFrom: FADED }),
  MAMA: as("MesaAdaptiveMovingAverage", {
    options: () => ({ high: "close", low: "close" }),
    outputs: ["main", "fama"],
  }),
  MAVP: as("VariablePeriodMovingAverage", {
    options: ({ MinPeriod, MaxPeriod }) => ({ minPeriod: MinPeriod, maxPeriod: MaxPeriod }),
  }),
  MAX: as("Maximum"),
  MAXINDEX: as("Maximum", { outputs: [rowOf("periodsSinceMaximum")] }),
  MEDPRICE: as("MedianPrice"),
  MFI: as("MoneyFlowIndex"),
  MIDPOINT: as("MidPoint"),
  MIDPRICE: as("MidPrice"),
  MIN: as("Minimum"),
  MININDEX: as("Minimum", { outputs: [rowOf("periodsSinceMinimum")] }),
  MINUS_DI: as("AverageDirectionalIndex", {
    outputs: ["negativeDirectionalIndex"],
    later: 5,
    agreesFrom: FADED,
  }),
  MINUS_DM: as("MinusDirectionalMovement"),
  MOM: as("Momentum"),
  NATR: as("NormalizedAverageTrueRange"),
  OBV: as("OnBalanceVolume"),
  PLUS_DI: as("AverageDirectionalIndex", {
    outputs: ["positiveDirectionalIndex"],
    later: 5,
    agreesFrom: FADED,
  }),
  PLUS_DM: as("PlusDirectionalMovement"),
  PPO: as("PercentagePriceOscillator", { options: fastAndSlow, later: 25 }),
  ROC: as("RateOfChangePercent"),
  ROCP: as("RateOfChange"),
  ROCR: as("RateOfChangeRatio"),
  ROCR100: as("RateOfChangeRatio", { outputs: [({ main }, row) => 100 * main[row]] }),
  RSI: as("RelativeStrengthIndex"),
  SAR: as("ParabolicStopAndReverse", {
    options: ({ Acceleration, Maximum }) => ({
      afStart: Acceleration,
      afIncrement: Acceleration,
      afMax: Maximum,
    }),
  }),
  SAREXT: as("ParabolicStopAndReverseExtended", {
    options: (given) => ({
      sarStart: given.StartValue,
      offsetOnReverse: given.OffsetOnReverse,
      afStartLong: given.AccelerationInitLong,
      afIncrementLong: given.AccelerationLong,
      afMaxLong: given.AccelerationMaxLong,
      afStartShort: given.AccelerationInitShort,
      afIncrementShort: given.AccelerationShort,
      afMaxShort: given.AccelerationMaxShort,
    }),
  }),
  SMA: as("SimpleMovingAverage"),
  STDDEV: as("StandardDeviation"),
  STOCH: as("Stochastic", {
    options: (given) => ({
      period: given.FastK_Period,
      kPeriod: given.SlowK_Period,
      dPeriod: given.SlowD_Period,
    }),
    outputs: ["stochK", "stochD"],
  }),
  STOCHF: as("Stochastic", {
    options: (given) => ({ period: given.FastK_Period, kPeriod: 1, dPeriod: given.FastD_Period }),
    outputs: ["stochK", "stochD"],
  }),
  STOCHRSI: as("StochasticRelativeStrengthIndex", {
    options: (given) => ({
      rsiPeriod: given.TimePeriod,
      stochPeriod: given.FastK_Period,
      kSmoothingPeriod: 1,
      dSmoothingPeriod: given.FastD_Period,
    }),
    outputs: ["k", "d"],
    later: 1,
  }),
  SUM: as("Sum"),
  T3: as("T3MovingAverage", { agreesFrom: FADED }),
  TEMA: as("TripleExponentialMovingAverage"),
  TRANGE: as("TrueRange"),
  TRIMA: as("TriangularMovingAverage"),
  TRIX: as("Trix"),
  TSF: as("TimeSeriesForecast"),
  TYPPRICE: as("TypicalPrice"),
  ULTOSC: as("UltimateOscillator"),
  VAR: as("Variance"),
  WCLPRICE: as("WeightedClosePrice"),
  WILLR: as("WilliamsPercentR"),
  WMA: as("LinearWeightedMovingAverage"),
};
