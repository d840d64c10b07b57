import { AsOfJoin, CrossSectional, Frame, Lags, Pipeline } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, failure, only, reload } from "../support/helpers.js";

describe("AsOfJoin", () => {
  const table = { t: [20, 10, 20], x: [2, 1, 3] };
  const join = (options) => new AsOfJoin({ table, time: "t", ...options });

  test("takes the latest row known by then, and the last of a tie", () => {
    expect(only(join().fit({ t: [9, 10, 19, 20] }))).toEqual([NaN, 1, 1, 3]);
  });

  test("waits for the delay, and drops a row that was published too long ago", () => {
    expect(only(join({ delay: "5ms", maxAge: "2ms" }).fit({ t: [14, 15, 17, 18, 25] }))).toEqual([
      NaN,
      1,
      1,
      NaN,
      3,
    ]);
  });

  test("joins by group where the table has the group, and text too", () => {
    const rated = Frame.from({
      published: [new Date(1), new Date(2)],
      id: ["a", "b"],
      rating: ["buy", "sell"],
    });
    const feature = join({ table: rated, tableTime: "published", groupBy: "id", name: "r" });
    expect(columnsOf(feature.fit({ t: [5, 5, 5], id: ["b", "c", "a"] }))).toEqual({
      rating__r: ["sell", null, "buy"],
    });
    expect(reload(feature).update({ t: 6, id: "c" })).toEqual({ rating__r: null });
    expect(only(join({ groupBy: "id" }).fit({ t: [10, 10], id: ["a", "b"] }))).toEqual([1, 1]);
  });

  test("takes appended rows by name in a pipeline, and keeps them across a save and a reset", () => {
    const steps = [join({ name: "a" }), join({ name: "b" }), new Lags({ columns: "x__b", lags: [1] })];
    const pipeline = new Pipeline({ time: "t", steps });
    pipeline.fit({ t: [21] });
    failure(() => pipeline.append({ t: [22], x: [9] }), "INVALID_CALL");
    pipeline.append(
      [
        { t: 30, x: 8 },
        { t: 22, x: 9 },
      ],
      "b",
    );
    const loaded = reload(pipeline);
    expect(Object.values(loaded.update({ t: 23 }))).toEqual([23, 3, 9, 3]);
    loaded.reset();
    expect(loaded.update({ t: 30 }).x__b).toBe(8);
  });

  test("refuses bad rows of the table whole", () => {
    const feature = join();
    feature.fit({ t: [21] });
    const before = feature.toJSON();
    expect(failure(() => feature.append({ t: [22, 23], x: [1, "?"] }), "NOT_A_NUMBER").message).toMatch(
      /row 1 of the joined table/,
    );
    failure(() => feature.append({ x: [1] }), "MISSING_COLUMN");
    expect(feature.toJSON()).toEqual(before);
    expect(feature.update({ t: 30 })).toEqual({ x__asof: 3 });
  });

  test("does not join the target unless it is named", () => {
    expect(join({ table: { ...table, y: [1, 1, 1] }, target: "y" }).fit({ t: [1] }).names).toEqual([
      "x__asof",
    ]);
  });
});

describe("CrossSectional", () => {
  const cross = (options) => new CrossSectional({ time: "t", columns: "x", name: "f", ...options });

  test("compares the non-missing values of each time, wherever their rows stand", () => {
    const functions = ["rank", "percentile", "zscore", "demean"];
    const frame = cross({ functions }).fit({ t: [1, 2, 1, 1, 1, 1], x: [1, 7, 5, NaN, 5, 1] });
    expect(columnsOf(frame)).toEqual({
      x__f__rank: [1.5, 1, 3.5, NaN, 3.5, 1.5],
      x__f__percentile: [0.375, 1, 0.875, NaN, 0.875, 0.375],
      x__f__zscore: [-1, 0, 1, NaN, 1, -1],
      x__f__demean: [-2, 0, 2, NaN, 2, -2],
    });
  });

  test("compares each class of `within` apart", () => {
    const data = { t: [1, 1, 1, 1], sector: ["p", "q", "p", null], x: [1, 50, 3, 9] };
    expect(only(cross({ within: "sector", functions: ["demean"] }).fit(data))).toEqual([-1, 0, 1, NaN]);
  });

  test("refuses a late row, even of a new group and after a save, until it is reset", () => {
    const feature = cross({ groupBy: "id", functions: ["rank"] });
    feature.fit({ t: [1, 1], id: ["a", "b"], x: [1, 2] });
    const loaded = reload(feature);
    expect(failure(() => loaded.update({ t: 1, id: "c", x: 3 }), "TIME_ORDER").message).toMatch(/one batch/);
    expect(loaded.toJSON()).toEqual(feature.toJSON());
    loaded.reset();
    expect(loaded.update({ t: 1, id: "c", x: 3 })).toEqual({ x__f__rank: 1 });
  });
});
