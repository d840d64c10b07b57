import { DataFrame } from "danfojs-node";
import { history } from "nopeek";
import { describe, expect, test } from "vitest";
import { failure } from "../support/helpers.js";

// A price's tens are its symbol, and its units are its day. The rows are out of order, and B lacks the 4th.
const prices = [15, 11, 21, 12, 22, 23, 13, 14, 25].map((close) => ({
  Date: `2024-01-0${close % 10}`,
  Symbol: close < 20 ? "A" : "B",
  close,
}));
const closes = (options, data = prices) => [...history(data, options).column("close")];

describe("history", () => {
  test("returns the rows up to and including asOf, oldest first and ties as they came", () => {
    expect(closes({ asOf: "2024-01-03" })).toEqual([11, 21, 12, 22, 23, 13]);
  });

  test("counts bars for each symbol, among the rows that were known", () => {
    expect(closes({ bars: 2, asOf: "2024-01-04" })).toEqual([22, 23, 13, 14]);
    expect(closes({ bars: 1 })).toEqual([15, 25]);
    expect(closes({ bars: 9, end: "2024-01-01" })).toEqual([11, 21]);
  });

  test("leaves out the start of a period, so that two days of daily rows are two rows", () => {
    expect(closes({ period: "2d", asOf: new Date("2024-01-04"), symbols: "A" })).toEqual([13, 14]);
    expect(closes({ period: "1d" })).toEqual([15, 25]);
    expect(closes({ period: "2d", asOf: "2024-02-01" })).toEqual([]);
  });

  test("goes back by calendar months", () => {
    const data = { time: ["2024-02-29", "2024-03-01", "2024-03-31"], close: [1, 2, 3] };
    expect(closes({ period: "1mo" }, data)).toEqual([2, 3]);
  });

  test("includes both start and end, but never goes past asOf", () => {
    const span = { start: "2024-01-02", end: "2024-01-05", symbols: ["B", "unknown"] };
    expect(closes(span)).toEqual([22, 23, 25]);
    expect(closes({ ...span, asOf: "2024-01-04" })).toEqual([22, 23]);
  });

  test("holds a row back until its delay has passed", () => {
    expect(closes({ bars: 1, symbols: "A", delay: "36h", asOf: "2024-01-04T12:00Z" })).toEqual([13]);
    expect(closes({ bars: 1, symbols: "A", delay: "36h", asOf: "2024-01-04T11:59Z" })).toEqual([12]);
  });

  test("reads columns of any name, and keeps a frame's index", () => {
    const data = new DataFrame({ at: [3, 1, 2], id: [7, 7, 8] }, { index: ["x", "y", "z"] });
    expect(history(data, { time: "at", groupBy: "id", symbols: ["7"] }).index).toEqual(["y", "x"]);
  });

  test("keeps the columns when no row is left, and takes no rows at all", () => {
    expect(history(prices, { asOf: 0 }).names).toEqual(["Date", "Symbol", "close"]);
    expect(history([], { period: "1d" }).length).toBe(0);
  });

  test.each([
    [{ bars: 1, period: "1d" }, "INVALID_OPTION"],
    [{ start: "2024-01-03", end: "2024-01-02" }, "INVALID_OPTION"],
    [{ delay: "1h" }, "INVALID_OPTION"],
    [{ asof: 0 }, "INVALID_OPTION"],
    [{ asOf: "yesterday" }, "INVALID_TIME"],
    [{ time: "when" }, "MISSING_COLUMN"],
  ])("refuses %j", (options, code) => {
    failure(() => history(prices, options), code);
  });

  test("asks for the columns that it cannot find or tell apart", () => {
    expect(failure(() => history({ time: [1], date: [1] }, {}), "MISSING_COLUMN").message).toContain(
      '"time"',
    );
    expect(failure(() => history({ time: [1] }, { symbols: "A" }), "MISSING_COLUMN").message).toContain(
      '"groupBy"',
    );
  });
});
