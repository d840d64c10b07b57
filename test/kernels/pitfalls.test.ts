// Errors that users have met in libraries of this kind. Each value is worked out by hand.
import {
  CategoricalEncoding,
  ExponentialMovingFeature,
  Lags,
  PCA,
  Pipeline,
  RelativeStrengthIndex,
  Rolling,
  SeriesWeightedAverage,
  StandardScaler,
} from "nopeek";
import { expect, test } from "vitest";
import { expectClose, failure, only, randomWalk, reload } from "../support/helpers.js";

const rolling = (name, window, options) => new Rolling({ window, functions: [name], ...options });

test("a huge value does not spoil a window after it has left", () => {
  for (const lead of [[], [0], [0, 0]]) {
    const values = [...lead, 1e12, 1, 2, 3, 4];
    expect(only(rolling("var", 3).fit(values)).slice(-2)).toEqual([1, 1]);
    expect(only(rolling("sum", 3).fit(values.map((value) => (value > 5 ? 1e30 : value)))).slice(-2)).toEqual([
      6, 9,
    ]);
  }
});

test("a flat window has no residue", () => {
  expect(only(rolling("std", 3).fit([7.7, 0.3, 0.3, 0.3])).at(-1)).toBe(0);
  expect(only(rolling("skew", 3).fit([7.7, 0.3, 0.3, 0.3])).at(-1)).toBeNaN();
});

test("a large offset changes no shape", () => {
  expect(only(rolling("skew", 3).fit([1e9 + 1, 1e9 + 2, 1e9 + 6])).at(-1)).toBeCloseTo(1.457863, 6);
  expect(only(new StandardScaler().fit([100000001, 100000003]))).toEqual([-1, 1]);
});

test("tiny prices meet no fixed epsilon", () => {
  expectClose(only(new RelativeStrengthIndex({ lookbackPeriod: 2 }).fit([1e-9, 3e-9, 2e-9])), [
    NaN,
    NaN,
    200 / 3,
  ]);
});

test("the RSI of a flat series is NaN, and normal once it moves", () => {
  const values = only(new RelativeStrengthIndex({ lookbackPeriod: 2 }).fit([5, 5, 5, 5, 7, 6]));
  expect(values).toEqual([NaN, NaN, NaN, NaN, 100, 50]);
});

test.each([NaN, Infinity, -Infinity, null, undefined])("one gap (%s) does not poison the rest", (gap) => {
  expect(only(rolling("mean", 2).fit([1, gap, 3, 5, 7]))).toEqual([NaN, NaN, NaN, 4, 6]);
  const live = rolling("mean", 2);
  expect([1, 1, 1, gap, 3, 5].map((value) => live.update(value))).toEqual([NaN, 1, 1, NaN, NaN, 4]);
});

test("a batch may end on a gap", () => {
  const ema = new ExponentialMovingFeature({ alpha: 0.5 });
  ema.fit([2, NaN]);
  // The past has faded twice, to 1/4, so 8 weighs 2/3.
  expect(only(reload(ema).transform([8]))).toEqual([6]);
});

test("the unfinished candle leaves no trace", () => {
  const mean = rolling("mean", 3);
  mean.fit([1, 2, 3]);
  expect([only(mean.preview([10]))[0], mean.preview(7), mean.update(4)]).toEqual([5, 4, 3]);
});

test("transform does not relearn", () => {
  const scaler = new StandardScaler();
  scaler.fit([0, 2]);
  expect([...only(scaler.transform([100])), ...only(scaler.transform([100]))]).toEqual([99, 99]);
});

test("a row is never half applied", () => {
  const sums = rolling("sum", 2, { name: "f" });
  sums.update({ a: 1, b: 10 });
  expect(failure(() => sums.update({ a: 1000, b: "x" }), "NOT_A_NUMBER").column).toBe("b");
  expect(sums.update({ a: 2, b: 20 })).toEqual({ a__f__sum: 3, b__f__sum: 30 });
});

test("history does not pile up", () => {
  const savedNumbers = (rows) => {
    const feature = new Rolling({ window: 100, functions: ["mean", "median", "max"] });
    feature.fit(Float64Array.from({ length: rows }, (_, row) => Math.sin(row)));
    return JSON.stringify(feature).split(",").length;
  };
  expect(savedNumbers(1_000_000)).toBe(savedNumbers(200));
});

test.each([{}, { time: "day" }])("a row does not see its own label, with %j", (options) => {
  const labels = randomWalk(40);
  const rows = labels.map((y, day) => ({ day, y, city: "abc"[day % 3] }));
  const encode = (data) =>
    only(new CategoricalEncoding({ columns: "city", target: "y", ...options }).fit(data));
  const original = encode(rows);
  for (const row of rows.keys())
    expect(encode(rows.with(row, { ...rows[row], y: 1e6 }))[row]).toBe(original[row]);
  expect(original.slice(3).every(Number.isFinite)).toBe(true);
});

test("a time window does not see later ties", () => {
  const sum = rolling("sum", "5s", { time: "t", allowEqualTimes: true });
  expect(only(sum.fit({ t: [1000, 2000, 2000], x: [1, 10, 100] }))).toEqual([1, 11, 111]);
});

test("a series may first appear live", () => {
  const lag = new Lags({ lags: [1], groupBy: "id" });
  expect(only(lag.fit({ id: ["A", "B", "A"], x: [1, 10, 2] }))).toEqual([NaN, NaN, 1]);
  expect(only(lag.transform({ id: ["C", "B"], x: [7, 20] }))).toEqual([NaN, 10]);
});

test("a running sum keeps small values beside a huge one", () => {
  const average = new SeriesWeightedAverage({ columns: "x", weight: "w" });
  expect(only(average.fit({ x: [1e17, 1, 3, -1e17], w: [1, 1, 1, 1] })).at(-1)).toBe(1);
});

test("columns may arrive in another order", () => {
  const scaler = new StandardScaler();
  scaler.fit({ a: [1, 3], b: [100, 300] });
  expect(scaler.update({ b: 300, a: 1 })).toEqual({ a__z: -1, b__z: 1 });
  expect(scaler.transform({ b: [300], a: [1] }).toRows()).toEqual([{ a__z: -1, b__z: 1 }]);
});

test.each(["constructor", "__proto__", "toString"])(
  "%s is a category, a group and a column like any other",
  (word) => {
    const row = (value, y) => JSON.parse(`{ "${word}": ${value}, "label": "${word}", "y": ${y} }`);
    const steps = [new Lags({ columns: [word], lags: [1] }), new CategoricalEncoding({ columns: ["label"] })];
    const pipeline = new Pipeline({ groupBy: "label", target: "y", learnPerGroup: true, steps });
    expect([...pipeline.fit([row(1, 4), row(2, 6)]).toColumns()[word]]).toEqual([1, 2]);
    const expected = [
      [word, 3],
      ["label", word],
      ["y", 0],
      [`${word}__lags__lag_1`, 2],
      ["label__encoded", 5],
    ];
    expect(Object.entries(reload(pipeline).update(row(3, 0)))).toEqual(expected);
    failure(() => pipeline.update({ label: word }), "MISSING_COLUMN");
  },
);

test("PCA on a constant column finds the other's axis, with a fixed sign", () => {
  const pca = new PCA({ components: 1 });
  expectClose(only(pca.fit({ a: [1, 2, 3], b: [5, 5, 5] })), [-1, 0, 1]);
  expect(pca.learned[0].values.loadings).toEqual([[1, 0]]);
});

test("a misspelt option is not ignored", () => {
  expect(failure(() => new Rolling({ windw: 3 }), "INVALID_OPTION").message).toMatch(/"windw".*"window"/);
});
