import { describe, expect, test } from "vitest";
import { read, readColumn } from "./reading.js";

describe("numbers", () => {
  test.each([
    [
      ["1,5", "-0,25", "3"],
      [1.5, -0.25, 3],
    ],
    [
      ["1,234.5", "1,234", "12,34,567"],
      [1234.5, 1234, 1234567],
    ],
    [
      ["1.234,5", "1.234", "1.234.567"],
      [1234.5, 1234, 1234567],
    ],
    [
      ["1 234,5", "1\u202f000"],
      [1234.5, 1000],
    ],
    [
      ["1'234.5", "1’000"],
      [1234.5, 1000],
    ],
    [
      ["$5.25", "-$3", "$-4", "£ 7", "8 €", "US$9"],
      [5.25, -3, -4, 7, 8, 9],
    ],
    [
      ["1.1%", "-50 %", "(2%)"],
      [0.011, -0.5, -0.02],
    ],
    [
      ["(1,234.50)", "($5)", "$(6)", "7-", "−8"],
      [-1234.5, -5, -6, -7, -8],
    ],
    [
      ["1e3", "1.5E-2", "+.5", "5.", "-inf"],
      [1000, 0.015, 0.5, 5, -Infinity],
    ],
    [
      ["1.234", "0.5"],
      [1.234, 0.5],
    ],
    [
      ["1.234", "2"],
      [1.234, 2],
    ],
    [["0,123"], [0.123]],
    [
      ["1", "NA", "N/A", "null", "#N/A", "-", ".", "NaN", ""],
      [1, NaN, NaN, NaN, NaN, NaN, NaN, NaN, NaN],
    ],
  ])("%j", async (cells, numbers) => {
    expect(await readColumn(cells)).toEqual(numbers);
  });

  test.each([
    [["007", "12"]],
    [["NA", "AAPL"]],
    [["NA"]],
    [["9007199254740992", "1"]],
    [["1.2.3", "10.11.12"]],
  ])("ids stay text: %j", async (cells) => {
    expect(await readColumn(cells)).toEqual(cells);
  });

  test("a column can be named as text, or as numbers", async () => {
    expect(await readColumn(["7203", "NA"], { text: "x" })).toEqual(["7203", "NA"]);
    expect(await readColumn(["007", "NA"], { numbers: "x" })).toEqual([7, NaN]);
    expect(await readColumn(["TRUE", "false"], { numbers: "x" })).toEqual([1, 0]);
  });

  test("stray text stays text, or is an error with its line where numbers were asked for", async () => {
    expect(await readColumn(["1", "oops", "3"])).toEqual([1, "oops", 3]);
    await expect(readColumn(["1", "oops"], { numbers: "x" })).rejects.toThrow(
      /line 3.*"oops" is not a number/,
    );
    await expect(readColumn(["1.5", "2.5", "3,5"], { numbers: "x" })).rejects.toThrow(/line 4.*decimal mark/);
  });

  test("1,234 throughout is ambiguous, until the option or another column settles it", async () => {
    await expect(readColumn(["1,234", "5"])).rejects.toThrow(/line 2.*1234 or 1.234.*--decimal/);
    await expect(read("k;x\na;1.234\n")).rejects.toThrow(/--decimal/);
    expect(await readColumn(["1,234"], { decimal: "." })).toEqual([1234]);
    expect(await readColumn(["1,234"], { decimal: "," })).toEqual([1.234]);
    expect((await read("price;volume\n1,5;1.234\n")).volume).toEqual([1234]);
    expect((await read('price,volume\n1.5,"1,234"\n')).volume).toEqual([1234]);
  });
});

test.each([
  ["a decimal comma", "1,234", "1,5", 1.234],
  ["a date that is day first", "03/04/2024", "13/04/2024", "2024-04-03"],
  ["an id", "12", "007", "12"],
])("%s on the last row decides the first", async (_, usual, last, first) => {
  expect((await readColumn([...Array(40_000).fill(usual), last]))[0]).toBe(first);
});

describe("times", () => {
  const time = { time: "x" };

  test.each([
    ["2024-01-31", "2024-02-01"],
    ["31/01/2024", "1/2/2024"],
    ["1/31/2024", "02/01/2024"],
    ["31.01.24", "01.02.24"],
    ["2024/01/31", "2024/2/1"],
    ["31 Jan 2024", "1 February 2024"],
    ["31-Jan-24", "1-Feb-24"],
    ["Jan 31, 2024", "Thursday, February 1st 2024"],
    ["20240131", "20240201"],
    ["1706659200", "1706745600"],
    ["1706659200000", "1706745600000"],
    ["1706659200000000000", "1706745600000000000"],
    ["45322", "45323"],
  ])("%s and %s", async (...cells) => {
    expect(await readColumn(cells, time)).toEqual(["2024-01-31", "2024-02-01"]);
  });

  test.each([
    "31/01/2024 21:30",
    "1/31/2024 9:30:00 PM",
    "20240131 21:30:00",
    "20240131T213000Z",
    "202401312130",
    "2024-01-31 21:30:00 UTC",
    "Wed, 31 Jan 2024 16:30:00 -0500",
    "1706736600",
    "45322.89583",
  ])("%s", async (cell) => {
    expect(await readColumn([cell], time)).toEqual(["2024-01-31T21:30:00Z"]);
  });

  test("12 AM is midnight, and parts of a second are kept", async () => {
    const cells = ["1/31/2024 12:00:00.25 AM", "1/31/2024 12:00:00.000001 PM"];
    expect(await readColumn(cells)).toEqual(["2024-01-31T00:00:00.250Z", "2024-01-31T12:00:00.000001Z"]);
  });

  test("a counter stays numbers, and so does a column that is not the time", async () => {
    expect(await readColumn(["0", "1", "45322"], time)).toEqual([0, 1, 45322]);
    expect(await readColumn(["20240131"])).toEqual([20240131]);
  });

  test.each([
    ["dmy", "03/04/2024", "2024-04-03"],
    ["MM/DD/YYYY", "03/04/2024", "2024-03-04"],
    ["%d.%m.%Y %H:%M", "03.04.2024 00:00", "2024-04-03"],
    ["ymd", "03/04/05", "2003-04-05"],
    ["DDMMYYYY", "3042024", "2024-04-03"],
    ["s", "86400", "1970-01-02"],
  ])("the format %s reads %s", async (dateFormat, cell, iso) => {
    expect(await readColumn([cell], { ...time, dateFormat })).toEqual([iso]);
  });

  test("a zone applies to the times that name none, summer time included", async () => {
    const cells = ["2024-01-31 09:30", "2024-06-03 09:30 EDT", "2024-06-04T09:30:00Z"];
    expect(await readColumn(cells, { timezone: "America/New_York" })).toEqual([
      "2024-01-31T14:30:00Z",
      "2024-06-03T13:30:00Z",
      "2024-06-04T09:30:00Z",
    ]);
  });

  test.each([
    [["03/04/2024", "04/04/2024"], {}, /line 2.*day first or month first.*--date-format/],
    [["24/01/30", "24/01/31"], {}, /day first or year first/],
    [["13/01/2024", "01/14/2024"], {}, /line 3.*another order/],
    [["01/14/2024"], { dateFormat: "dmy" }, /not a date with the day first/],
    [["2024-02-28", "2024-02-30"], {}, /line 3.*not a time/],
    [["20240228", "20240230"], {}, /line 3.*not a date/],
    [["2024-01-31", "45323"], {}, /line 3.*number among dates/],
    [["1706659200", "1706745600000"], {}, /seconds or milliseconds/],
    [["2024-01-31 09:30 EST"], {}, /--timezone/],
    [["2024-01-31 09:30", "2024-01-31 10:30-05:00"], {}, /line 2.*--timezone/],
    [["2024-11-03 01:30"], { timezone: "America/New_York" }, /came twice/],
    [["2024-03-10 02:30"], { timezone: "America/New_York" }, /never came/],
  ])("%j with %j is refused", async (cells, options, message) => {
    await expect(readColumn(cells, { ...time, ...options })).rejects.toThrow(message);
  });
});
