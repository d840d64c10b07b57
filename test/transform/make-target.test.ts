import { DataFrame } from "danfojs-node";
import { listFeatures, makeTarget, Pipeline, SmoothedEncoding, StandardScaler } from "nopeek";
import { expect, test } from "vitest";
import { columnsOf, expectClose, failure } from "../support/helpers.js";

const targetOf = (data, options) => [...makeTarget(data, options).column("target")];

test.each([
  ["value", [10, 10, 0, 5, NaN, NaN, NaN]],
  ["difference", [2, 0, -10, 5, NaN, NaN, NaN]],
  ["return", [0.25, 0, -1, NaN, NaN, NaN, NaN]],
  ["logReturn", [Math.log(1.25), 0, NaN, NaN, NaN, NaN, NaN]],
  ["direction", [1, 0, 0, 1, NaN, NaN, NaN]],
])("the kind %s compares a row with the next", (kind, expected) => {
  expectClose(targetOf([8, 10, 10, 0, 5, Infinity, null], { kind }), expected);
});

test("reads ahead in time order within each group, and returns the input's rows in their order", () => {
  const table = {
    id: ["A", "B", "A", "B", "A", "B"],
    day: ["2024-01-03", "2024-01-01", "2024-01-01", "2024-01-02", "2024-01-02", "2024-01-03"],
    close: [3, 10, 1, 20, 2, 30],
  };
  const labelled = makeTarget(table, {
    column: "close",
    horizon: 2,
    time: "day",
    groupBy: "id",
    name: "later",
  });
  expect(columnsOf(labelled)).toEqual({ ...table, later: [NaN, 30, 3, NaN, NaN, NaN] });
});

test("a duration reads the last row within it, once the data reaches that far", () => {
  const table = { second: [0, 1, 3, 4, 9, 10].map((second) => 1000 * second), x: [0, 1, 3, 4, 9, 10] };
  expect(targetOf(table, { horizon: "3s", time: "second" })).toEqual([3, 4, 4, NaN, NaN, NaN]);
});

test("keeps the index, and shares no array with the input", () => {
  expect(makeTarget(new DataFrame({ x: [1, 2] }, { index: ["p", "q"] })).index).toEqual(["p", "q"]);
  const x = Float64Array.of(1, 2);
  expect(makeTarget({ x }).column("x")).not.toBe(x);
});

test("a horizon beyond the data gives no label, and no rows give none", () => {
  expect(targetOf([1, 2], { horizon: 5 })).toEqual([NaN, NaN]);
  expect(targetOf([], { time: "day", groupBy: "id" })).toEqual([]);
});

test("its column serves as a pipeline's target, which later rows do not need", () => {
  const steps = [new StandardScaler(), new SmoothedEncoding({ columns: ["city"], labelDelay: 1 })];
  const pipeline = new Pipeline({ time: "day", target: "target", steps });
  pipeline.fit(makeTarget({ day: [1, 2, 3], city: ["p", "p", "p"], x: [1, 2, 4] }, { time: "day" }));
  expect(pipeline.outputNames).toEqual(["x__z", "city__smoothed"]);
  expect(pipeline.update({ day: 4, city: "p", x: 1 }).city__smoothed).toBe(3);
});

test("it cannot be a step", () => {
  expect(listFeatures().map(({ type }) => type)).not.toContain("makeTarget");
  failure(() => new Pipeline({ steps: [makeTarget] }), "INVALID_OPTION");
});

test.each([
  ["INVALID_OPTION", { x: [1] }, { horizon: 0 }],
  ["INVALID_OPTION", { x: [1] }, { horizon: "1d" }],
  ["INVALID_OPTION", { x: [1], y: [1] }, {}],
  ["MISSING_COLUMN", { x: [1] }, { column: "close" }],
  ["NOT_A_NUMBER", { x: [1, "two"] }, { column: "x" }],
  ["NAME_COLLISION", { target: [1] }, {}],
  ["TIME_ORDER", { day: [1, 1], x: [1, 2] }, { time: "day" }],
])("throws %s for %j with %j", (code, data, options) => {
  expect(failure(() => makeTarget(data, options), code).step).toBe("makeTarget");
});
