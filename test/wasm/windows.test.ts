import { BaxterKingFilter, FractionalDifference, ta, WeightedWindowFeature } from "nopeek";
import { describe, expect, test } from "vitest";
import { correlateWindows } from "../../src/math/correlate.js";
import { expectClose, only } from "../support/helpers.js";
import { dot, noise, range, sum } from "./plain.js";

const GAPS = new Set([2, 40, 41, 42, 43, 44, 1199, 1210]);
const VALUES = noise(1301).map((value, row) => (GAPS.has(row) ? NaN : value));

/** A function of each row's last `size` values, oldest first; there are fewer at the start. */
const overWindows = (size, reduce) =>
  VALUES.map((_, row) => reduce(VALUES.slice(Math.max(0, row + 1 - size), row + 1)));

function hamming(values, operation) {
  const weightAt = (at) =>
    values.length === 1 ? 1 : 0.54 - 0.46 * Math.cos((2 * Math.PI * at) / values.length);
  const products = values
    .map((value, at) => value * weightAt(at))
    .filter((product) => !Number.isNaN(product));
  if (products.length === 0) return NaN;
  return operation === "sum" ? sum(products) : sum(products) / products.length;
}

/** The coefficients of `(1 - B)^d`. */
const binomial = (d, k) => range(k).reduce((product, j) => (product * (j - d)) / (j + 1), 1);

function legoux(values, period) {
  const peak = Math.floor(0.85 * (period - 1));
  const bell = range(period).map((at) => Math.exp(-((at - peak) ** 2) / (2 * (period / 6) ** 2)));
  return values.length < period ? NaN : dot(values, bell) / sum(bell);
}

function baxterKing(values, k) {
  const [slow, fast] = [(2 * Math.PI) / 32, (2 * Math.PI) / 6];
  const idealAt = (j) =>
    j === 0 ? (fast - slow) / Math.PI : (Math.sin(fast * j) - Math.sin(slow * j)) / (Math.PI * j);
  const ideal = range(2 * k + 1).map((at) => idealAt(at - k));
  return values.length < ideal.length ? NaN : dot(values, ideal) - (sum(ideal) / ideal.length) * sum(values);
}

describe.each([1, 2, 3, 8, 9, 50, 101])("with a size of %i", (size) => {
  const weights = range(size).map((back) => binomial(0.4, back));
  const cases = [
    ...["sum", "mean"].map((operation) => ({
      name: `a tapered ${operation}`,
      create: () => new WeightedWindowFeature({ shape: "hamming", window: size, operation }),
      expected: overWindows(size, (values) => hamming(values, operation)),
    })),
    {
      name: "a fractional difference",
      create: () => new FractionalDifference({ d: 0.4, window: size, minPeriods: 1 }),
      expected: overWindows(size, (values) => dot(values.reverse(), weights)),
    },
    {
      name: "the Baxter-King filter",
      create: () => new BaxterKingFilter({ k: size }),
      expected: overWindows(2 * size + 1, (values) => baxterKing(values, size)),
    },
  ];

  test.each(cases)(
    "$name follows its formula through gaps, with identical output row by row",
    ({ create, expected }) => {
      const whole = only(create().fit(VALUES));
      expectClose(whole, expected, { absolute: 1e-13 });
      const live = create();
      expect(VALUES.map((value) => live.update(value))).toEqual(whole);
    },
  );

  test("Legoux's average follows its formula, with identical output row by row", () => {
    const values = noise(1301);
    const create = () => new ta.ArnaudLegouxMovingAverage({ period: size });
    const whole = only(create().fit(values));
    const expected = values.map((_, row) => legoux(values.slice(Math.max(0, row + 1 - size), row + 1), size));
    expectClose(whole, expected, { absolute: 1e-13 });
    const live = create();
    expect(values.map((value) => live.update(value))).toEqual(whole);
  });
});

test("the mean of equal products is exactly that product, across a gap too", () => {
  // Kaiser's weights are all 1 at a beta of 0, and three times 0.1 is not 0.3.
  const flat = new WeightedWindowFeature({ shape: "kaiser", beta: 0, window: 4 });
  expect(only(flat.fit([0.1, 0.1, 0.1, null, 0.1, 0.1]))).toEqual(Array(6).fill(0.1));
});

test("a user's operation may run the same kernel for another feature", () => {
  const create = (operation) => new WeightedWindowFeature({ shape: "hamming", window: 5, operation });
  function total(products) {
    create("sum").fit(noise(20, 2));
    return sum([...products]);
  }
  const values = VALUES.slice(0, 60);
  expect(only(create(total).fit(values))).toEqual(only(create("sum").fit(values)));
});

test("a correlation too large for the shared memory gets its own", () => {
  const windows = 1_100_001;
  const values = new Float64Array(windows + 2).map((_, at) => at);
  const sums = new Float64Array(windows);
  correlateWindows(values, 0, Float64Array.of(1, 2, 3), windows, sums, 0);
  expect(sums.findIndex((total, at) => total !== 6 * at + 8)).toBe(-1);
});
