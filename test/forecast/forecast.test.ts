import {
  Difference,
  FillGaps,
  Formula,
  forecast,
  Lags,
  loadFeature,
  Pipeline,
  PowerTransformer,
  Rolling,
  rollForward,
  StandardScaler,
  toTrainingSet,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose } from "../support/helpers.js";
import { day, ROLES, rejection, rule, shops, WEEK } from "./series.js";

const lags = (...list) => new Lags({ columns: "sold", lags: list });
const oneShop = (sold) => ({ date: sold.map((_, at) => day(at)), sold });
const ONE = { time: "date", target: "sold" };

describe("recursion", () => {
  test("feeds each forecast back, for series in any order that end at different times", async () => {
    const history = [
      { date: day(2), shop: "a", sold: 2 },
      { date: day(0), shop: "b", sold: 10 },
      { date: day(0), shop: "a", sold: 1 },
      { date: day(1), shop: "b", sold: 20 },
      { date: day(1), shop: "a", sold: 1 },
    ];
    const model = rule(([last, before]) => last + before);
    const next = await forecast(history, { ...ROLES, horizon: 3, pipeline: lags(1, 2), model });
    expect(next.names).toEqual(["date", "shop", "step", "forecast"]);
    expect(next.toRows().map(Object.values)).toEqual([
      [day(3), "a", 1, 3],
      [day(4), "a", 2, 5],
      [day(5), "a", 3, 8],
      [day(2), "b", 1, 30],
      [day(3), "b", 2, 50],
      [day(4), "b", 3, 80],
    ]);
  });

  test("trains an asynchronous model on the warm rows of all series, without label columns", async () => {
    const seen = [];
    const model = {
      fit: async (rows, labels) => seen.push(rows, labels),
      predict: async (rows) => rows.map(([mean]) => mean),
    };
    const steps = [
      new Rolling({ columns: "sold", window: 2, shift: 1, functions: ["mean"] }),
      new Difference({ columns: "sold" }),
    ];
    const pipeline = new Pipeline({ steps, onWarning: "ignore" });
    const next = await forecast(oneShop([2, 4, 8, 16]), { ...ONE, horizon: 2, pipeline, model });
    expect(seen).toEqual([
      [[3], [6]],
      [8, 16],
    ]);
    expect([...next.numbers("forecast")]).toEqual([12, 14]);
  });

  test("turns a logged, scaled and differenced target back into its units", async () => {
    const label = "sold__power__z__diff_1";
    const steps = [
      new PowerTransformer({ columns: "sold", method: "box-cox", lambda: 0, standardize: false }),
      new StandardScaler({ columns: "sold__power", learnPerGroup: true }),
      new Difference({ columns: "sold__power__z" }),
      new Lags({ columns: label, lags: [1] }),
    ];
    const history = [2, 3].flatMap((rate) =>
      [0, 1, 2, 3].map((at) => ({ date: day(at), shop: rate, sold: rate ** at })),
    );
    const pipeline = new Pipeline({ target: label, steps, onWarning: "ignore" });
    const next = await forecast(history, {
      ...ROLES,
      horizon: 2,
      pipeline,
      model: rule(([change]) => change),
    });
    expectClose(next.numbers("forecast"), [16, 32, 81, 243]);
  });

  test.each(["ridge", "trees", "robust", "hybrid", "seasonalNaive", undefined])(
    "the model %s continues a week",
    async (model) => {
      const next = await forecast(shops({ sizes: [1], noise: 0, days: 280 }), {
        ...ROLES,
        horizon: 7,
        pipeline: lags(7),
        model,
      });
      expectClose(next.numbers("forecast"), WEEK, { relative: 0.01 });
    },
  );

  test("a robust model is not pulled by outliers", async () => {
    const history = shops({ sizes: [1], noise: 0.01 }).map((row, at) => ({
      ...row,
      rate: WEEK[at % 7],
      sold: at % 15 === 3 ? 500 : row.sold,
    }));
    const future = WEEK.map((rate, at) => ({ date: day(140 + at), rate }));
    const pipeline = new Formula({ formulas: { square: "rate * rate" } });
    const next = await forecast(history, { ...ROLES, horizon: 7, pipeline, future, model: "robust" });
    expectClose(next.numbers("forecast"), WEEK, { relative: 0.1 });
  });

  test("fills gaps by the pipeline's own rule", async () => {
    const history = { date: [0, 1, 2, 3, 5].map(day), sold: [1, 2, 3, 4, 6] };
    const pipeline = new Pipeline({
      steps: [new FillGaps({ every: "1d", fill: 0 }), lags(2)],
      drop: "is_filled",
    });
    const next = await forecast(history, { ...ONE, horizon: 2, pipeline, model: rule(([lag]) => lag) });
    expect([...next.numbers("forecast")]).toEqual([0, 6]);
  });

  test("keeps a built-in model at or above 0 only where the history is", async () => {
    const sold = Array.from({ length: 200 }, (_, at) => 199 - at);
    const last = async (options) =>
      (
        await forecast(oneShop(sold), { ...ONE, horizon: 9, pipeline: lags(1), model: "ridge", ...options })
      ).numbers("forecast")[8];
    expect(await last({})).toBeGreaterThanOrEqual(0);
    expect(await last({ nonNegative: false })).toBeLessThan(0);
  });
});

test.each([
  ["month ends", ["2023-11-30", "2023-12-31", "2024-01-31"], ["2024-02-29", "2024-03-31"]],
  ["quarters", ["2023Q2", "2023Q3", "2023Q4"], ["2024Q1", "2024Q2"]],
  ["business days", [3, 4, 7, 8, 9, 10].map(day), [11, 14].map(day)],
  ["counts", [1, 2, 3], [4, 5]],
  [
    "hours",
    [0, 1, 2].map((hour) => new Date(3_600_000 * hour)),
    [3, 4].map((hour) => new Date(3_600_000 * hour)),
  ],
])("continues %s in their own form", async (_, date, expected) => {
  const next = await forecast({ date, sold: date.map(() => 5) }, { ...ONE, horizon: 2 });
  expect([...next.column("date")]).toEqual(expected);
  expect([...next.numbers("forecast")]).toEqual([5, 5]);
});

describe("future", () => {
  const history = { ...oneShop([1, 2, 3, 4]), price: [5, 6, 7, 8], area: [9, 9, 9, 9] };
  const options = (formula, horizon) => ({
    ...ONE,
    horizon,
    pipeline: new Formula({ formulas: { cost: formula } }),
    model: rule((row) => row.at(-1)),
  });

  test("gives its values by time, and a constant column is continued", async () => {
    const future = { date: [day(5), day(4)], price: [30, 20] };
    const next = await forecast(history, { ...options("price + area", 2), future });
    expect([...next.numbers("forecast")]).toEqual([29, 39]);
  });

  test("is needed only where a lag is shorter than the horizon", async () => {
    expect([...(await forecast(history, options("lag(price, 2)", 2))).numbers("forecast")]).toEqual([7, 8]);
    const message = await rejection(forecast(history, options("lag(price, 2)", 3)), "MISSING_COLUMN");
    expect(message).toContain('the feature "cost" needs future values of "price"');
  });

  test("must have each value that is read, once", async () => {
    const call = (date) => forecast(history, { ...options("price", 2), future: { date, price: [1, 2] } });
    expect(await rejection(call([day(4), day(9)]), "INVALID_DATA")).toContain(day(5));
    expect(await rejection(call([day(4), day(4)]), "INVALID_DATA")).toContain("two rows");
  });
});

test.each([
  [shops(), ONE, "TIME_ORDER", "groupBy"],
  [shops(), { ...ROLES, target: "sould" }, "MISSING_COLUMN", "sold"],
  [shops(), { ...ROLES, horizn: 2 }, "INVALID_OPTION", "horizon"],
  [[], ROLES, "INVALID_DATA", "no rows"],
  [oneShop([null, null]), ONE, "INVALID_DATA", "no value"],
  [{ date: [202311, 202312, 202401], sold: [1, 2, 3] }, ONE, "INVALID_TIME", "look like dates"],
  [{ date: [0, 1.37, 4.11, 9.73, 10.2], sold: [1, 2, 3, 4, 5] }, ONE, "INVALID_TIME", "no regular spacing"],
  [oneShop([1, 2, 3]), { ...ONE, pipeline: lags(9) }, "CANNOT_LEARN", "too short"],
])("refuses bad input by its cause (%#)", async (data, options, code, words) => {
  expect(await rejection(forecast(data, { horizon: 2, ...options }), code)).toContain(words);
});

describe("rollForward", () => {
  const fitted = (steps, target = "sold") => {
    const pipeline = new Pipeline({ ...ROLES, target, steps, onWarning: "ignore" });
    const date = ["2023-11-30", "2023-12-31", "2024-01-31", "2023-12-31", "2024-01-31", "2024-02-29"];
    const frame = pipeline.fit({ date, shop: ["a", "a", "a", "b", "b", "b"], sold: [1, 2, 4, 10, 20, 40] });
    return { pipeline: loadFeature(JSON.parse(JSON.stringify(pipeline))), features: toTrainingSet(frame) };
  };

  test("continues a saved pipeline, and leaves its state as it was", async () => {
    const label = "sold__diff_1";
    const { pipeline, features } = fitted(
      [new Difference({ columns: "sold" }), new Lags({ columns: label, lags: [1] })],
      label,
    );
    const before = JSON.stringify(pipeline);
    const next = await rollForward(pipeline, {
      model: rule(([change]) => 2 * change),
      features,
      horizon: 2,
      every: "1mo",
    });
    expect(next.toRows().map(Object.values)).toEqual([
      ["2024-02-29", "a", 1, 8],
      ["2024-03-31", "a", 2, 16],
      ["2024-03-31", "b", 1, 80],
      ["2024-04-30", "b", 2, 160],
    ]);
    expect(JSON.stringify(pipeline)).toBe(before);
  });

  test("refuses features that cannot be known, and a bad prediction", async () => {
    const { pipeline, features } = fitted([lags(1)]);
    const call = (names, model = rule(() => 1)) =>
      rollForward(pipeline, { model, features: { names }, horizon: 2, every: "1mo" });
    expect(await rejection(call(["price"]), "MISSING_COLUMN")).toContain("future values");
    expect(await rejection(call(["sold"]), "INVALID_OPTION")).toContain("their own row");
    await rejection(
      call(
        features.names,
        rule(() => Number.NaN),
      ),
      "USER_CODE",
    );
  });
});

describe("a stated spacing", () => {
  const model = { predict: (rows) => rows.map(([last]) => last + 1) };

  test("is refused where the rows lie closer", async () => {
    const daily = oneShop(Array.from({ length: 40 }, (_, at) => at));
    await expect(forecast(daily, { ...ONE, horizon: 2, every: "7d" })).rejects.toThrow(/lie closer/);
  });

  test("is a number for plain counts", async () => {
    const pipeline = new Pipeline({ ...ONE, steps: [lags(1)] });
    const features = toTrainingSet(pipeline.fit({ date: [2023, 2024, 2025], sold: [1, 2, 3] }));
    const roll = (every) => rollForward(pipeline, { model, features, horizon: 2, every });
    expect((await roll(1)).toRows()).toEqual([
      { date: 2026, step: 1, forecast: 4 },
      { date: 2027, step: 2, forecast: 5 },
    ]);
    await expect(roll("1y")).rejects.toThrow(/plain counts/);
  });
});
