export default {
  RollingCorrelation: [{ window: 10 }, { window: 7, minPeriods: 3, groupBy: "store", time: "when" }],
};
