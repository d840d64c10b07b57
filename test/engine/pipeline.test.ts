import {
  CategoricalEncoding,
  checkFeature,
  createFeature,
  Lags,
  MultiplyDivide,
  PCA,
  Pipeline,
  Rolling,
  RollingExtractor,
  StandardScaler,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, failure, only, reload } from "../support/helpers.js";

const lag = (columns, name, options) => new Lags({ columns, name, lags: [1], ...options });

test("returns the input's columns, then every step's, each step reading those before", () => {
  const pipeline = new Pipeline({
    steps: [lag("x", "a"), { type: "Lags", options: { columns: "*_1", name: "b", lags: [1] } }],
  });
  expect(columnsOf(pipeline.fit({ note: ["p", "q", null], x: [1, 2, 3] }))).toEqual({
    note: ["p", "q", null],
    x: [1, 2, 3],
    x__a__lag_1: [NaN, 1, 2],
    x__a__lag_1__b__lag_1: [NaN, NaN, 1],
  });
  const row = { note: undefined, x: null };
  const expected = { note: null, x: NaN, x__a__lag_1: 3, x__a__lag_1__b__lag_1: 2 };
  expect(pipeline.preview([row]).toRows()).toEqual([expected]);
  expect(pipeline.update(row)).toEqual(expected);
  expect(pipeline.transform([]).names).toEqual(Object.keys(expected));
});

test("hands its time and groups to its steps, unless they have their own", () => {
  const steps = [lag("x", "own"), lag("x", "all", { groupBy: [], allowEqualTimes: true })];
  const pipeline = new Pipeline({ time: "t", groupBy: "id", steps, select: "x__*" });
  const frame = pipeline.fit({ id: ["a", "b", "a"], t: [2, 1, 1], x: [1, 2, 3] });
  expect(columnsOf(frame)).toEqual({ x__own__lag_1: [3, NaN, NaN], x__all__lag_1: [3, NaN, 2] });
  const before = pipeline.toJSON();
  failure(() => pipeline.update({ id: "c", t: 0, x: 4 }), "TIME_ORDER");
  expect(pipeline.toJSON()).toEqual(before);
  pipeline.reset("a");
  expect(pipeline.update({ id: "a", t: 3, x: 5 })).toEqual({ x__own__lag_1: NaN, x__all__lag_1: 1 });
});

test("keeps a target that only one step names from the others' defaults", () => {
  const pipeline = new Pipeline({ steps: [new StandardScaler(), new CategoricalEncoding({ target: "y" })] });
  pipeline.fit({ city: ["a", "a"], x: [1, 2], y: [1, 2] });
  expect(pipeline.outputNames).toEqual(["x__z", "city__encoded"]);
});

describe("select and drop", () => {
  const data = { x: [1, 2], y: [0, 1], extra: [5, 6] };
  const fitted = (options) => {
    const pipeline = new Pipeline({ target: "y", steps: [lag("x", "a"), lag("x", "b")], ...options });
    return [pipeline.fit(data).names, reload(pipeline)];
  };

  test("choose and order what is returned", () => {
    expect(fitted({ select: ["*__b__*", "x"] })[0]).toEqual(["x__b__lag_1", "x"]);
    expect(fitted({ drop: ["extra", "*__a__*"] })[0]).toEqual(["x", "y", "x__b__lag_1"]);
    expect(fitted({ select: "x*", drop: "x" })[1].outputNames).toEqual(["x__a__lag_1", "x__b__lag_1"]);
  });

  test("let later rows lack the target, but no other selected column", () => {
    const [, pipeline] = fitted({ select: ["y", "extra", "x__a__lag_1"] });
    expect(failure(() => pipeline.update({ x: 9 }), "MISSING_COLUMN").column).toBe("extra");
    expect(pipeline.update({ x: 3, extra: 7 })).toEqual({ extra: 7, x__a__lag_1: 2 });
  });

  test("refuse an entry that matches nothing", () => {
    failure(() => fitted({ drop: "exrta" }), "MISSING_COLUMN");
    failure(() => fitted({ select: "*__c" }), "MISSING_COLUMN");
  });

  test("of a nested pipeline hide its own columns from the outer one", () => {
    const inner = (name) =>
      new Pipeline({ steps: [lag("x", "tmp"), lag("x__tmp__lag_1", name)], select: `*__${name}__*` });
    const pipeline = new Pipeline({ steps: [inner("p"), inner("q")] });
    expect(pipeline.fit({ x: [1, 2] }).names).toEqual([
      "x",
      "x__tmp__lag_1__p__lag_1",
      "x__tmp__lag_1__q__lag_1",
    ]);
    expect(Object.values(reload(pipeline).update({ x: 3 }))).toEqual([3, 1, 1]);
  });
});

test("with one input and one output takes a bare number", () => {
  const pipeline = new Pipeline({ steps: [lag("x", "a"), lag("x__a__lag_1", "b")], select: "*__b__*" });
  expect([1, 2, 3].map((value) => pipeline.update(value))).toEqual([NaN, NaN, 1]);
});

test("refuses two columns of one name, at the fit and later", () => {
  const twice = new Pipeline({ steps: [lag("x", "a"), lag("x", "a")] });
  expect(failure(() => twice.fit({ x: [1] }), "NAME_COLLISION")).toMatchObject({
    step: "step 2 (Lags)",
    column: "x__a__lag_1",
  });
  const once = new Pipeline({ steps: [lag("x", "a")] });
  const output = once.fit({ x: [1] });
  failure(() => once.transform(output), "NAME_COLLISION");
  failure(() => once.update(output.toRows()[0]), "NAME_COLLISION");
});

test("rolls back every step when a late one throws, and names that step", () => {
  const picky = (values) => {
    if (values.at(-1) < 0) throw new RangeError("negative");
    return values[0];
  };
  const inner = new Pipeline({ steps: [new Rolling({ columns: "x", window: 1, functions: [picky] })] });
  const pipeline = new Pipeline({ groupBy: "id", steps: [lag("x", "a"), inner] });
  pipeline.fit({ id: ["a"], x: [1] });
  const before = JSON.stringify(pipeline);
  const error = failure(() => pipeline.transform({ id: ["a", "b"], x: [2, -1] }), "USER_CODE");
  expect([error.step, error.cause]).toEqual(["step 2.1 (Rolling)", new RangeError("negative")]);
  failure(() => pipeline.update({ id: "a", x: -1 }), "USER_CODE");
  expect(JSON.stringify(pipeline)).toBe(before);
});

test("names the step whose options are wrong", () => {
  const steps = [
    lag("x"),
    { type: "Pipeline", options: { steps: [{ type: "Rolling", options: { windw: 3 } }] } },
  ];
  expect(failure(() => createFeature({ type: "Pipeline", options: { steps } }), "INVALID_OPTION").step).toBe(
    "step 2.1 (Rolling)",
  );
  failure(() => new Pipeline({ steps: [] }), "INVALID_OPTION");
  failure(() => new Pipeline({ steps: [Lags] }), "INVALID_OPTION");
});

test("leaves the features that it was given alone, and shows what its own steps learned", () => {
  const scaler = new StandardScaler();
  const [first, second] = [new Pipeline({ steps: [scaler] }), new Pipeline({ steps: [scaler] })];
  first.fit([0, 2]);
  second.fit([0, 20]);
  expect(only(first.transform([3]).select("value__z"))).toEqual([2]);
  expect(second.steps[0].learned).toEqual([{ columns: ["value"], values: { mean: 10, std: 10 } }]);
  failure(() => scaler.transform([1]), "NOT_FITTED");
});

test("adds up warm-ups along chains only, and describes itself", () => {
  const steps = [
    new Rolling({ columns: "x", window: 5, functions: ["max"] }),
    lag("x", "a"),
    new Pipeline({ steps: [lag("*__max", "b")] }),
  ];
  const pipeline = new Pipeline({ time: "t", steps });
  expect(pipeline.warmUpPeriod).toBe(6);
  pipeline.fit({ t: [1], x: [1] });
  expect(pipeline.describe()).toBe(`Pipeline (time: t)
1. Rolling (window: 5, functions: [max], quantile: 0.5)
   reads    x
   writes   x__rolling_5__max
   warm-up  5 rows
2. Lags (lags: [1], name: a)
   reads    x
   writes   x__a__lag_1
   warm-up  2 rows
3. Pipeline
   3.1. Lags (lags: [1], name: b)
      reads    x__rolling_5__max
      writes   x__rolling_5__max__b__lag_1
      warm-up  6 rows
Total warm-up: 6 rows. Fitted; 1 row seen.`);
});

test.each([{ labelDelay: 1 }, { time: "when", groupBy: "store", learnPerGroup: true }])(
  "of four stages obeys the laws, with %j",
  (options) => {
    const steps = [
      new Rolling({ columns: ["a", "b"], window: 4, minPeriods: 2, name: "r" }),
      new CategoricalEncoding({ columns: "city" }),
      new Pipeline({
        steps: [new MultiplyDivide({ columns: "*__mean" }), new StandardScaler({ columns: "muldiv__*" })],
        select: "*__z",
      }),
      new PCA({ columns: ["*__z", "city__encoded"], components: 2 }),
      new RollingExtractor({ columns: "pca__1", window: 3 }),
    ];
    expect(() => checkFeature(new Pipeline({ target: "y", steps, ...options }))).not.toThrow();
  },
);
