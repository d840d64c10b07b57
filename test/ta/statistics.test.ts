import { Matrix, solve } from "ml-matrix";
import { ta } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, expectClose, failure, randomWalk } from "../support/helpers.js";

const prices = randomWalk(90);
const index = randomWalk(90, 2);

/** The outputs by their suffixes, for one series or for a pair. */
function run(Indicator, options, data = prices) {
  const out = columnsOf(new Indicator({ name: "f", ...options }).fit(data));
  const endingOf = (name) => name.replace(/^(value__)?f(__)?/, "") || "main";
  return Object.fromEntries(Object.entries(out).map(([name, values]) => [endingOf(name), values]));
}

// The definitions, written for one window at a time.
const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const returnsOf = (values) => values.slice(1).map((value, at) => value / values[at] - 1);
const covariance = (a, b, ddof) =>
  sum(a.map((value, at) => (value - mean(a)) * (b[at] - mean(b)))) / (a.length - ddof);
const deviation = (values, ddof = 0) => Math.sqrt(covariance(values, values, ddof));
const pearson = (a, b) => covariance(a, b, 0) / (deviation(a) * deviation(b));
const slopeOf = (x, y) => covariance(x, y, 0) / covariance(x, x, 0);
const downside = (returns, target) =>
  Math.sqrt(mean(returns.map((value) => Math.min(0, value - target) ** 2)));

function slide(size, measure, ...series) {
  const windowsAt = (row) => series.map((values) => values.slice(row + 1 - size, row + 1));
  return series[0].map((_, row) => (row + 1 < size ? NaN : measure(...windowsAt(row))));
}

const TOLERANCE = { relative: 1e-9, absolute: 1e-13 };

describe("agrees with its definition, worked out for each window", () => {
  const positions = [1, 2, 3, 4, 5, 6, 7, 8];
  const lineAt = (position) => (values) => mean(values) + slopeOf(positions, values) * (position - 4.5);
  const hurst = (values) => {
    const lags = [2, 3, 4, 5, 6];
    const spread = (lag) => deviation(values.slice(lag).map((value, at) => value - values[at]));
    return slopeOf(lags.map(Math.log), lags.map(spread).map(Math.log));
  };
  const sharpe = (values) =>
    (mean(returnsOf(values.slice(1))) - 0.001) / deviation(returnsOf(values.slice(1)));
  const sortino = (values) =>
    (mean(returnsOf(values.slice(1))) - 0.01) / downside(returnsOf(values.slice(1)), 0.01);
  // The normal quantile at 0.99 is from the tables.
  const valueAtRisk = (values) => mean(returnsOf(values)) - 2.326347874041 * deviation(returnsOf(values), 1);

  test.each([
    ["StandardDeviation", { period: 8 }, 8, deviation],
    [
      "MeanAbsoluteDeviation",
      { period: 8 },
      8,
      (values) => mean(values.map((x) => Math.abs(x - mean(values)))),
    ],
    ["LeastSquaresMovingAverage", { period: 8 }, 8, lineAt(8)],
    ["RegressionChannel", { period: 8 }, 8, lineAt(8)],
    ["TimeSeriesForecast", { period: 8 }, 8, lineAt(9)],
    ["HurstExponent", { period: 30, maxLag: 6 }, 30, hurst],
    ["SharpeRatio", { period: 8, riskFreeRate: 0.001 }, 10, sharpe],
    ["SortinoRatio", { period: 8, minimumAcceptableReturn: 0.01 }, 10, sortino],
    ["TargetDownsideDeviation", { period: 8 }, 9, (values) => downside(returnsOf(values), 0)],
    ["ValueAtRisk", { period: 8, confidenceLevel: 0.99 }, 9, valueAtRisk],
  ])("%s", (name, options, size, measure) => {
    expectClose(run(ta[name], options).main, slide(size, measure, prices), TOLERANCE);
  });

  // 25 * 0.28 is a hair above 7 in doubles.
  test.each([
    [25, 0.28, 7],
    [20, 0.01, 1],
    [10, 1, 9],
  ])("ExpectedShortfall of %i prices at %d averages %i returns, ties included", (period, alpha, count) => {
    const coarse = prices.map(Math.round);
    const tailOf = (values) =>
      returnsOf(values)
        .sort((a, b) => a - b)
        .slice(0, count);
    const out = run(ta.ExpectedShortfall, { period, alpha }, coarse);
    const tails = slide(period, tailOf, coarse);
    expectClose(
      out.main,
      tails.map((tail) => (tail.length ? mean(tail) : NaN)),
      TOLERANCE,
    );
    expectClose(
      out.valueAtRisk,
      tails.map((tail) => tail[count - 1] ?? NaN),
      TOLERANCE,
    );
  });

  const beta = (a, b) => slopeOf(returnsOf(b), returnsOf(a));
  const meanReturn = (values) => (values.at(-1) / values.at(-4) - 1) / 3;
  const alpha = (a, b) => meanReturn(a) - (0.001 + beta(a, b) * (meanReturn(b) - 0.001));
  test.each([
    ["Covariance", { period: 8 }, (a, b) => covariance(returnsOf(a), returnsOf(b), 1)],
    ["Beta", { period: 8 }, beta],
    ["Alpha", { alphaPeriod: 3, betaPeriod: 8, riskFreeRate: 0.001 }, alpha],
    ["Correlation", { period: 9 }, pearson],
  ])("%s", (name, options, measure) => {
    expectClose(run(ta[name], options, { prices, index }).main, slide(9, measure, prices, index), TOLERANCE);
  });

  test("Spearman's correlation, with tied ranks averaged", () => {
    const [a, b] = [prices.map(Math.round), index.map(Math.round)];
    const ranks = (values) => values.map((x) => sum(values.map((other) => (other < x) + (other === x) / 2)));
    const expected = slide(12, (x, y) => pearson(ranks(x), ranks(y)), a, b);
    expectClose(
      run(ta.Correlation, { period: 12, correlationType: "spearman" }, { a, b }).main,
      expected,
      TOLERANCE,
    );
  });
});

describe("AutoRegressiveIntegratedMovingAverage", () => {
  const Arima = ta.AutoRegressiveIntegratedMovingAverage;
  const regress = (rows, target) => solve(new Matrix(rows), Matrix.columnVector(target)).to1DArray();
  const dot = (a, b) => sum(a.map((value, at) => value * b[at]));
  const before = (values, at, count) => values.slice(at - count, at).reverse();

  /** The forecast of a window that is given newest first. */
  function forecast(z, { arOrder: p, diffOrder: d, maOrder: q, intercept }) {
    if (d > 0) {
      const changes = z.slice(1).map((older, at) => z[at] - older);
      return z[0] + forecast(changes, { arOrder: p, diffOrder: d - 1, maOrder: q, intercept });
    }
    const first = regress(
      z.slice(p).map((_, row) => before(z, p + row, p)),
      z.slice(p),
    );
    if (q === 0) return dot(first, z);
    const errors = z.map((value, at) => (at < p ? 0 : value - dot(first, before(z, at, p))));
    const start = Math.max(p, q);
    const constant = intercept ? [1] : [];
    const rowAt = (_, row) => [...before(z, p + row, p), ...before(errors, start + row, q), ...constant];
    const second = regress(z.slice(start).map(rowAt), z.slice(start));
    return dot(second, [...z.slice(0, p), ...errors.slice(q + 1, 2 * q + 1), ...constant]);
  }

  test.each([
    [1, 0, 1, true],
    [2, 1, 0, true],
    [1, 1, 2, false],
    [3, 1, 1, true],
    [2, 2, 2, true],
  ])("(%i, %i, %i) agrees with another solver", (arOrder, diffOrder, maOrder, intercept) => {
    const orders = { arOrder, diffOrder, maOrder, intercept };
    const expected = slide(30, (values) => forecast(values.reverse(), orders), prices);
    expectClose(run(Arima, { ...orders, period: 30 }).main, expected, TOLERANCE);
  });

  test("two differences carry a parabola on", () => {
    const options = { diffOrder: 2, maOrder: 0, period: 5 };
    expect(run(Arima, options, [1, 4, 9, 16, 25]).main.at(-1)).toBe(36);
  });

  test("the residual error of the first step", () => {
    // Newest first, (1, 1, 3) is explained by (1, 1, 1) with a = 5/3, which leaves (4 + 4 + 16) / 9.
    const out = run(Arima, { diffOrder: 0, maOrder: 0, period: 4 }, [3, 1, 1, 1]);
    expectClose([out.arResidualError[3], out.maResidualError[3]], [24 / 9 / 2, 0]);
  });

  test("a period too short for the orders is refused", () => {
    expect(failure(() => new Arima({ maOrder: 3, period: 7 }), "INVALID_OPTION").message).toContain(
      "at least 8",
    );
  });
});

describe("on a flat window after a huge value", () => {
  const flat = [1e12, ...Array(30).fill(0.3)];
  test.each([
    ["AutoRegressiveIntegratedMovingAverage", 0.3],
    ["ExpectedShortfall", 0],
    ["HurstExponent", 0],
    ["LeastSquaresMovingAverage", 0.3],
    ["LogReturn", 0],
    ["MeanAbsoluteDeviation", 0],
    ["RegressionChannel", 0.3],
    ["TargetDownsideDeviation", 0],
    ["TimeSeriesForecast", 0.3],
    ["ValueAtRisk", 0],
    ["Variance", 0],
  ])("%s gives exactly %d", (name, value) => {
    expect(run(ta[name], { period: 25 }, flat).main.at(-1) + 0).toBe(value);
  });

  test.each([
    ["Beta", {}],
    ["Covariance", {}],
    ["Correlation", {}],
    ["Correlation", { correlationType: "spearman" }],
  ])("%s %j with it is 0", (name, options) => {
    const pair = { prices: prices.slice(0, 31), flat };
    expect(run(ta[name], { period: 25, ...options }, pair).main.at(-1) + 0).toBe(0);
  });
});

describe("without risk", () => {
  const steadyGrowth = Array.from({ length: 30 }, (_, row) => 1.01 ** row);

  test("the two ratios repeat their last value until there is some again", () => {
    const pausing = [100, 100, 80, 80, 80, 80, 100];
    expectClose(run(ta.SharpeRatio, { period: 2 }, pausing).main.slice(3), [-1, -1, -1, 1]);
    const sortino = run(ta.SortinoRatio, { period: 2 }, pausing).main.slice(3);
    expectClose(sortino, Array(4).fill(-Math.SQRT1_2));
  });

  test("the rounding in steady growth is not taken for risk", () => {
    expect(run(ta.SharpeRatio, { period: 5 }, steadyGrowth).main.at(-1)).toBe(0);
    expect(run(ta.Beta, { period: 5 }, { prices: prices.slice(0, 30), steadyGrowth }).main.at(-1)).toBe(0);
  });
});

test("a log return through 0 or a change of sign is NaN, and the next ones are not", () => {
  expect(run(ta.LogReturn, {}, [1, 0, 2, -2, -4]).main).toEqual([NaN, NaN, NaN, NaN, Math.LN2]);
});

test("a pair needs exactly two columns, and beta two returns", () => {
  failure(() => new ta.Beta().fit({ prices, index, other: prices }), "INVALID_OPTION");
  failure(() => new ta.Alpha({ period: 1 }), "INVALID_OPTION");
});
