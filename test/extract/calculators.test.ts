// The quick algorithms against their definitions, written here in the slowest and plainest way.
import { extract, extractFeatures, presetCalculators } from "nopeek";
import { describe, expect, test } from "vitest";
import { leastSquares } from "../../src/math/least-squares.js";
import { realPartsOfRoots } from "../../transformers/extraction/numerics/polynomial.js";
import { expectClose, failure, randomWalk, seeded } from "../support/helpers.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const centered = (values) => values.map((value) => value - mean(values));
const std = (values) => Math.sqrt(mean(centered(values).map((value) => value ** 2)));
const runsOf = (values, size) => values.slice(size - 1).map((_, start) => values.slice(start, start + size));
const slope = (x, y) => sum(centered(x).map((dx, i) => dx * y[i])) / (x.length * std(x) ** 2);
const near = (actual, expected, relative = 1e-10) =>
  expectClose([actual], [expected], { relative, absolute: 1e-13 });

const random = seeded(5);
const SERIES = {
  "a walk": randomWalk(97),
  "whole numbers with many ties": Array.from({ length: 65 }, () => Math.floor(4 * random())),
  "noise after a flat start": Array.from({ length: 64 }, (_, at) => (at < 12 ? 0.5 : random())),
};

describe.each(Object.entries(SERIES))("on %s", (_, values) => {
  const matchCounts = (size, r) => {
    const runs = runsOf(values, size);
    const tolerance = r * std(values);
    return runs.map((a) => runs.filter((b) => a.every((x, at) => Math.abs(x - b[at]) <= tolerance)).length);
  };

  test.each([
    [1, 0],
    [2, 0.3],
    [5, 1.5],
    [40, 3],
  ])("approximate entropy compares every pair of runs: m %i, r %d", (m, r) => {
    const phi = (size) => mean(matchCounts(size, r).map((count, _, all) => Math.log(count / all.length)));
    near(extract.approximateEntropy(values, { m, r }), Math.abs(phi(m) - phi(m + 1)));
  });

  test("sample entropy counts the pairs of different runs", () => {
    const pairs = (size) => sum(matchCounts(size, 0.2).map((count) => count - 1));
    near(extract.sampleEntropy(values), -Math.log(pairs(3) / pairs(2)));
  });

  test("permutation entropy takes any dimension in any order, and ranks the earlier of equals lower", () => {
    const choices = [25, 3, 4, 1].map((dimension, at) => ({ dimension, tau: at + 1 }));
    const expected = choices.map(({ dimension, tau }) => {
      const runs = runsOf(values, dimension).filter((_, start) => start % tau === 0);
      const patterns = runs.map((run) => String([...run.keys()].sort((a, b) => run[a] - run[b])));
      const shareOf = (pattern) => mean(patterns.map((other) => Number(other === pattern)));
      return -mean(patterns.map((pattern) => Math.log(shareOf(pattern))));
    });
    const [row] = extractFeatures(values, { calculators: { permutation_entropy: choices } }).toMatrix();
    expectClose(row, expected, { absolute: 1e-12 });
  });

  test("the Hurst exponent takes the range of every prefix", () => {
    const prefixes = values.map((_, at) => values.slice(0, at + 1)).filter((prefix) => std(prefix) > 0);
    const ratios = prefixes.map((prefix) => {
      const walk = centered(prefix).map((_, at, all) => sum(all.slice(0, at + 1)));
      return Math.log((Math.max(...walk) - Math.min(...walk)) / std(prefix));
    });
    const lengths = prefixes.map(({ length }) => Math.log(length));
    near(extract.hurstExponent(values), slope(lengths, ratios));
  });

  test.each([0, 1e12])("the matrix profile finds each run's nearest, also after a spike of %d", (spike) => {
    const spiked = values.with(20, values[20] + spike);
    const runs = runsOf(spiked, 6).map((run) => centered(run).map((value) => value / (std(run) || 1)));
    const profile = runs.map((a, i) =>
      Math.min(
        ...runs.filter((_, j) => Math.abs(i - j) > 2).map((b) => Math.hypot(...a.map((x, at) => x - b[at]))),
      ),
    );
    near(extract.matrixProfile(spiked, { windows: 6, feature: "mean" }), mean(profile), 1e-7);
  });
});

test.each([
  ["a walk", randomWalk(200)],
  ["a last value that dwarfs the rest", [...randomWalk(200), 1e9]],
  ["an almost pure wave", Array.from({ length: 200 }, (_, t) => Math.sin(t / 9) + 1e-7 * random())],
])("autoregression agrees with a QR decomposition on %s", (_, values) => {
  const lagged = (lag) => Float64Array.from(values.slice(4 - lag, values.length - lag));
  const { coefficients } = leastSquares([lagged(0).fill(1), ...[1, 2, 3, 4].map(lagged)], lagged(0));
  const actual = coefficients.map((_, coeff) => extract.arCoefficient(values, { coeff, k: 4 }));
  expectClose(actual, coefficients, { relative: 1e-7, absolute: 1e-9 });
});

test.each([
  ["(x - 1)(x - 2)(x + 30)", [60, -88, 27, 1], [-30, 1, 2]],
  ["(x + 1)(x² - 4x + 5)", [5, 1, -3, 1], [-1, 2, 2]],
  ["2x - 1 with a leading zero", [-1, 2, 0], [0.5]],
  ["x²", [0, 0, 1], [0, 0]],
  ["0", [0, 0], []],
])("the roots of %s are found, complex ones included", (_, coefficients, realParts) => {
  expectClose(realPartsOfRoots(Float64Array.from(coefficients)).sort(), realParts);
});

// From adfuller of statsmodels 0.13.5.
test.each([
  ["AIC", -0.9258475356796366, 0.7793413367457385, 11],
  ["BIC", -5.0734646539270285, 1.5847605412474587e-5, 0],
  ["t-stat", -1.4253510405872345, 0.5700639918161867, 10],
  [null, -0.9258475356796366, 0.7793413367457385, 11],
])("the Dickey-Fuller test chooses its lags by %s", (autolag, ...expected) => {
  const values = Array.from({ length: 60 }, (_, i) => ((i * i * 7) % 23) + (i % 5) * 1.5 + i * 0.2);
  const actual = ["teststat", "pvalue", "usedlag"].map((attr) =>
    extract.augmentedDickeyFuller(values, { attr, autolag }),
  );
  expectClose(actual, expected, { relative: 1e-9 });
});

test("the Dickey-Fuller statistic of an exact fit is NaN, and its p-value 0", () => {
  const alternating = Array.from({ length: 60 }, (_, at) => (at % 2 ? -1 : 1));
  const of = (attr) => extract.augmentedDickeyFuller(alternating, { attr });
  expect([of("teststat"), of("pvalue")]).toEqual([NaN, 0]);
});

test("change quantiles take any aggregate of the steps or of their sizes", () => {
  // The steps are 1, -3 and 5.
  const of = (f_agg, isabs) => extract.changeQuantiles([0, 1, -2, 3], { ql: 0, qh: 1, f_agg, isabs });
  expect([of("min", false), of("min", true), of("median", true), of("mean", true)]).toEqual([-3, 1, 3, 3]);
});

test("a first digit is that of the decimal text, whatever the magnitude", () => {
  const expected = extract.benfordCorrelation([3, 3, 1, 9, 7, 2, 1]);
  expect(extract.benfordCorrelation([0.3, -3e-200, 1e23, 0.09999999999999999, 0.7, 0, 2.9, 10])).toBe(
    expected,
  );
});

test("shapes do not depend on an offset or a scale", () => {
  // scipy.stats.skew([1, 2, 6], bias=False)
  near(extract.skewness([1e9 + 1, 1e9 + 2, 1e9 + 6]), 1.457863, 1e-6);
  const values = randomWalk(200);
  const tiny = values.map((value) => value * 1e-11);
  for (const name of ["kurtosis", "sampleEntropy", "hurstExponent", "detrendedFluctuationAnalysis"]) {
    near(extract[name](tiny), extract[name](values));
  }
  const teststat = (series) => extract.augmentedDickeyFuller(series, { attr: "teststat" });
  near(teststat(tiny), teststat(values));
});

test("no calculator throws on a short, flat or extreme series, and one's value never depends on the others", () => {
  const calculators = {
    ...presetCalculators("deltapy"),
    ...presetCalculators("comprehensive"),
    matrix_profile: [{ windows: 4, feature: "median" }],
    query_similarity_count: [{ query: [1, 2, 3] }],
  };
  const shapes = [
    () => 0,
    () => 0.1,
    (at) => at,
    (at) => at % 2,
    () => 1.7e308 * (2 * random() - 1),
    () => 1e-320 * random(),
  ];
  const rows = shapes.flatMap((shape, kind) =>
    [1, 2, 3, 4, 5, 7, 11, 21, 33, 130].flatMap((length) =>
      Array.from({ length }, (_, time) => ({ id: `${kind} ${length}`, time, x: shape(time) })),
    ),
  );
  const options = { id: "id", time: "time" };
  const all = extractFeatures(rows, { ...options, calculators });
  expect(all.length).toBe(60);
  for (const [name, choices] of Object.entries(calculators)) {
    const alone = extractFeatures(rows, { ...options, calculators: { [name]: choices?.slice(-1) ?? null } });
    expect(alone.column(alone.names[1]), name).toEqual(all.column(alone.names[1]));
  }
});

test("a plain function gives NaN for no values, and leaves its input alone", () => {
  expect([extract.mean([]), extract.length([])]).toEqual([NaN, 0]);
  const values = Float64Array.of(3, 1, 2);
  expect(extract.median(values)).toBe(2);
  expect([...values]).toEqual([3, 1, 2]);
});

test.each([
  [() => extract.mean([1, NaN]), "INVALID_DATA", /row 1.*missing/],
  [() => extract.mean([1, "2"]), "NOT_A_NUMBER", /row 1/],
  [() => extract.mean(5), "INVALID_DATA", /array of numbers/],
  [() => extract.quantile([1]), "INVALID_OPTION", /"q" is required/],
  [() => extract.quantile([1], { q: 2 }), "INVALID_OPTION", /from 0 to 1/],
  [() => extract.autocorrelation([1], { lags: 2 }), "INVALID_OPTION", /Did you mean "lag"/],
  [() => extract.energyRatioByChunks([1], { num_segments: 2, segment_focus: 2 }), "INVALID_OPTION", /below/],
  [() => extract.linearTrendTimewise([1, 2], { attr: "slope" }), "INVALID_OPTION", /times/],
  [() => extract.varIndex([1, 2], {}, [1]), "INVALID_DATA", /one time for each/],
  [() => extract.varIndex([1, 2], {}, [2, 1]), "TIME_ORDER", /row 1/],
])("a plain function refuses bad input: %#", (call, code, message) => {
  expect(failure(call, code).message).toMatch(message);
});
