import {
  Autoregression,
  DecisionTreeDiscretizer,
  HaversineDistance,
  Lowess,
  QuantileNormalizer,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, failure, only } from "../support/helpers.js";
import { draws, range, sum } from "./tables.js";

function learnedBy(feature, data) {
  feature.fit(data);
  return feature.learned[0].values;
}

describe("Lowess", () => {
  const curveOf = (x, y, options) => learnedBy(new Lowess({ target: "y", folds: 2, ...options }), { x, y });

  /** The curve at every pair, straight from the definition. */
  function byDefinition(x, y, fraction, iterations) {
    let robustness = x.map(() => 1);
    for (let pass = 0; ; pass++) {
      const heights = x.map((center) => {
        const distances = x.map((value) => Math.abs(value - center));
        const radius = distances.toSorted((a, b) => a - b)[Math.floor(fraction * x.length) - 1];
        const weights = distances.map((d, at) => robustness[at] * Math.max(0, 1 - (d / radius) ** 3) ** 3);
        const average = (term) => sum(weights.map((weight, at) => weight * term(at))) / sum(weights);
        const [meanX, meanY] = [average((at) => x[at]), average((at) => y[at])];
        const slope = average((at) => (x[at] - meanX) * y[at]) / average((at) => (x[at] - meanX) ** 2);
        return meanY + slope * (center - meanX);
      });
      if (pass === iterations) return heights;
      const errors = y.map((value, at) => Math.abs(value - heights[at]));
      const typical = errors.toSorted((a, b) => a - b)[(x.length - 1) / 2];
      robustness = errors.map((error) => Math.max(0, 1 - (error / (6 * typical)) ** 2) ** 2);
    }
  }

  test("follows its definition where values repeat and targets have outliers", () => {
    const { uniform, noise } = draws(1);
    const x = range(81).map(() => Math.round(uniform(0, 25)));
    const y = x.map((value, row) => Math.sin(value / 4) + noise(row % 13 === 0 ? 5 : 0.2));
    const lowess = new Lowess({ target: "y", fraction: 0.4 });
    lowess.fit({ x, y });
    expectClose(only(lowess.transform({ x })), byDefinition(x, y, 0.4, 3), { absolute: 1e-11 });
  });

  test("gives a value's own mean where its repeats fill the neighbourhood", () => {
    expect(curveOf([0, 0, 0, 1, 1, 1], [1, 2, 6, 10, 20, 60], { fraction: 0.5, iterations: 0 }).y).toEqual([
      3, 30,
    ]);
  });

  test("keeps a straight line, whose residuals are only rounding", () => {
    const x = range(40).map((row) => row / 7);
    const y = x.map((value) => 0.3 * value - 1);
    expectClose(curveOf(x, y, { fraction: 0.2 }).y, y, { absolute: 1e-13 });
  });

  test("above maxPoints, its bins stay close to the exact curve, in a long tail too", () => {
    const { noise } = draws(2);
    const x = range(1500).map(() => Math.exp(noise(0.7)));
    const y = x.map((value) => Math.log(value) + noise(0.3));
    const [exact, binned] = [2000, 200].map(
      (maxPoints) => new Lowess({ target: "y", folds: 2, fraction: 0.3, maxPoints }),
    );
    expect(learnedBy(exact, { x, y }).x).toHaveLength(1500);
    expect(learnedBy(binned, { x, y }).x.length).toBeLessThanOrEqual(200);
    expectClose(only(binned.transform({ x })), only(exact.transform({ x })), { absolute: 0.02 });
  });

  test("says when the fraction is less than one row", () => {
    expect(failure(() => curveOf([1, 2, 3], [1, 2, 3], { fraction: 0.1 }), "CANNOT_LEARN").message).toContain(
      "fraction",
    );
  });
});

describe("DecisionTreeDiscretizer", () => {
  const treeOf = (x, y, options) =>
    learnedBy(new DecisionTreeDiscretizer({ target: "y", ...options }), { x, y });

  test("takes the lowest of equally good splits", () => {
    expect(treeOf([1, 2, 3, 4], [0.1, 0.7, 0.7, 0.1], { maxDepth: 1 }).thresholds).toEqual([1.5]);
  });

  test("never parts equal values, and splits even where that gains nothing", () => {
    expect(treeOf([1, 1, 2, 2], [0, 8, 8, 0])).toEqual({ thresholds: [1.5], values: [4, 4] });
  });

  test("stops at a constant target and at minSamplesLeaf", () => {
    expect(treeOf([1, 2, 3, 4], [5, 5, 5, 9])).toEqual({ thresholds: [3.5], values: [5, 9] });
    expect(treeOf([1, 2, 3, 4], [5, 5, 5, 9], { minSamplesLeaf: 2 })).toEqual({
      thresholds: [2.5],
      values: [5, 7],
    });
  });

  test("parts two adjacent doubles", () => {
    const x = [1 + Number.EPSILON, 1 + 2 * Number.EPSILON];
    expect(treeOf(x, [0, 1]).thresholds).toEqual([x[0]]);
  });

  test("finds the same split under a large offset of the target", () => {
    expect(treeOf([1, 2, 3, 4], [1e12, 1e12 + 1, 1e12 + 2, 1e12 + 9], { maxDepth: 1 }).thresholds).toEqual([
      3.5,
    ]);
  });
});

describe("Autoregression", () => {
  test("pairs no row with another group's", () => {
    const data = { id: [..."ABABABAB"], x: [0, 100, 1, 201, 3, 403, 7, 807] };
    const { intercept, coefficients } = learnedBy(new Autoregression({ order: 1, groupBy: "id" }), data);
    expectClose([intercept, ...coefficients], [1, 2]);
  });

  test("predicts a missing row, and recovers once the gap has left its lags", () => {
    const model = new Autoregression({ order: 1, name: "f" });
    model.fit([0, 1, 3, 7, 15]);
    const later = model.transform([NaN, 2, 6]);
    expectClose(later.column("value__f__prediction"), [31, NaN, 5]);
    expectClose(later.column("value__f__residual"), [NaN, NaN, 1]);
  });

  test("continues a straight line, whose lags depend on each other", () => {
    const model = new Autoregression({ order: 3, outputs: ["prediction"] });
    model.fit(range(20).map((row) => 1e9 + row));
    expectClose([model.update(0)], [1e9 + 20], { relative: 1e-15 });
  });

  test("says how many rows it needs", () => {
    expect(failure(() => new Autoregression().fit([1, 3, 2, 5, 4, 7]), "CANNOT_LEARN").message).toMatch(
      /at least 5 .* has 2/,
    );
  });
});

test("QuantileNormalizer maps a repeated value to its lowest rank, and each column by itself", () => {
  const normalizer = new QuantileNormalizer({ name: "q" });
  expect([...normalizer.fit({ a: [1, 1, 4, 9], b: [3, 5, 8, NaN] }).column("a__q")]).toEqual([2, 2, 6, 6]);
  expect(normalizer.update({ a: 2.5, b: null })).toEqual({ a__q: 4, b__q: NaN });
});

describe("HaversineDistance", () => {
  test("is half the way round at the antipode, and short across the date line", () => {
    const distance = new HaversineDistance({ origin: [0, 179], radius: 180 / Math.PI });
    expectClose(only(distance.fit({ lat: [0, 0, NaN], lon: [-1, -179, 0] })), [180, 2, NaN]);
  });

  test("refuses an origin that is no place", () => {
    expect(failure(() => new HaversineDistance({ origin: [120, 30] }), "INVALID_OPTION").message).toContain(
      "latitude",
    );
  });
});
