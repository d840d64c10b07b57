import { inspect } from "node:util";
import {
  BollingerBands,
  createFeature,
  ExponentialMovingFeature,
  Lags,
  listFeatures,
  listOptions,
  PCA,
  Rolling,
  StandardScaler,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, failure, only, reload } from "../support/helpers.js";

const sum = (options) => new Rolling({ window: 2, functions: ["sum"], name: "f", ...options });

describe("fit", () => {
  test("starts afresh, unless firstFit is false", () => {
    const feature = sum();
    feature.fit([1, 2]);
    expect(only(feature.fit([3], { firstFit: false }))).toEqual([5]);
    expect(only(feature.fit({ other: [4, 5] }))).toEqual([NaN, 9]);
    expect(feature.outputNames).toEqual(["other__f__sum"]);
    failure(() => feature.fit([1], { first_fit: false }), "INVALID_OPTION");
  });

  test("that fails keeps the earlier fit", () => {
    const scaler = new StandardScaler();
    scaler.fit([0, 2]);
    expect(failure(() => scaler.fit([NaN]), "CANNOT_LEARN").column).toBe("value");
    expect(scaler.update(3)).toBe(2);
  });

  test("must come before transform and preview, and before update if there is something to learn", () => {
    failure(() => sum().transform([1]), "NOT_FITTED");
    failure(() => sum().preview([1]), "NOT_FITTED");
    failure(() => new StandardScaler().update(1), "NOT_FITTED");
  });
});

describe("update", () => {
  test("takes a bare number for the one column, whatever its name", () => {
    const feature = sum({ columns: ["close"] });
    expect([feature.update(1), feature.update(2), feature.update({ close: 3 }), feature.update(4)]).toEqual([
      NaN,
      3,
      { close__f__sum: 5 },
      7,
    ]);
    expect([feature.rowsSeen(), feature.latest()]).toEqual([4, { close__f__sum: 7 }]);
  });

  test("refuses a bare number where it would be ambiguous, and does not start", () => {
    for (const feature of [
      new Rolling({ window: 2 }),
      sum({ columns: ["a", "b"] }),
      sum({ columns: "a", time: "t" }),
    ]) {
      failure(() => feature.update(1), "INVALID_CALL");
      failure(() => feature.transform([]), "NOT_FITTED");
    }
  });

  test("tells an absent column from a missing value", () => {
    const feature = sum({ minPeriods: 1 });
    feature.update({ x: 1 });
    expect(feature.update({ x: undefined })).toEqual({ x__f__sum: 1 });
    expect(failure(() => feature.update({ y: 1 }), "MISSING_COLUMN").column).toBe("x");
    failure(() => feature.update([{ x: 1 }]), "INVALID_DATA");
    failure(() => feature.update("1"), "INVALID_DATA");
  });

  test("of numbers follows a reset, a batch and a new fit", () => {
    const feature = sum();
    expect([1, 2, 3].map((value) => feature.update(value))).toEqual([NaN, 3, 5]);
    feature.reset();
    expect([4, 5].map((value) => feature.update(value))).toEqual([NaN, 9]);
    feature.transform([6]);
    expect(feature.update(7)).toBe(13);
    feature.fit([100]);
    expect(feature.update(1)).toBe(101);
  });
});

test("reset keeps what was learned", () => {
  const scaler = new StandardScaler();
  scaler.fit([0, 2]);
  scaler.reset();
  expect([scaler.rowsSeen(), scaler.latest(), scaler.update(5)]).toEqual([0, undefined, 4]);
});

test("a clone has the same class and state, and a life of its own", () => {
  const feature = sum({
    functions: [
      function newest(values) {
        return values[1] - values[0];
      },
    ],
  });
  feature.fit([1, 2]);
  const copy = feature.clone();
  expect(copy).toBeInstanceOf(Rolling);
  expect([copy.update(10), feature.update(3), copy.update(11)]).toEqual([8, 1, 1]);
});

test("a feature prints as its description", () => {
  expect(inspect(new Lags({ columns: "x", lags: [1] }))).toMatch(/^Lags \(lags: \[1\]\)\n +reads +x\n/);
});

test("isReady turns true on the row of the first value", () => {
  const feature = new Lags({ lags: [2] });
  expect([feature.warmUpPeriod, feature.isReady()]).toEqual([3, false]);
  expect([1, 2, 3].map((value) => [feature.update(value), feature.isReady()])).toEqual([
    [NaN, false],
    [NaN, false],
    [1, true],
  ]);
});

describe("columns", () => {
  const data = { t: [1, 2], id: [7, 7], y: [0, 1], note: ["a", "b"], a1: [1, 2], a2: [3, 4], b: [5, 6] };
  const bound = (columns) =>
    sum({ time: "t", groupBy: "id", target: "y", columns })
      .fit(data)
      .names.map((name) => name.split("__")[0]);

  test("default to the numbers that are not the time, a group or the target", () => {
    expect(bound(undefined)).toEqual(["a1", "a2", "b"]);
  });

  test("take names and patterns, of which only a name can be the target", () => {
    expect(bound(["b", "a*", "a1"])).toEqual(["b", "a1", "a2"]);
    expect(bound("*")).toEqual(["a1", "a2", "b"]);
    expect(bound("y")).toEqual(["y"]);
    failure(() => bound("y*"), "MISSING_COLUMN");
  });

  test("are bound at the first fit", () => {
    const feature = sum();
    feature.fit({ a: [1] });
    expect(columnsOf(feature.transform({ b: [9], a: [2] }))).toEqual({ a__f__sum: [3] });
    expect(failure(() => feature.transform({ b: [1] }), "MISSING_COLUMN").column).toBe("a");
    expect(columnsOf(feature.transform([]))).toEqual({ a__f__sum: [] });
  });
});

test("outputNames is known before a fit where the options settle it", () => {
  expect(new ExponentialMovingFeature({ columns: ["close"], span: 10 }).outputNames).toEqual([
    "close__ema_10",
  ]);
  expect(new PCA({ columns: ["a", "b"], components: 1 }).outputNames).toEqual(["pca__1"]);
  expect(new Lags().outputNames).toEqual([]);
});

test("the option outputs keeps only those asked for", () => {
  const options = { typicalValueLookbackPeriod: 1, movingAverageTypicalValueLookbackPeriod: 2 };
  const lower = new BollingerBands({ ...options, outputs: ["lower"] });
  expect(columnsOf(lower.fit([1, 3]))).toEqual({ value__bollinger_2__lower: [NaN, 0] });
  expect([lower.update(7), lower.update(9)]).toEqual([1, 6]);
  expect(failure(() => new BollingerBands({ outputs: ["middle"] }), "INVALID_OPTION").message).toMatch(
    /upper, lower/,
  );
});

describe("onUpdate", () => {
  test("hears each row of update and transform until it is stopped, and no preview or first fit", () => {
    const feature = sum();
    const heard = [];
    const stop = feature.onUpdate((row) => heard.push([row.value__f__sum, feature.rowsSeen()]));
    feature.fit([1]);
    feature.preview([50]);
    feature.update(2);
    feature.transform([3, 4]);
    stop();
    feature.update(5);
    expect(heard).toEqual([
      [3, 2],
      [5, 4],
      [7, 4],
    ]);
  });

  test("rolls the call back if the listener throws, or tries to advance the feature", () => {
    const feature = sum();
    feature.fit([1]);
    feature.update(2);
    const stop = feature.onUpdate(() => feature.update(9));
    failure(() => feature.update(50), "INVALID_CALL");
    stop();
    expect(feature.update(3)).toBe(5);
  });
});

test("latest and rowsSeen survive a save, and no preview moves them", () => {
  const feature = sum({ groupBy: "id" });
  feature.fit({ id: ["a", "b", "a"], x: [1, 5, 2] });
  feature.preview({ id: ["a", "c"], x: [50, 50] });
  const loaded = reload(feature);
  expect([loaded.latest("a"), loaded.latest("b"), loaded.latest("c")]).toEqual([
    { x__f__sum: 3 },
    { x__f__sum: NaN },
    undefined,
  ]);
  expect([loaded.rowsSeen(), loaded.rowsSeen("a"), loaded.rowsSeen("c")]).toEqual([3, 2, 0]);
  failure(() => loaded.latest(), "INVALID_CALL");
});

describe("options", () => {
  test.each([
    ["Rolling", {}, /"window" is required/],
    ["Rolling", { window: 2.5 }, /whole number.*but is 2.5/],
    ["Rolling", { window: "1 fortnight" }, /duration/],
    ["Rolling", { window: 3, minPeriods: 4 }, /only 3 rows/],
    ["Rolling", { window: 3, functions: ["mean", "mean"] }, /without repeats/],
    ["Rolling", { window: 3, functions: [(values) => values[0]] }, /needs a name/],
    ["Lags", { lags: [1, -1] }, /at least 1/],
    ["Lags", 5, /must be an object/],
    ["PCA", { components: 2, varianceShare: 0.5 }, /not both/],
    ["ExponentialMovingFeature", {}, /exactly one/],
    ["ExponentialMovingFeature", { span: 3, com: 1 }, /exactly one/],
    ["ExponentialMovingFeature", { alpha: 0 }, /above 0/],
    ["ExponentialMovingFeature", { halflife: "4d" }, /"times"/],
    ["ExponentialMovingFeature", { span: 3, times: "t" }, /duration/],
    ["ExponentialMovingFeature", { halflife: "4d", times: "t", operation: "std" }, /only with/],
    ["ExponentialMovingFeature", { alpha: 0.5, initializeUsingOperation: true }, /initializeSpan/],
    ["ExponentialMovingFeature", { span: 3, initializeSpan: 3 }, /no effect/],
    ["WeightedWindowFeature", { shape: "exponential", center: 1, symmetric: true }, /center/],
    ["RollingExtractor", { window: 3, calculators: { maen: null } }, /"mean"/],
  ])("of %s are checked at once: %j", (type, options, message) => {
    expect(failure(() => createFeature({ type, options }), "INVALID_OPTION").message).toMatch(message);
  });

  test("are copied, so that a later change to the caller's has no effect", () => {
    const lags = [1];
    const feature = new Lags({ lags });
    lags[0] = 2;
    expect(only(feature.fit([1, 2]))).toEqual([NaN, 1]);
  });
});

test("the catalogue lists types and their options, and offers the nearest type", () => {
  expect(listFeatures()).toContainEqual({ type: "PCA", stage: "map", summary: expect.any(String) });
  expect(listOptions("Lags")[0]).toMatchObject({ name: "lags", required: false, default: [1, 2, 3] });
  expect(failure(() => createFeature({ type: "Roling" }), "UNKNOWN_TYPE").message).toMatch(/"Rolling"/);
  failure(() => createFeature({ type: "Lags", lags: [1] }), "INVALID_OPTION");
});
