const functions = [
  "mean",
  "sum",
  "min",
  "max",
  "median",
  "var",
  "std",
  "skew",
  "kurt",
  "quantile",
  "rank",
  "count",
];

export default {
  Rolling: [
    { columns: ["x"], window: 10, minPeriods: 5, functions, quantile: 0.3 },
    { columns: ["x"], window: "9d", time: "when", functions },
    {
      columns: ["x"],
      window: "20d",
      time: "when",
      groupBy: ["store", "item"],
      functions: ["mean", "median"],
    },
    { window: 1, functions: ["mean", "median", "rank"] },
  ],
  Lags: [{}, { lags: [17], groupBy: "store", time: "when" }],
  StandardScaler: [{}, { groupBy: "store", learnPerGroup: true }],
  MultiplyDivide: [{}],
  PCA: [{}, { varianceShare: 0.8, whiten: true, standardize: true, groupBy: "store", learnPerGroup: true }],
};
