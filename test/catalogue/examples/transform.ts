const inStores = { groupBy: "store", time: "when" };
const perStore = { groupBy: "store", learnPerGroup: true };
const running = ["mean", "sum", "min", "max", "var", "std", "skew", "kurt", "count"];

export default {
  RobustScaler: [{}, { quantileRange: [0.1, 0.9], ...perStore }],
  MinMaxScaler: [{}, { range: [-1, 1], clip: true }],
  Imputer: [
    {},
    { strategy: "median", ...perStore },
    { strategy: "constant" },
    { addIndicator: true },
    { strategy: "forwardFill", limit: 1 },
  ],
  Discretizer: [{}, { strategy: "uniform", bins: 3 }, { strategy: "ckmeans", ...perStore }],
  PowerTransformer: [{}, { lambda: 0, standardize: false }, perStore],
  Winsorizer: [{}, { method: "mad", threshold: 1, output: "flag", side: "top" }],
  FractionalDifference: [{}, { d: 0.3, window: 9, minPeriods: 2 }, { window: 1 }],
  Difference: [{}, { lag: 3, order: 2 }, { lag: 2, ...inStores }],
  PercentChange: [{ lag: 4 }],
  Operations: [{}],
  HarmonicRadar: [{}],
  Sawtooth: [{ period: 3, width: 0.4 }],
  HoltWinters: [{ period: 6 }, { period: 1 }],
  SeasonalDecomposition: [{ period: 4 }, { period: 5, model: "multiplicative" }, { period: 3, ...perStore }],
  SeasonalTrendForecast: [
    { seasonalities: [{ period: 7, order: 2 }] },
    { seasonalities: [{ period: 7, order: 2 }], changepoints: 3, ...inStores },
  ],
  BaxterKingFilter: [{}],
  ButterworthFilter: [{ cutoff: 0.1 }, { cutoff: 0.2, order: 2, band: "highpass", initial: "zero" }],
  KalmanFilter: [{}],
  UnscentedKalmanFilter: [{}, { initialMean: 0 }],
  HilbertPhase: [{}, { window: 7 }],
  Periodogram: [{}, { window: 9, detrend: "linear" }],
  RollingFourier: [{}, { window: 10, bins: [0, 3, 5] }],
  Expanding: [
    { functions: running },
    { columns: ["x"], functions: ["mean", "median", "quantile", "rank"], quantile: 0.2, minPeriods: 5 },
  ],
  TimeSeriesAugmenter: [{}, { methods: ["scale", "dropout"], probability: 0.5, seed: 3 }],
  OneHotEncoder: [
    { columns: ["city"], missingAsCategory: true, ...perStore },
    { columns: ["city"] },
    { columns: ["city"], maxCategories: 2, ...perStore },
  ],
  OrdinalEncoder: [
    { columns: ["city"], minCount: 18 },
    { columns: ["city"], categories: ["t", "p"] },
  ],
  FrequencyEncoder: [{ columns: ["city"] }, { columns: ["city"], normalize: false, ...perStore }],
  DropConstant: [{}, { threshold: 0.025, ...inStores }],
  DropSparse: [{}, { threshold: 0.015, skipWarmUp: true, ...inStores }],
  DropCorrelated: [{}, { threshold: 0.2, ...inStores }],
};
