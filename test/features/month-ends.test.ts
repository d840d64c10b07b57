import { expect, test } from "vitest";
import { type Feature, FillGaps, Formula, FourierTerms, Lags, loadFeature, Rolling } from "../../index.js";

test.each([
  [["01-30", "04-30"], "05-30"],
  [["01-30", "02-29", "04-30"], "05-30"],
  [["03-31", "04-30"], "05-31"],
  [["01-30", "03-31", "04-30"], "05-31"],
  [["04-30"], "05-31"],
])("FillGaps after %j inserts %s, also from a saved state", (days, inserted) => {
  const step = new FillGaps({ time: "t", every: "1mo" });
  step.fit({ t: days.map((day) => `2024-${day}`) });
  const loaded = loadFeature(JSON.parse(JSON.stringify(step)));
  expect(loaded.transform({ t: ["2024-06-30"] }).column("t")).toEqual([`2024-${inserted}`, "2024-06-30"]);
});

test("a duration in months gets a warning where it misses a month end", () => {
  const warns = (step: Feature, day = 0): boolean => {
    const t = Array.from({ length: 20 }, (_, month) => Date.UTC(2021, month + 1, day));
    step.fit({ t, x: t });
    return step.warnings.some(({ code }) => code === "UNEVEN_ROWS");
  };
  const shared = { time: "t", onWarning: "ignore" } as const;
  expect(warns(new Lags({ ...shared, lags: ["1mo"] }))).toBe(true);
  expect(warns(new Rolling({ ...shared, window: "1q" }))).toBe(true);
  expect(warns(new Formula({ ...shared, formulas: { m: 'mean(x, "3mo")' } }))).toBe(true);
  expect(warns(new Lags({ ...shared, lags: ["1mo"] }), 1)).toBe(false);
  expect(warns(new Lags({ ...shared, lags: [1, "1y"] }))).toBe(false);
  expect(warns(new FourierTerms({ ...shared, period: "6mo" }))).toBe(false);
});
