import { inspect } from "node:util";
import * as arrow from "apache-arrow";
import { DataFrame, Series } from "danfojs-node";
import { Frame, Lags, Pipeline } from "nopeek";
import { toDanfo } from "nopeek/danfo";
import { describe, expect, test } from "vitest";
import { columnsOf, failure, only } from "../support/helpers.js";

const lag = (options) => new Lags({ lags: [1], name: "f", ...options });
const sample = () => Frame.from({ id: ["a", null, "c"], x: [1, null, 3], y: [4, 5, 6] });

describe("takes as input", () => {
  test.each([
    ["an object of arrays", { value: [1, 2, 3] }],
    ["an object of typed arrays", { value: Int16Array.of(1, 2, 3) }],
    ["an array of rows", [{ value: 1 }, { value: 2 }, { value: 3 }]],
    ["an array of numbers", [1, 2, 3]],
    ["a typed array", BigInt64Array.of(1n, 2n, 3n)],
    ["a Frame", Frame.from([1, 2, 3])],
    ["a danfo.js Series", new Series([1, 2, 3])],
    ["a danfo.js DataFrame", new DataFrame({ value: [1, 2, 3], note: ["a", "b", "c"] })],
    ["an Arrow Table", arrow.tableFromArrays({ value: Float64Array.of(1, 2, 3) })],
  ])("%s", (_, data) => {
    expect(columnsOf(lag().fit(data))).toEqual({ value__f__lag_1: [NaN, 1, 2] });
  });

  test("rows that lack a key, as missing values", () => {
    expect(columnsOf(Frame.from([{ a: 1 }, { b: "x" }]))).toEqual({ a: [1, NaN], b: [null, "x"] });
  });

  test("Arrow columns with nulls, chunks, dictionaries, times and long integers", () => {
    const chunk = new arrow.Table({
      x: arrow.vectorFromArray([1.5, null], new arrow.Float64()),
      city: arrow.vectorFromArray(["Oslo", "Lima"]),
      when: arrow.vectorFromArray([new Date(1000), new Date(2000)], new arrow.TimestampMillisecond()),
      count: arrow.vectorFromArray([1n, 2n], new arrow.Int64()),
      id: arrow.vectorFromArray([2n ** 53n + 1n, 7n], new arrow.Int64()),
    });
    const table = arrow.tableFromIPC(arrow.tableToIPC(chunk.concat(chunk))).slice(1, 3);
    expect(columnsOf(Frame.from(table))).toEqual({
      x: [NaN, 1.5],
      city: ["Lima", "Oslo"],
      when: [new Date(2000), new Date(1000)],
      count: [2, 1],
      id: [7, "9007199254740993"],
    });
  });
});

describe("refuses", () => {
  test.each([
    [null, /must be a Frame/],
    ["prices.csv", /"prices.csv"/],
    [new Map(), /a Map/],
    [{ a: [1, 2], b: [1] }, /column "b": it has 1 rows/],
    [{ a: 1 }, /update\(\)/],
    [
      [
        [1, 2],
        [3, 4],
      ],
      /row 0/,
    ],
    [[{ a: 1 }, null], /row 1/],
  ])("%j", (data, message) => {
    expect(failure(() => lag().fit(data), "INVALID_DATA").message).toMatch(message);
  });

  test("text among numbers, by its column and row, even where no column was named", () => {
    const error = failure(() => lag().fit({ a: [1, 2, 3], b: [1, "2", 3] }), "NOT_A_NUMBER");
    expect(error).toMatchObject({ step: "Lags", column: "b", row: 1 });
  });
});

describe("danfo.js", () => {
  test("gets its index back, and every bit", () => {
    const input = new DataFrame(
      { x: [100000001.1, 100000002.2, 3], note: ["a", "b", "c"] },
      { index: ["p", "q", "r"] },
    );
    const output = toDanfo(new Pipeline({ steps: [lag()] }).fit(input));
    expect(output).toBeInstanceOf(DataFrame);
    expect(output.index).toEqual(["p", "q", "r"]);
    expect(output.columns).toEqual(["x", "note", "x__f__lag_1"]);
    expect(output.x__f__lag_1.values).toEqual([NaN, 100000001.1, 100000002.2]);
    expect(output.dtypes).toEqual(["float32", "string", "float32"]);
  });

  test("keeps the name and index of a Series", () => {
    const series = new DataFrame({ close: [1, 2] }, { index: [7, 9] }).close;
    const frame = lag().fit(series);
    expect([frame.names, frame.index, frame.slice(1).index]).toEqual([["close__f__lag_1"], [7, 9], [9]]);
  });

  test("gets an empty frame", () => {
    expect(toDanfo(sample().slice(0, 0)).values).toEqual([]);
  });
});

describe("a Frame", () => {
  test("gives its rows, columns and matrix", () => {
    expect(sample().toRows()[1]).toEqual({ id: null, x: NaN, y: 5 });
    expect(sample().toColumns().y).toEqual(Float64Array.of(4, 5, 6));
    expect(sample().select("y", "x").slice(-2).toMatrix()).toEqual([
      [5, NaN],
      [6, 3],
    ]);
    expect(sample().select(["y", "*"]).names).toEqual(["y", "id", "x"]);
  });

  test("names the column that it lacks, or cannot give as numbers", () => {
    expect(failure(() => sample().column("Y"), "MISSING_COLUMN").message).toMatch(/Did you mean "y"/);
    expect(failure(() => sample().toMatrix(), "NOT_A_NUMBER").column).toBe("id");
  });

  test("shares no array with the input", () => {
    const x = Float64Array.of(1, 2);
    const frames = [Frame.from({ x }), new Pipeline({ steps: [lag()] }).fit({ x })];
    x.fill(0);
    for (const frame of frames) expect(only(frame.select("x"))).toEqual([1, 2]);
  });

  test("prints as a table", () => {
    const lines = [
      "     id    x  y",
      "0     a    1  4",
      "1  null  NaN  5",
      "2     c    3  6",
      "3 rows × 3 columns",
    ];
    expect(inspect(sample())).toBe(lines.join("\n"));
    expect(String(Frame.from(Array(1000).fill(1))).split("\n")).toHaveLength(13);
  });

  test("shows in a notebook, with its text escaped", () => {
    const html = Frame.from({ "<b>": ["<i>"] })[Symbol.for("Jupyter.display")]()["text/html"];
    expect(html).toContain("<th>&#60;b&#62;</th>");
    expect(html).toContain("<td>&#60;i&#62;</td>");
  });
});
