import { createFeature, crossValidate, forecast, suggestPipeline } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, seeded } from "../support/helpers.js";
import { day, ROLES, rejection, shops, WEEK } from "./series.js";

describe("for a forecast", () => {
  test("beats the naive forecast within its budget, and is what forecast uses", async () => {
    const progress = [];
    const options = { ...ROLES, horizon: 7, budget: 4 };
    const suggestion = await suggestPipeline(shops(), {
      ...options,
      onProgress: (...call) => progress.push(call.slice(0, 2)),
    });
    expect(progress).toEqual([1, 2, 3, 4].map((done) => [done, 4]));
    expect(suggestion).toMatchObject({ beatsBaseline: true, season: 7 });
    const next = await forecast(shops(), options);
    expectClose(next.numbers("forecast"), [...WEEK, ...WEEK.map((sold) => 50 * sold)], { relative: 0.15 });
    const pipeline = JSON.parse(JSON.stringify(suggestion.spec));
    expect((await forecast(shops(), { ...options, pipeline, model: suggestion.model })).toRows()).toEqual(
      next.toRows(),
    );
  });

  test("says so when nothing beats the naive forecast, of a season that no calendar has", async () => {
    const pattern = [3, 9, 4, 1, 7];
    const history = Array.from({ length: 100 }, (_, at) => ({ at, y: pattern[at % 5] }));
    const options = { time: "at", target: "y", horizon: 5, budget: 2 };
    const suggestion = await suggestPipeline(history, options);
    expect(suggestion).toMatchObject({ beatsBaseline: false, model: "seasonalNaive", season: 5 });
    expect(String(suggestion)).toContain("None of 2 candidates");
    expect([...(await forecast(history, options)).numbers("forecast")]).toEqual(pattern);
  });

  test("copes with absent days, gaps, odd names and a new series, without a warning", async () => {
    const history = [...shops(), { date: day(139), shop: "new", sold: 4 }]
      .filter((_, row) => row % 19 !== 3)
      .map(({ sold, ...row }, at) => ({ ...row, "units sold": at % 31 === 7 ? null : sold }));
    const options = { ...ROLES, target: "units sold", horizon: 7, budget: 2 };
    const { spec, beatsBaseline } = await suggestPipeline(history, options);
    expect(beatsBaseline).toBe(true);
    createFeature({ ...spec, options: { ...spec.options, onWarning: "throw" } }).fit(history);
    const next = (await forecast(history, options)).numbers("forecast");
    expectClose(next.subarray(0, 7), WEEK, { relative: 0.2 });
    expect(next.every(Number.isFinite)).toBe(true);
  });

  test("uses what is known ahead", async () => {
    const random = seeded(3);
    const history = shops({ noise: 0.02 }).map((row) => {
      const offer = random() < 0.2 ? "half price" : "none";
      return { ...row, offer, isOpen: random() < 0.9, sold: row.sold * (offer === "none" ? 1 : 2) };
    });
    const future = { date: [day(140), day(141)], offer: ["half price", "none"], isOpen: [true, true] };
    const next = await forecast(history, { ...ROLES, horizon: 2, future, budget: 12 });
    expectClose(next.numbers("forecast"), [20, 12, 1000, 600], { relative: 0.2 });
  });

  test("stops at an abort", async () => {
    const controller = new AbortController();
    const call = forecast(shops(), {
      ...ROLES,
      horizon: 7,
      signal: controller.signal,
      onProgress: () => controller.abort("enough"),
    });
    await expect(call).rejects.toBe("enough");
  });
});

describe("for a table", () => {
  const random = seeded(5);
  const rows = Array.from({ length: 300 }, (_, id) => {
    const [a, b, other, city] = [random() - 0.5, random() - 0.5, random(), ["Oslo", "Lima"][id % 2]];
    return { id, a, b, other, city, y: 20 * a * b + (city === "Oslo" ? 1 : 0) + 0.1 * random() };
  });

  test("finds a product and a category, and drops the id", async () => {
    const { pipeline, spec, model, beatsBaseline } = await suggestPipeline(rows, { target: "y" });
    expect(JSON.stringify(spec)).toContain("a * b");
    expect([model, beatsBaseline, spec.options.drop]).toEqual(["ridge", true, ["id"]]);
    // The noise has a deviation of 0.1 / sqrt(12).
    expect(crossValidate(pipeline, rows, { seed: 9 }).rmse).toBeLessThan(0.04);
  });

  test("serves classes", async () => {
    const classes = rows.map(({ a, b }) => ({ a, b, side: a * b > 0 ? "same" : "apart" }));
    const { task, score } = await suggestPipeline(classes, { target: "side", model: "ridge" });
    expect(task).toBe("classification");
    expect(score.accuracy).toBeGreaterThan(0.9);
  });

  test("does not shuffle rows that have a time", async () => {
    expect(await rejection(suggestPipeline(shops(), ROLES), "INVALID_OPTION")).toContain("horizon");
  });
});
