import { FillGaps, TabularSynthesizer, TripleExponentialMovingFeature } from "nopeek";
import { expect, test } from "vitest";
import { only } from "../support/helpers.js";

test("a triple exponential average waits for each of its three stages", () => {
  const average = new TripleExponentialMovingFeature({ span: 3, minPeriods: 4 });
  const values = only(average.fit(Array.from({ length: 12 }, (_, row) => row)));
  // The stages start on the rows 4, 7 and 10.
  expect([values.findIndex(Number.isFinite) + 1, average.warmUpPeriod]).toEqual([10, 10]);
});

test("a learner takes exactly the rows that it needs, and refuses one fewer", () => {
  expect(() => new TabularSynthesizer().fit({ x: [1, 2] })).not.toThrow();
  expect(() => new TabularSynthesizer().fit({ x: [1] })).toThrow("at least 2 training rows");
});

test("a gap between two batches is filled from the last row of the first", () => {
  const daily = new FillGaps({ time: "day", every: "1d", fill: { price: "previous" } });
  daily.fit({ day: ["2024-01-01", "2024-01-02"], price: [2, 3] });
  expect([...daily.transform({ day: ["2024-01-04"], price: [5] }).column("price")]).toEqual([3, 5]);
});
