const windows = {
  spread: "std(x, 5) / mean(x, 5) + quantile(x, 5, 0.3) - tsRank(x, 5)",
  line: "slope(x, 7) + rSquared(x, 7) * residual(spread, 3)",
  paired: "corr(x, lag(y, 2), 6) + cov(x, y, 4) + product(x / y, 3)",
  past: "ema(ffill(x, 2), 4) + cumSum(y > x) + diff(y) + crossesAbove(x, y)",
};

export default {
  Formula: [
    { formulas: { ratio: "log(x / y)", same: "x", one: "1" } },
    { formulas: windows },
    { formulas: { ...windows, since: "rowsSince(x > y)" }, time: "when", groupBy: "store", name: "f" },
    {
      formulas: { recent: 'corr(x, y, "20d") + slope(x, "20d") + count(y, "1mo")' },
      time: "when",
      groupBy: "store",
    },
    {
      formulas: { a: "rank(mean(x, 3))", b: "scale(sum(a, 2)) + lag(demean(y))" },
      time: "when",
      groupBy: "store",
    },
  ],
  Alpha158: [{ windows: [3, 8] }, { windows: [4], outputs: ["kmid", "ma4"], time: "when", groupBy: "store" }],
};
