import { checkFeature, Expanding, Rolling } from "nopeek";
import { expect, test } from "vitest";
import { expectClose, only, randomWalk } from "../support/helpers.js";
import { outputsOf, range } from "./series.js";

const RUNNING = ["mean", "sum", "min", "max", "var", "std", "skew", "kurt", "count"];
const spread = (values) => values.at(-1) - values[0];

test.each([0, 1, 6])("with minPeriods %i it is Rolling over a window longer than the data", (minPeriods) => {
  const series = randomWalk(2600).map((value, row) => (row < 2 || row % 17 === 0 ? NaN : Math.round(value)));
  const options = {
    functions: [...RUNNING, "median", "quantile", "rank", spread],
    quantile: 0.9,
    minPeriods,
  };
  const expected = outputsOf(new Rolling({ window: 3000, ...options }).fit(series));
  const outputs = outputsOf(new Expanding(options).fit(series));
  expect(Object.keys(outputs)).toEqual(Object.keys(expected));
  for (const name of Object.keys(expected)) expectClose(outputs[name], expected[name], { absolute: 1e-9 });
});

test("a large offset does not change the skew", () => {
  const skews = only(new Expanding({ functions: ["skew"] }).fit([1e9 + 1, 1e9 + 2, 1e9 + 6]));
  expectClose(skews, [NaN, NaN, 1.457863], { absolute: 1e-6 });
});

test("a flat series has its exact mean, no spread and no shape", () => {
  const outputs = new Expanding({ functions: ["mean", "std", "skew", "kurt"] }).fit(range(50, () => 0.1));
  expect(outputs.slice(1).toMatrix()).toEqual(range(49, () => [0.1, 0, NaN, NaN]));
});

test("the sum and the mean keep what a huge value hid for a while", () => {
  expect(new Expanding({ functions: ["sum", "mean"] }).fit([1e17, 1, 2, -1e17]).toMatrix().at(-1)).toEqual([
    3, 0.75,
  ]);
});

test("history piles up only for the functions that need it", () => {
  const savedNumbers = (functions, rows) => {
    const expanding = new Expanding({ functions });
    expanding.fit(randomWalk(rows));
    return JSON.stringify(expanding).split(",").length;
  };
  expect(savedNumbers(RUNNING, 20_000)).toBe(savedNumbers(RUNNING, 200));
  expect(savedNumbers(["median"], 300) - savedNumbers(["median"], 200)).toBe(100);
});

test("a function of the user's obeys the laws", () => {
  expect(() => checkFeature(new Expanding({ functions: ["mean", spread] }))).not.toThrow();
});
