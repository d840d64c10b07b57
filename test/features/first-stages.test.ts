import {
  HullMovingFeature,
  MultiplyDivide,
  PCA,
  RollingExtractor,
  SeriesWeightedMovingFeature,
  StandardScaler,
  WeightedWindowFeature,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, expectClose, failure, only, randomWalk } from "../support/helpers.js";

test.each([
  [
    "WeightedWindowFeature",
    (operation) => new WeightedWindowFeature({ shape: "linear", window: 5, operation }),
  ],
  ["HullMovingFeature", (operation) => new HullMovingFeature({ window: 9, operation })],
  ["SeriesWeightedMovingFeature", (operation) => new SeriesWeightedMovingFeature({ weight: "w", operation })],
])("a user's own sum gives what the named one does in %s", (_, create) => {
  const data = { x: randomWalk(60).with(20, NaN), w: randomWalk(60, 2) };
  const own = create((values) => values.reduce((a, b) => a + b)).fit(data);
  expectClose(own.toMatrix().flat(), create("sum").fit(data).toMatrix().flat());
});

test("RollingExtractor writes tsfresh's minimal set, and NaN on a window with a gap", () => {
  const frame = new RollingExtractor({ window: 4, name: "f" }).fit({ x: [NaN, 1, -7, 5, 5] });
  expect(frame.toMatrix()[3]).toEqual(Array(10).fill(NaN));
  expect(frame.toRows()[4]).toEqual({
    x__f__sum_values: 4,
    x__f__median: 3,
    x__f__mean: 1,
    x__f__length: 4,
    x__f__standard_deviation: Math.sqrt(24),
    x__f__variance: 24,
    x__f__root_mean_square: 5,
    x__f__maximum: 5,
    x__f__absolute_maximum: 7,
    x__f__minimum: -7,
  });
});

test("MultiplyDivide needs two columns", () => {
  expect(failure(() => new MultiplyDivide().fit([1]), "INVALID_OPTION").message).toMatch(/at least 2/);
});

test("StandardScaler leaves a constant column at 0, and turns its outputs back", () => {
  expect(only(new StandardScaler().fit([0.1, 0.1, 0.1]))).toEqual([0, 0, 0]);
  const scaler = new StandardScaler({ groupBy: "id", learnPerGroup: true });
  scaler.fit({ id: [1, 1, 2, 2], x: [0, 2, 0, 20], y: [1, 2, 3, 4] });
  expect(columnsOf(scaler.inverseTransform({ id: [2, 1], x__z: [1, 3] }))).toEqual({ x: [20, 4] });
});

describe("PCA", () => {
  test("finds a small component beside one a billion times as wide", () => {
    const pca = new PCA();
    pca.fit({ wide: [1e9, 1e9, -1e9, -1e9], narrow: [1, -1, 1, -1] });
    expectClose(pca.learned[0].values.explainedVariance, [4e18 / 3, 4 / 3]);
  });

  test.each([
    [{}, { a: [1, NaN], b: [1, 2] }, /but has 1/],
    [{ components: 3 }, { a: [1, 2, 4], b: [1, 2, 3] }, /only 2 columns/],
    [{}, { a: [1, 1], b: [2, 2] }, /constant/],
    [{ whiten: true }, { a: [1, 2, 4], b: [2, 4, 8] }, /only 1 of the 2/],
  ])("says why it cannot learn with %j from %j", (options, data, message) => {
    expect(failure(() => new PCA(options).fit(data), "CANNOT_LEARN").message).toMatch(message);
  });
});
