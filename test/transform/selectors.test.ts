import {
  checkFeature,
  Difference,
  DropConstant,
  DropCorrelated,
  DropSparse,
  Lags,
  OneHotEncoder,
  Pipeline,
  Rolling,
  StandardScaler,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, failure, randomWalk, reload } from "../support/helpers.js";
import { correlation, noise, range } from "./series.js";

describe("DropConstant", () => {
  test("compares exactly, and drops a column without values", () => {
    expect(
      new DropConstant().fit({ tiny: [1e-30, 2e-30], zero: [0, -0], empty: [NaN, Infinity] }).names,
    ).toEqual(["tiny"]);
  });

  test("a threshold drops the nearly constant too", () => {
    expect(new DropConstant({ threshold: 0.75 }).fit({ a: [0, 1, 0, 0], b: [0, 1, 0, 2] }).names).toEqual([
      "b",
    ]);
  });
});

describe("DropSparse", () => {
  test("keeps a column that is exactly at the threshold", () => {
    expect(new DropSparse().fit({ half: [1, null, 3, NaN], more: [1, Infinity, NaN, NaN] }).names).toEqual([
      "half",
    ]);
  });

  test("skips the warm-up of each group, in time order", () => {
    const table = {
      id: ["A", "A", "B", "B"],
      when: [2, 1, 4, 3],
      x: [1, NaN, 2, NaN],
      y: [NaN, 1, NaN, 2],
      none: [NaN, NaN, NaN, NaN],
    };
    const selector = new DropSparse({ threshold: 0, skipWarmUp: true, groupBy: "id", time: "when" });
    expect(selector.fit(table).names).toEqual(["id", "when", "x"]);
  });
});

describe("DropCorrelated", () => {
  const [a, other] = [noise(200, 1, 1), noise(200, 1, 2)];
  const mix = (share) => a.map((value, row) => (1 - share) * value + share * other[row]);

  test("the threshold applies to Pearson's correlation, at any scale and offset", () => {
    const size = correlation(a, mix(0.4));
    const table = { a: a.map((value) => value * 1e-12), b: mix(0.4).map((value) => 1e8 - value) };
    expect(new DropCorrelated({ threshold: size - 1e-6 }).fit(table).names).toEqual(["a"]);
    expect(new DropCorrelated({ threshold: size + 1e-6 }).fit(table).names).toEqual(["a", "b"]);
  });

  test("a dropped column does not drop others", () => {
    expect(new DropCorrelated({ threshold: 0.6 }).fit({ a, between: mix(0.5), other }).names).toEqual([
      "a",
      "other",
    ]);
  });

  test("a threshold of 1 drops a rescaled copy, on the rows past its warm-up", () => {
    const copy = a.map((value, row) => (row < 50 ? NaN : 0.3 * value + 7));
    expect(new DropCorrelated({ threshold: 1 }).fit({ a, copy, near: mix(0.01) }).names).toEqual([
      "a",
      "near",
    ]);
  });

  test("flat columns, and columns that share too few rows, are kept", () => {
    const table = {
      a: [1, 2, 3, NaN],
      b: [NaN, 1, 2, 5],
      flat: [0.1, 0.1, 0.1, 0.1],
      same: [0.1, 0.1, 0.1, 0.1],
    };
    expect(new DropCorrelated().fit(table).names).toEqual(Object.keys(table));
  });
});

describe("a selector on its own", () => {
  const table = { city: ["Oslo", "Oslo"], x: [1, 2], flat: [7, 7], label: [0, 0] };
  const fitted = () => {
    const selector = new DropConstant({ target: "label" });
    selector.fit(table);
    return reload(selector);
  };

  test("passes on text and the target, and keeps to its first choice", () => {
    const later = { city: ["Lima", "Oslo"], x: [5, 5], label: [1, 1] };
    expect(columnsOf(fitted().transform({ ...later, flat: [1, 2] }))).toEqual(later);
    expect(fitted().outputNames).toEqual(["x"]);
  });

  test("a row loses the same columns, and need not have them", () => {
    expect(fitted().update({ city: "Lima", x: 3, flat: 9 })).toEqual({ city: "Lima", x: 3 });
    expect(fitted().preview({ city: "Lima", x: 3 })).toEqual({ city: "Lima", x: 3 });
    expect(failure(() => fitted().update({ flat: 9 }), "MISSING_COLUMN").column).toBe("x");
    expect(failure(() => fitted().transform({ flat: [9] }), "MISSING_COLUMN").column).toBe("x");
  });

  test("looks only at `columns`", () => {
    expect(new DropConstant({ columns: ["f*"] }).fit(table).names).toEqual(["city", "x", "label"]);
  });

  test("keeps the number of rows when it drops every column", () => {
    const selector = new DropConstant();
    expect(selector.fit({ flat: [7, 7] })).toMatchObject({ length: 2, names: [] });
    expect(selector.update({ flat: 1 })).toEqual({});
  });

  test("needs a fit, and rows in it", () => {
    failure(() => new DropConstant().update({ x: 1 }), "NOT_FITTED");
    failure(() => new DropConstant().fit({ x: [] }), "CANNOT_LEARN");
  });
});

describe("selectors in a pipeline", () => {
  const table = {
    id: range(120, (row) => "AB"[row % 2]),
    city: range(120, (row) => "ppq"[row % 3]),
    x: randomWalk(120),
    flat: range(120, () => 1),
  };
  const create = () =>
    new Pipeline({
      groupBy: "id",
      steps: [
        new Lags({ columns: ["x"], lags: [25] }),
        new Difference({ columns: ["x", "flat"] }),
        new Rolling({ columns: ["x__diff_1"], window: 5, functions: ["mean", "sum"], name: "r" }),
        new OneHotEncoder({ columns: ["city"] }),
        new Pipeline({ steps: [new DropSparse({ threshold: 0.3 }), new DropConstant()] }),
        new DropCorrelated({ threshold: 0.99 }),
        new StandardScaler({ columns: ["*__r__*"] }),
      ],
    });
  const written = ["x__diff_1", "x__diff_1__r__mean", "city__onehot__is_p", "x__diff_1__r__mean__z"];

  test("drop inputs and earlier outputs, which later patterns no longer match", () => {
    const pipeline = create();
    expect(pipeline.fit(table).names).toEqual(["id", "city", "x", ...written]);
    expect(pipeline.outputNames).toEqual(written);
  });

  test("rows, batches and `latest` have the same columns", () => {
    const pipeline = create();
    pipeline.fit(table);
    const row = { id: "A", city: "q", x: 101, flat: 2 };
    const [expected] = pipeline.preview([row]).toRows();
    expect(Object.entries(reload(pipeline).update(row))).toEqual(Object.entries(expected));
    expect(Object.keys(pipeline.latest("A"))).toEqual(written);
  });

  test("the warm-up is that of the columns that are left", () => {
    const pipeline = create();
    pipeline.fit(table);
    expect(pipeline.warmUpPeriod).toBe(6);
  });

  test("obey the laws", () => {
    expect(() => checkFeature(create(), table)).not.toThrow();
  });

  test("a step that names a dropped column is told that it is missing", () => {
    const pipeline = new Pipeline({ steps: [new DropConstant(), new Lags({ columns: ["flat"] })] });
    expect(failure(() => pipeline.fit(table), "MISSING_COLUMN").column).toBe("flat");
  });

  test("an input that only a selector read, and dropped, is not needed later", () => {
    const pipeline = new Pipeline({ steps: [new DropConstant(), new StandardScaler()] });
    pipeline.fit({ x: [0, 2], flat: [1, 1] });
    expect(pipeline.inputs.map(({ name }) => name)).toEqual(["x"]);
    expect(pipeline.update({ x: 3 })).toEqual({ x: 3, x__z: 2 });
    expect(pipeline.transform([{ x: 3 }]).toRows()).toEqual([{ x: 3, x__z: 2 }]);
  });
});
