import { extractFeatures, seriesToRows } from "nopeek";
import { describe, expect, test } from "vitest";
import { failure } from "../support/helpers.js";

const long = {
  id: [7, 3, 7, 3, 7],
  t: [2, 1, 0, 0, 1],
  x: [12, 21, 10, 20, 11],
  label: ["up", null, "up", "down", "up"],
  age: [40, 50, 40, 50, 40],
};
const byId = { id: "id", time: "t", keep: ["label", "age"] };
const calculators = { mean: null };

describe("seriesToRows", () => {
  test("writes each series in time order, and pads the shorter with NaN", () => {
    expect(seriesToRows(long, byId).toRows()).toEqual([
      { id: 7, label: "up", age: 40, x__t0: 10, x__t1: 11, x__t2: 12 },
      { id: 3, label: "down", age: 50, x__t0: 20, x__t1: 21, x__t2: NaN },
    ]);
  });

  test("length fixes the columns", () => {
    const names = (length) => seriesToRows(long, { id: "id", columns: "x", length }).names;
    expect(names(1)).toEqual(["id", "x__t0"]);
    expect(names(4)).toEqual(["id", "x__t0", "x__t1", "x__t2", "x__t3"]);
  });

  test("a missing value keeps its place, or is dropped from every column, or is an error", () => {
    const gappy = { x: [1, null, 3], y: [4, 5, 6] };
    expect(seriesToRows(gappy).toMatrix()).toEqual([[1, NaN, 3, 4, 5, 6]]);
    expect(seriesToRows(gappy, { missing: "drop" }).toMatrix()).toEqual([[1, 3, 4, 6]]);
    expect(failure(() => seriesToRows(gappy, { missing: "error" }), "INVALID_DATA").row).toBe(1);
  });

  test("no rows give no rows", () => {
    expect(seriesToRows([], byId).length).toBe(0);
  });
});

describe("keep", () => {
  test("copies text and numbers through an extraction, and does not read them", () => {
    expect(extractFeatures(long, { ...byId, keep: ["lab*", "age", "id"], calculators }).toRows()).toEqual([
      { id: 7, label: "up", age: 40, x__mean: 11 },
      { id: 3, label: "down", age: 50, x__mean: 20.5 },
    ]);
  });

  test("takes each time window's own value", () => {
    const data = { t: [0, 500, 1000, 1500], x: [1, 3, 5, 7], state: ["on", "on", "off", "off"] };
    const windows = extractFeatures(data, { time: "t", every: "1s", keep: "state", calculators });
    expect(windows.column("state")).toEqual(["on", "off"]);
  });

  test.each([seriesToRows, extractFeatures])("two values in one series are an error", (call) => {
    const error = failure(() => call({ ...long, age: [41, 50, 40, 50, 40] }, byId), "INVALID_DATA");
    expect(error).toMatchObject({ column: "age", row: 0 });
    expect(error.message).toMatch(/id 7 have 40 and 41/);
    expect(failure(() => call(long, { ...byId, keep: "lable" }), "MISSING_COLUMN").column).toBe("lable");
  });
});

describe("an array of series", () => {
  test("gives one row for each, in order", () => {
    const list = [[1, 3], Float64Array.of(5), []];
    expect(seriesToRows(list).toMatrix()).toEqual([
      [1, 3],
      [5, NaN],
      [NaN, NaN],
    ]);
    const features = extractFeatures(list, { calculators, missing: "drop" });
    expect(features.toRows()).toEqual([{ value__mean: 2 }, { value__mean: 5 }, { value__mean: NaN }]);
  });

  test("may have channels", () => {
    const features = extractFeatures(
      [
        [
          [1, 3],
          [10, 30],
        ],
      ],
      { calculators },
    );
    expect(features.toRows()).toEqual([{ value_1__mean: 2, value_2__mean: 20 }]);
  });

  test("may be records, with their ids, labels and times", () => {
    const records = [
      { id: 7, label: "up", age: 40, t: [2, 0, 1], x: [12, 10, 11] },
      { id: 3, label: "down", age: 50, t: [0, 1], x: [20, 21] },
    ];
    expect(seriesToRows(records, byId).toRows()).toEqual(seriesToRows(long, byId).toRows());
    expect(extractFeatures(records, { id: "id", columns: "x", calculators }).toMatrix()).toEqual([
      [7, 11],
      [3, 20.5],
    ]);
  });

  test("a long table's column of arrays is skipped", () => {
    const rows = [
      { x: 1, tags: [5] },
      { x: 3, tags: [6] },
    ];
    expect(extractFeatures(rows, { calculators }).toRows()).toEqual([{ x__mean: 2 }]);
  });

  test.each([
    [
      [
        [1, 2],
        [3, NaN],
      ],
      /missing/,
    ],
    [
      [
        [1, 2],
        [3, "x"],
      ],
      /not a number/,
      "NOT_A_NUMBER",
    ],
    [[[1, 2], 3], /expected the values of a series/],
    [
      [
        [[1], [2]],
        [[1], [2, 3]],
      ],
      /one length/,
    ],
    [[[[1], [2]], [[1]]], /2 channels/],
  ])("an error names the series: %j", (list, message, code = "INVALID_DATA") => {
    expect(failure(() => extractFeatures(list), code)).toMatchObject({
      row: 1,
      message: expect.stringMatching(message),
    });
  });
});
