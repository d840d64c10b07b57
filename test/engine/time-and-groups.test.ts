import { ExponentialMovingFeature, Lags, PCA, Rolling, StandardScaler } from "nopeek";
import { describe, expect, test } from "vitest";
import { failure, only, reload } from "../support/helpers.js";

const lag = (options) => new Lags({ columns: "x", lags: [1], ...options });

describe("time", () => {
  test("orders the work, while the output keeps the input's order", () => {
    expect(only(lag({ time: "t" }).fit({ t: [3, 1, 2], x: [30, 10, 20] }))).toEqual([20, NaN, 10]);
    const grouped = lag({ time: "t", groupBy: "id" });
    expect(only(grouped.fit({ id: ["a", "b", "a", "b"], t: [2, 1, 1, 2], x: [1, 2, 3, 4] }))).toEqual([
      3,
      NaN,
      NaN,
      2,
    ]);
  });

  test.each([
    ["2024-02-29", Date.UTC(2024, 1, 29)],
    ["2024-02", Date.UTC(2024, 1)],
    ["2024-01-31 09:30", Date.UTC(2024, 0, 31, 9, 30)],
    ["2024-01-31T09:30:15.123", Date.UTC(2024, 0, 31, 9, 30, 15, 123)],
    ["2024-01-31T09:30:00-05:00", Date.UTC(2024, 0, 31, 14, 30)],
    ["2024-01-31T09:30:00+0530", Date.UTC(2024, 0, 31, 4)],
    ["0050-01-01", Date.parse("0050-01-01T00:00:00Z")],
    [new Date(5), 5],
  ])("reads %s, in UTC unless it has a zone", (time, instant) => {
    const feature = lag({ time: "t" });
    feature.update({ t: time, x: 1 });
    failure(() => feature.update({ t: instant, x: 2 }), "TIME_ORDER");
    expect(feature.update({ t: instant + 1, x: 2 })).toEqual({ x__lags__lag_1: 1 });
  });

  test.each(["2023-02-29", "01/02/2024", "2024-01-01T25:00", "", null, NaN, new Date(NaN)])(
    "refuses %s",
    (time) => {
      const error = failure(() => lag({ time: "t" }).fit({ t: [0, time], x: [1, 2] }), "INVALID_TIME");
      expect(error).toMatchObject({ column: "t", row: 1 });
    },
  );

  test("catches a batch sent twice, after a save too, and keeps none of it", () => {
    const feature = lag({ time: "t", groupBy: "id" });
    feature.fit({ id: ["a"], t: [5], x: [1] });
    const loaded = reload(feature);
    const error = failure(
      () => loaded.transform({ id: ["new", "a", "a"], t: [1, 6, 5], x: [7, 8, 9] }),
      "TIME_ORDER",
    );
    expect(error.row).toBe(2);
    expect(loaded.toJSON()).toEqual(feature.toJSON());
  });

  test("catches a forgotten groupBy, and admits ties in arrival order on request", () => {
    const data = { t: [2, 1, 1], x: [3, 1, 2] };
    expect(failure(() => lag({ time: "t" }).fit(data), "TIME_ORDER").message).toMatch(
      /groupBy.*allowEqualTimes/,
    );
    expect(only(lag({ time: "t", allowEqualTimes: true }).fit(data))).toEqual([2, NaN, 1]);
  });

  test("is needed for a window of time", () => {
    expect(failure(() => new Rolling({ window: "1d" }).fit([1]), "INVALID_OPTION").message).toMatch(/"time"/);
  });

  test("of an exponential average must not decrease, and the error names the input's row", () => {
    const ema = new ExponentialMovingFeature({ times: "t", halflife: "1ms", groupBy: "id" });
    expect(only(ema.fit({ id: [1, 1], t: [0, 1], x: [0, 3] }))).toEqual([0, 2]);
    const before = ema.toJSON();
    expect(
      failure(() => ema.transform({ id: [1, 2, 1], t: [5, 0, 4], x: [1, 1, 1] }), "TIME_ORDER").row,
    ).toBe(2);
    failure(() => ema.update({ id: 1, t: 0, x: 1 }), "TIME_ORDER");
    expect(ema.toJSON()).toEqual(before);
  });
});

describe("groupBy", () => {
  test("on several columns keeps apart keys that would join to the same text", () => {
    const feature = lag({ groupBy: ["a", "b"] });
    expect(only(feature.fit({ a: ["x,y", "x", "x,y"], b: ["z", "y,z", "z"], x: [1, 2, 3] }))).toEqual([
      NaN,
      NaN,
      1,
    ]);
    expect(reload(feature).update({ a: "x", b: "y,z", x: 0 })).toEqual({ x__lags__lag_1: 2 });
    expect(feature.rowsSeen(["x,y", "z"])).toBe(2);
  });

  test("takes a number and its text, or two Dates of one instant, as one group", () => {
    expect(
      only(lag({ groupBy: "id" }).fit({ id: [7, "7", new Date(0), new Date(0)], x: [1, 2, 3, 4] })),
    ).toEqual([NaN, 1, NaN, 3]);
  });

  test("refuses a row without a group", () => {
    expect(
      failure(() => lag({ groupBy: "id" }).fit({ id: ["a", null], x: [1, 2] }), "MISSING_GROUP").row,
    ).toBe(1);
  });

  test("resets one group, its clock included", () => {
    const feature = lag({ groupBy: "id", time: "t" });
    feature.fit({ id: ["a", "b", "a", "b"], t: [1, 1, 2, 2], x: [1, 2, 3, 4] });
    expect(feature.isReady()).toBe(true);
    feature.reset("a");
    expect(only(feature.transform({ id: ["a", "b"], t: [1, 3], x: [5, 6] }))).toEqual([NaN, 4]);
    expect([feature.isReady("a"), feature.isReady("b"), feature.isReady()]).toEqual([false, true, false]);
  });

  test("is needed to name a group", () => {
    const feature = lag();
    feature.fit({ x: [1] });
    expect(failure(() => feature.reset("a"), "INVALID_CALL").message).toMatch(/"groupBy"/);
  });

  test("handles thousands of groups in any order", () => {
    const id = Array.from({ length: 30_000 }, (_, row) => (row * row * 7919) % 2003);
    const lastRow = new Map();
    const expected = id.map((key, row) => {
      const previous = lastRow.get(key) ?? NaN;
      lastRow.set(key, row);
      return previous;
    });
    expect(only(lag({ groupBy: "id" }).fit({ id, x: id.map((_, row) => row) }))).toEqual(expected);
  });
});

describe("learning", () => {
  const train = { id: ["a", "a", "b", "b", "late"], x: [0, 2, 6, 8, NaN] };
  const later = { id: ["a", "b", "new", "late"], x: [4, 4, 4, 4] };
  const centered = (options) => {
    const scaler = new StandardScaler({ groupBy: "id", withStd: false, ...options });
    scaler.fit(train);
    return only(reload(scaler).transform(later));
  };

  test("is pooled by default", () => {
    expect(centered({})).toEqual([0, 0, 0, 0]);
  });

  test("for each group falls back on the pool for a group that had no values", () => {
    expect(centered({ learnPerGroup: true })).toEqual([3, -3, 0, 0]);
  });

  test("for each group falls back on the pool for a group that has too few rows", () => {
    const pca = new PCA({ groupBy: "id", learnPerGroup: true });
    const data = { id: ["a", "a", "a", "b"], x: [1, 2, 4, 5], y: [3, 1, 2, 2] };
    const lastRow = (feature) => feature.fit(data).toRows()[3];
    expect(lastRow(pca)).toEqual(lastRow(new PCA()));
    expect(pca.learned.map(({ group }) => group)).toEqual([undefined, ["a"]]);
  });
});
