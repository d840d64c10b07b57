import fc from "fast-check";
import {
  CategoricalEncoding,
  ExponentialMovingFeature,
  Lags,
  loadFeature,
  NopeekError,
  PCA,
  Pipeline,
  Rolling,
  WeightedWindowFeature,
} from "nopeek";
import { expect, test } from "vitest";
import { failure, only, reload } from "../support/helpers.js";

test("keeps NaN and -0", () => {
  const lag = new Lags({ lags: [3] });
  lag.fit([-0, NaN, 0]);
  expect(only(reload(lag).transform([1, 1, 1]))).toEqual([-0, NaN, 0]);
});

test("keeps infinities", () => {
  const sum = new Rolling({ window: 2, functions: ["sum"] });
  sum.fit({ up: [1e308, 1.5e308], down: [-1e308, -1.5e308] });
  expect(Object.values(reload(sum).latest())).toEqual([Infinity, -Infinity]);
});

test("loads as the same class, fitted or not", () => {
  const loaded = reload(new Pipeline({ steps: [new Lags({ lags: [1] })] }));
  expect(loaded).toBeInstanceOf(Pipeline);
  failure(() => loaded.transform([1]), "NOT_FITTED");
  expect(reload(new Lags())).toBeInstanceOf(Lags);
});

test("holds a window as its last values in order, once for all statistics", () => {
  const rolling = new Rolling({ window: 3, functions: ["mean", "median", "max"] });
  rolling.fit([5, 4, 3, 2, 1]);
  expect(rolling.toJSON().state.carried[0].states).toEqual([
    { window: { values: [3, 2, 1], rowsSincePivot: 2 } },
  ]);
});

test("asks for the user's functions by name, and tells apart two of one name", () => {
  const oldest = { operation: (values) => values[0] }.operation;
  const newest = { operation: (values) => values.at(-1) }.operation;
  const step = (operation, name) =>
    new WeightedWindowFeature({ columns: "x", shape: "equal", operation, name });
  const pipeline = new Pipeline({ steps: [step(oldest, "a"), step(newest, "b")] });
  pipeline.fit({ x: [1, 2] });
  expect(failure(() => reload(pipeline, { functions: [oldest] }), "INVALID_STATE").message).toMatch(
    /"operation_2"/,
  );
  const loaded = reload(pipeline, { functions: { operation: oldest, operation_2: newest } });
  expect(loaded.update({ x: 3 })).toEqual({ x: 3, x__a: 1, x__b: 3 });
});

test("refuses what is not a saved feature, or is newer, and finds no function by itself", () => {
  const saved = new Lags().toJSON();
  expect(failure(() => loadFeature(JSON.stringify(saved)), "INVALID_STATE").message).toMatch(/JSON.parse/);
  expect(failure(() => loadFeature({ ...saved, format: 2 }), "INVALID_STATE").message).toMatch(/Upgrade/);
  const abyss = JSON.parse("[".repeat(5000) + "]".repeat(5000));
  failure(() => loadFeature({ ...saved, state: abyss }), "INVALID_STATE");
  failure(() => loadFeature({ ...saved, type: "constructor" }), "UNKNOWN_TYPE");
  failure(() => loadFeature({ ...saved, options: { lags: { $function: "constructor" } } }), "INVALID_STATE");
});

function pathsOf(json, path = []) {
  const children = json !== null && typeof json === "object" ? Object.keys(json) : [];
  return [path, ...children.flatMap((key) => pathsOf(json[key], [...path, key]))];
}

test("refuses a state in which any one part has the wrong kind", () => {
  const steps = [
    new Rolling({ columns: "x", window: "3ms", functions: ["median"] }),
    new ExponentialMovingFeature({ columns: "x", span: 3 }),
    new CategoricalEncoding({ columns: "id" }),
    new PCA({ columns: ["x", "x__ema_3"] }),
  ];
  const pipeline = new Pipeline({
    time: "t",
    groupBy: "id",
    target: "y",
    learnPerGroup: true,
    steps,
    select: "*",
  });
  pipeline.fit({ id: ["a", "a", "a"], t: [1, 2, 3], x: [1, 5, 2], y: [1, 2, 3] });
  const text = JSON.stringify(pipeline);
  const paths = pathsOf(JSON.parse(text).state, ["state"]);
  const refuses = fc.property(
    fc.constantFrom(...paths),
    fc.constantFrom(true, { stray: 1 }, [[false]]),
    (path, junk) => {
      const damaged = JSON.parse(text);
      path.slice(0, -1).reduce((part, key) => part[key], damaged)[path.at(-1)] = junk;
      expect(() => loadFeature(damaged)).toThrow(NopeekError);
    },
  );
  fc.assert(refuses, { seed: 1, numRuns: 600 });
});
