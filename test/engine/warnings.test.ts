import {
  AverageTrueRange,
  Consolidator,
  CrossSectional,
  checkFeature,
  Lags,
  OneHotEncoder,
  Pipeline,
  Rolling,
  StandardScaler,
  ta,
} from "nopeek";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { failure, reload } from "../support/helpers.js";

let printed = [];
beforeEach(() => {
  printed = [];
  vi.spyOn(console, "warn").mockImplementation((line) => printed.push(line));
});
afterEach(() => vi.restoreAllMocks());

const codesAfterFit = (feature, data) => feature.fit(data) && feature.warnings.map(({ code }) => code);
const lag = (options) => new Lags({ lags: [1], ...options });
const shops = { shop: ["North", "NORTH"], x: [1, 2] };

describe("a warning", () => {
  test("is listed with its place, and printed once however often it arises", () => {
    const pipeline = new Pipeline({ steps: [lag({ groupBy: "shop" })] });
    pipeline.fit(shops);
    pipeline.fit(shops);
    pipeline.update({ shop: "north ", x: 3 });
    const message = expect.stringMatching(/^step 1 \(Lags\), column "shop": "North" and "NORTH" differ/);
    expect(pipeline.warnings).toEqual([
      { code: "SIMILAR_LABELS", message, step: "step 1 (Lags)", column: "shop" },
    ]);
    expect(printed).toEqual([expect.stringContaining("SIMILAR_LABELS")]);
  });

  test('is only listed with "ignore", after a load, and in the copies of checkFeature', () => {
    const quiet = lag({ groupBy: "shop", onWarning: "ignore" });
    quiet.fit(shops);
    expect([quiet.warnings.length, reload(quiet).warnings.length]).toEqual([1, 1]);
    checkFeature(lag({ groupBy: "shop" }), { shop: ["a", "A", "a", "A"], x: [1, 2, 3, 4] });
    expect(printed).toEqual([]);
  });

  test('is an error with "throw", which a pipeline hands down, and leaves the state as it was', () => {
    const pipeline = new Pipeline({ onWarning: "throw", steps: [lag({ groupBy: "shop" })] });
    pipeline.update({ shop: "North", x: 1 });
    const before = pipeline.toJSON();
    failure(() => pipeline.update({ shop: "NORTH", x: 2 }), "SIMILAR_LABELS");
    expect([pipeline.toJSON(), pipeline.warnings]).toEqual([before, []]);
  });

  test("is not left behind by a preview", () => {
    const feature = lag({ groupBy: "shop" });
    feature.update({ shop: "South", x: 1 });
    feature.preview(shops);
    feature.update({ shop: "NORTH", x: 1 });
    expect([feature.warnings, printed]).toEqual([[], []]);
  });
});

test.each([
  ["spaces", ["New York", "New  York "]],
  ["Unicode form", ["caf\u00e9", "cafe\u0301"]],
])("SIMILAR_LABELS finds groups and categories that differ in %s, also in a later batch", (_, city) => {
  expect(codesAfterFit(lag({ groupBy: "city" }), { city, x: [1, 2] })).toEqual(["SIMILAR_LABELS"]);
  const encoder = new OneHotEncoder();
  expect(codesAfterFit(encoder, { city: [city[0], "Oslo"] })).toEqual([]);
  encoder.transform({ city: [city[1]] });
  expect(encoder.warnings).toMatchObject([{ code: "SIMILAR_LABELS", column: "city" }]);
});

describe("TIME_NOT_SET", () => {
  const newestFirst = { date: ["2024-01-03", "2024-01-02", "2024-01-01"], x: [1, 2, 3] };
  const bySymbol = {
    id: ["a", "a", "b", "b"],
    date: [1, 2, 1, 2].map((day) => new Date(864e5 * day)),
    x: [1, 2, 3, 4],
  };

  test("fires where a step with state meets dates that fall", () => {
    expect(codesAfterFit(lag(), newestFirst)).toEqual(["TIME_NOT_SET"]);
    expect(codesAfterFit(lag(), bySymbol)).toEqual(["TIME_NOT_SET"]);
  });

  test("stays silent with time, without state, for groups in order, and beside a column that is in order", () => {
    expect(codesAfterFit(lag({ time: "date" }), newestFirst)).toEqual([]);
    expect(codesAfterFit(new StandardScaler(), newestFirst)).toEqual([]);
    expect(codesAfterFit(lag({ groupBy: "id" }), bySymbol)).toEqual([]);
    expect(codesAfterFit(lag(), { ...newestFirst, sold: newestFirst.date.toReversed() })).toEqual([]);
  });
});

describe("TEXT_NUMBERS", () => {
  const data = { close: ["1.5", "2"], zip: ["01234", "02345"], x: [1, 2] };

  test("names a column of numbers as text that default columns or a pattern skip", () => {
    for (const feature of [lag(), lag({ columns: "*" })]) {
      feature.fit(data);
      expect(feature.warnings).toMatchObject([{ code: "TEXT_NUMBERS", column: "close" }]);
    }
  });

  test("stays silent where the columns are named, or the text is read as a category or a group", () => {
    expect(codesAfterFit(lag({ columns: "x" }), data)).toEqual([]);
    expect(codesAfterFit(lag({ groupBy: "close" }), data)).toEqual([]);
    expect(codesAfterFit(new Pipeline({ steps: [lag(), new OneHotEncoder()] }), data)).toEqual([]);
  });
});

test("a cross-section warns at its first update, and refuses the second row of that time with advice", () => {
  const ranking = new CrossSectional({ time: "t", groupBy: "id", functions: ["percentile"] });
  ranking.update({ t: 1, id: "a", x: 1 });
  expect(ranking.warnings).toMatchObject([{ code: "PARTIAL_CROSS_SECTION" }]);
  const { message } = failure(() => ranking.update({ t: 1, id: "b", x: 2 }), "TIME_ORDER");
  expect(message).toMatch(/all rows of a time to transform/);

  const steps = [new Consolidator({ every: "1s" }), new CrossSectional({ columns: "close" })];
  const ofBars = new Pipeline({ time: "t", groupBy: "id", steps });
  for (const t of [1, 2000]) ofBars.update({ t, id: "a", price: 1 });
  expect(ofBars.warnings).toEqual([]);
});

test("the single-series ATR on bars names the indicator of bars", () => {
  const bars = { open: [1], high: [2], low: [0], close: [1], volume: [5] };
  const single = new AverageTrueRange();
  expect(single.fit(bars).names).toHaveLength(5);
  expect(single.warnings).toMatchObject([{ message: expect.stringContaining("ta.AverageTrueRange") }]);
  expect(codesAfterFit(new AverageTrueRange({ columns: "close" }), bars)).toEqual([]);
  expect(codesAfterFit(new ta.AverageTrueRange(), bars)).toEqual([]);
});

describe("a column that starts as null", () => {
  const started = () => {
    const mean = new Rolling({ window: 2, minPeriods: 1, functions: ["mean"], name: "r" });
    mean.update({ x: 1, other: null });
    return reload(mean);
  };

  test("may turn out to be text, in a row or a batch and after a save", () => {
    const [live, batched] = [started(), started()];
    expect(live.update({ x: 2, other: "late" })).toEqual({ x__r__mean: 1.5, other__r__mean: NaN });
    expect(batched.transform({ x: [2], other: ["late"] }).toRows()).toEqual([live.latest()]);
    expect(live.warnings).toMatchObject([{ code: "EMPTY_COLUMN", column: "other" }]);
    expect(reload(live).update({ x: 4, other: "later" }).x__r__mean).toBe(3);
  });

  test("may turn out to hold numbers, after which text is an error", () => {
    const mean = started();
    mean.preview({ x: 2, other: "late" });
    expect(mean.update({ x: 2, other: 7 }).other__r__mean).toBe(7);
    failure(() => mean.update({ x: 3, other: "oops" }), "NOT_A_NUMBER");
  });

  test("holds numbers if an option names it", () => {
    const named = lag({ columns: ["x", "other"] });
    named.update({ x: 1, other: null });
    failure(() => named.update({ x: 2, other: "late" }), "NOT_A_NUMBER");
  });
});

test("SIMILAR_LABELS finds 7.00 beside 7, and spares labels that are one or plainly two", () => {
  const codes = (...shop: string[]): unknown => codesAfterFit(lag({ groupBy: "shop" }), { shop, x: [1, 2] });
  for (const first of ["7", "7.0"]) expect(codes(first, "7.00")).toEqual(["SIMILAR_LABELS"]);
  expect([codes("7", "7.0"), codes("1.1", "1.10"), codes("7", "007")]).toEqual([[], [], []]);
});
