import {
  Difference,
  FractionalDifference,
  Imputer,
  MinMaxScaler,
  Operations,
  PercentChange,
  Pipeline,
  RobustScaler,
  Rolling,
  Sawtooth,
  StandardScaler,
  Winsorizer,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, expectClose, failure, only, randomWalk, reload } from "../support/helpers.js";
import { outputsOf, range } from "./series.js";

const SCALERS = [
  ["StandardScaler", (options) => new StandardScaler(options)],
  ["RobustScaler", (options) => new RobustScaler(options)],
  ["MinMaxScaler", (options) => new MinMaxScaler({ range: [-3, 5], ...options })],
];

describe.each(SCALERS)("%s", (_, create) => {
  test("inverseTransform gives the inputs back, each group by its own scale", () => {
    const id = range(40, (row) => "AB"[row % 2]);
    const x = randomWalk(40).map((value, row) => (row === 5 ? NaN : value * (row % 2 ? 1 : 1000)));
    const scaler = create({ groupBy: "id", learnPerGroup: true });
    const scaled = scaler.fit({ id, x });
    expectClose(
      reload(scaler)
        .inverseTransform({ id, ...scaled.toColumns() })
        .column("x"),
      x,
    );
  });

  test("prices of 1e-9 scale as prices of 100 do", () => {
    const prices = randomWalk(30);
    const tiny = prices.map((price) => price * 1e-11);
    expectClose(only(create().fit(tiny)), only(create().fit(prices)), { absolute: 1e-12 });
  });

  test("binds columns by name, in whatever order they arrive", () => {
    const scaler = create({ name: "s" });
    const fitted = scaler.fit({ a: [1, 3], b: [100, 300] });
    expect(scaler.update({ b: 300, a: 1 })).toEqual({
      a__s: fitted.column("a__s")[0],
      b__s: fitted.column("b__s")[1],
    });
  });
});

test("transform never relearns a scale", () => {
  for (const [scaler, expected] of [
    [new RobustScaler(), 99],
    [new MinMaxScaler(), 50],
  ]) {
    scaler.fit([0, 2]);
    expect([only(scaler.transform([100])), only(scaler.transform([100]))]).toEqual([[expected], [expected]]);
  }
});

test("a spread of 0 counts as 1", () => {
  for (const scaler of [new RobustScaler(), new MinMaxScaler()]) {
    expect(only(scaler.fit([7, 7, 7]))).toEqual([0, 0, 0]);
    expect(scaler.update(9)).toBe(2);
  }
});

test.each([RobustScaler, MinMaxScaler, Imputer, Winsorizer, Operations].map((Step) => [Step.name, Step]))(
  "%s learns past an earlier step's warm-up, and says so if there is nothing else",
  (_, Step) => {
    const steps = [new Rolling({ window: 3, functions: ["max"] }), new Step({ columns: ["*__max"] })];
    const pipeline = new Pipeline({ steps });
    pipeline.fit([1, 2, 3, 4, 9]);
    const alone = new Step();
    alone.fit([3, 4, 9]);
    expect(pipeline.steps[1].learned[0].values).toEqual(alone.learned[0].values);
    expect(failure(() => pipeline.fit([1, 2]), "CANNOT_LEARN").message).toContain("warming up");
  },
);

describe("Imputer", () => {
  test("a fill does not look ahead", () => {
    const imputer = new Imputer();
    imputer.fit([1, 3]);
    expect(only(imputer.transform([NaN, 100]))).toEqual([2, 100]);
  });

  test("the limit of a forward fill counts across batches, within each group", () => {
    const imputer = new Imputer({ strategy: "forwardFill", limit: 2, groupBy: "id" });
    expect(only(imputer.fit({ id: ["A", "B", "A"], x: [1, null, Infinity] }))).toEqual([1, NaN, 1]);
    expect(only(imputer.transform({ id: ["A", "A", "A", "A"], x: [NaN, NaN, 5, NaN] }))).toEqual([
      1,
      NaN,
      5,
      5,
    ]);
  });

  test("a strategy that learns nothing may start with update", () => {
    const imputer = new Imputer({ strategy: "forwardFill" });
    expect([imputer.update(3), reload(imputer).update(null)]).toEqual([3, 3]);
    failure(() => new Imputer().update(3), "NOT_FITTED");
  });

  test("a constant fills a column that has no value at all", () => {
    expect(only(new Imputer({ strategy: "constant", fillValue: -1 }).fit([NaN, NaN]))).toEqual([-1, -1]);
  });
});

describe("Winsorizer", () => {
  test("a value on a fence is no outlier, and a missing one has no flag", () => {
    const flags = new Winsorizer({ output: "flag" });
    flags.fit([1, 2, 3, 4, 5]);
    expect(only(flags.transform([-1.01, -1, 7, 7.01, NaN]))).toEqual([1, 0, 0, 1, NaN]);
  });

  test("a standard deviation needs two values", () => {
    failure(() => new Winsorizer({ method: "std" }).fit([1, NaN]), "CANNOT_LEARN");
  });
});

describe("Difference", () => {
  test("a forecast is turned back, and the state is as it was", () => {
    const difference = new Difference();
    difference.fit([10, 12, 15]);
    const before = JSON.stringify(difference);
    expect(only(difference.inverseTransform([1, 2]))).toEqual([16, 18]);
    expect(JSON.stringify(difference)).toBe(before);
    expect(difference.update(20)).toBe(5);
  });

  test.each([
    [1, 3],
    [7, 2],
    [1500, 1],
  ])("with lag %i and order %i, the inverse restores thousands of rows", (lag, order) => {
    const series = randomWalk(5000).map(Math.round);
    const difference = new Difference({ lag, order });
    difference.fit(series.slice(0, 1600));
    const later = series.slice(1600);
    expect(only(difference.inverseTransform(difference.preview(later)))).toEqual(later);
  });

  test("the inverse carries each group on from its own last value, and knows nothing of a new group", () => {
    const difference = new Difference({ groupBy: "id" });
    difference.fit({ id: ["A", "B"], x: [1, 100] });
    const restored = difference.inverseTransform({ id: ["B", "A", "C", "B"], x__diff_1: [1, 2, 3, 4] });
    expect(columnsOf(restored)).toEqual({ x: [101, 3, NaN, 105] });
  });

  test("a whole order of FractionalDifference is the plain difference", () => {
    const series = randomWalk(30).map(Math.round);
    expect(only(new FractionalDifference({ d: 2, window: 3 }).fit(series))).toEqual(
      only(new Difference({ order: 2 }).fit(series)),
    );
  });
});

test("PercentChange keeps the digits of a small change", () => {
  expectClose(only(new PercentChange().fit([1e15, 1e15 + 1])), [NaN, 1e-15]);
});

test("Operations has no pole below the learned minimum", () => {
  const operations = new Operations();
  operations.fit([5, 6]);
  expect(outputsOf(operations.transform([4]))).toEqual({
    square: [1],
    log: [-Math.LN2],
    reciprocal: [0.5],
    sqrt: [Math.SQRT2],
  });
});

test("Sawtooth has a value just below 0, and at both extremes of width", () => {
  expectClose(only(new Sawtooth().fit([-1e-20, 0])), [1, -1]);
  expect(only(new Sawtooth({ period: 4, width: 0 }).fit([0, 1, -1]))).toEqual([1, 0.5, -0.5]);
});

test.each([
  ["quantileRange", () => new RobustScaler({ quantileRange: [25, 75] })],
  ["range", () => new MinMaxScaler({ range: [1, 1] })],
  ["limit", () => new Imputer({ limit: 2 })],
  ["fillValue", () => new Imputer({ fillValue: 2 })],
  ["threshold", () => new Winsorizer({ method: "quantile", threshold: 0.95 })],
  ["minPeriods", () => new FractionalDifference({ window: 5, minPeriods: 6 })],
  ["lag", () => new Difference({ lag: -1 })],
])("a wrong %s is refused by name", (name, create) => {
  expect(failure(create, "INVALID_OPTION").message).toContain(`"${name}"`);
});
