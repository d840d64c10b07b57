const inStores = { time: "when", groupBy: "store", timeZone: "Europe/Berlin" };
const functions = ["count", "sum", "std", "median", "first", "last", "distinct"];

export default {
  Lags: [{ ...inStores, lags: [2, "3d", "1mo"] }],
  Difference: [{ time: "when", lag: "1d", order: 2 }],
  PercentChange: [{ ...inStores, lag: "1w" }],
  Rolling: [
    { columns: ["x"], window: [3, 50], shift: 2, minPeriods: 2, functions },
    { ...inStores, columns: ["x"], window: ["5d", "3mo"], shift: "2d", functions },
    { time: "when", columns: ["x"], window: "60d", includeCurrent: false, functions },
    { columns: ["x"], window: 4, every: 3, shift: 1, minPeriods: 2, functions },
    { time: "when", columns: ["x"], window: 4, every: "1d", shift: "1d", minPeriods: 1, functions },
    { ...inStores, columns: ["item"], window: ["9d", "1y"], functions: ["count", "distinct"] },
  ],
  Expanding: [
    { shift: 2, functions: ["max", "count"] },
    { ...inStores, columns: ["x"], shift: "5d", functions },
  ],
  ExponentialMovingFeature: [{ span: [3, 9], shift: 1 }],
  TripleExponentialMovingFeature: [{ ...inStores, span: 4, shift: "3d" }],
  ZeroLagExponentialMovingFeature: [{ span: 4, shift: 3 }],
  Holidays: [
    { ...inStores, country: "DE", region: "BY" },
    { time: "when", dates: ["1970-01-01", "2020-02-01", "2020-05-05"] },
  ],
  FillGaps: [
    { time: "when", every: "12h", groupBy: "store", fill: "previous" },
    { time: "when", every: "businessDay", groupBy: "symbol", fill: 0, timeZone: "America/New_York" },
    { time: "when", every: "8h" },
  ],
  FourierTerms: [
    { time: "when", period: ["7d", "1y", "5h"], timeZone: "Europe/Berlin" },
    { period: 7.5, order: 1, groupBy: "store" },
  ],
};
