import { describe, expect, test } from "vitest";
import { workspace } from "../command/workspace.js";
import { read, readColumn } from "./reading.js";

const time = { time: "x" };
const LAG = { type: "Lags", options: { columns: ["x"], lags: [1], name: "f" } };
const rowsOf = ({ output }) =>
  output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const fit = (definition, content, flags = "") =>
  workspace({ "p.json": definition, "a.csv": content }).call(
    `fit p.json a.csv --format jsonl ${flags}`.trim(),
  );

describe("a guess needs the whole column", () => {
  test.each([
    [
      ["2024010123", "2024010124", "2024010201"],
      ["2024-01-01T23:00:00Z", "2024-01-02T00:00:00Z", "2024-01-02T01:00:00Z"],
    ],
    [
      ["202401012330", "202401012400"],
      ["2024-01-01T23:30:00Z", "2024-01-02T00:00:00Z"],
    ],
    [
      ["20240101093059999", "20240101093500001"],
      ["2024-01-01T09:30:59.999Z", "2024-01-01T09:35:00.001Z"],
    ],
    [
      ["1704067200000000999", "1704067200123456999"],
      ["2024-01-01T00:00:00Z", "2024-01-01T00:00:00.123456Z"],
    ],
    [
      ["2024-01-01 23:00", "01/13/2024 24:00"],
      ["2024-01-01T23:00:00Z", "2024-01-14T00:00:00Z"],
    ],
    [
      ["-315619200000", "0", "315532800000", "631152000000"],
      ["1960-01-01", "1970-01-01", "1980-01-01", "1990-01-01"],
    ],
    [
      ["0", "10000", "20000", "30000"],
      [0, 10000, 20000, 30000],
    ],
    [
      ["2023Q4", "2024Q1"],
      ["2023Q4", "2024Q1"],
    ],
  ])("%j is read", async (cells, times) => {
    expect(await readColumn(cells, time)).toEqual(times);
  });

  test.each([
    [["2024010122", "2024010123", "2024010125"], /line 4.*"2024010125" is not a date/],
    [
      ["202401012330", "202401012360", "202401012350", "202401012370"],
      /"202401012360".*"202401012370" on line 5/,
    ],
    [["20240101", "20240102", "2024013"], /line 4.*"2024013" is not a date/],
    [["1735689540000", "1735689600000000"], /line 3.*epoch milliseconds/],
    [["1735689540", "1735689541", "1735689542000"], /line 4.*epoch seconds/],
    [["1735689540000", "0", "1735689560000"], /line 3.*"0" does not fit/],
    [["45322", "45323", "4532"], /line 4.*serials/],
    [
      ["01/02/24", "28/02/24", "30/02/24", "05/03/24"],
      /line 4.*"30\/02\/24" is not a date with the day first/,
    ],
    [["1/31/68", "1/31/69", "1/31/70"], /line 2.*either century/],
  ])("%j is refused, by its odd cells", async (cells, message) => {
    await expect(readColumn(cells, time)).rejects.toThrow(message);
  });

  test("the unit that was saved does not excuse a cell in another", async () => {
    const space = workspace({
      "p.json": { time: "t", steps: [LAG] },
      "a.csv": "t,x\n1735689540000,1\n",
      "b.csv": "t,x\n1735689550000,1\n1735689560,1\n1735689570000,1\n",
    });
    await space.call("fit p.json a.csv --state s.json");
    expect((await space.call("transform s.json b.csv")).stderr).toMatch(/line 3.*does not fit/);
  });
});

describe("numbers as dates", () => {
  const sums = (window) => ({
    time: "t",
    steps: [{ type: "Rolling", options: { window, functions: ["sum"], name: "r" } }],
  });

  test.each([
    ["2mo", ["202311", "202312", "202401", "202403"]],
    ["2y", ["2020", "2021", "2022", "2024"]],
    ["2q", ["2023Q3", "2023Q4", "2024Q1", "2024Q3"]],
  ])("a window of %s over %j", async (window, times) => {
    const rows = rowsOf(await fit(sums(window), `t,x\n${times.map((cell) => `${cell},1\n`).join("")}`));
    expect(rows.map(({ t, x__r__sum }) => [t, x__r__sum])).toEqual(
      times.map((cell, at) => [cell, [1, 2, 2, 1][at]]),
    );
  });

  test("the pipeline's timeUnit is that of the file", async () => {
    const rows = rowsOf(await fit({ ...sums("2d"), timeUnit: "s" }, "t,x\n0,1\n86400,1\n172800,1\n"));
    expect(rows.map(({ x__r__sum }) => x__r__sum)).toEqual([1, 2, 2]);
  });
});

// On 27 October 2024, Berlin's clocks went from 03:00 at UTC+2 back to 02:00 at UTC+1.
describe("the repeated autumn hour", () => {
  const inBerlin = async (clocks) => {
    const cells = clocks.split(" ").map((clock) => `2024-10-27 ${clock}`);
    const times = await readColumn(cells, { timezone: "Europe/Berlin" });
    return times.map((cell) => cell.slice(11, 16)).join(" ");
  };

  test.each([
    ["01:00 02:00 02:00 03:00", "23:00 00:00 01:00 02:00"],
    ["02:00 02:30 02:00 02:30 03:00", "00:00 00:30 01:00 01:30 02:00"],
    ["01:50 02:40 02:10", "23:50 00:40 01:10"],
    ["03:00 02:30 02:00 02:30 02:00 01:30", "02:00 01:30 01:00 00:30 00:00 23:30"],
    ["01:00 01:00 02:00 02:00 02:00 02:00", "23:00 23:00 00:00 00:00 01:00 01:00"],
  ])("%s is %s in UTC", async (local, utc) => {
    expect(await inBerlin(local)).toBe(utc);
  });

  test.each([
    "01:00 02:00 03:00",
    "01:00 01:00 02:00 02:00 03:00 03:00",
    "02:30 02:10 02:20 02:00",
    "01:00 02:30 02:00 00:00",
  ])("%s does not tell which is meant", async (local) => {
    await expect(inBerlin(local)).rejects.toThrow(/came twice/);
  });

  test("each group has its own order, even far apart in a file", async () => {
    const filler = Array.from({ length: 12_000 }, (_, id) => `2024-10-27 01:00,other${id},0\n`).join("");
    const lines = (list) => list.map(([clock, id]) => `2024-10-27 ${clock},${id},1\n`).join("");
    const content = `t,id,x\n${lines([
      ["02:00", "a"],
      ["02:40", "b"],
      ["02:10", "b"],
    ])}${filler}${lines([["02:00", "a"]])}`;
    const rows = rowsOf(
      await fit({ time: "t", groupBy: "id", steps: [LAG] }, content, "--timezone Europe/Berlin"),
    );
    const late = rows.filter(({ x }) => x === 1).map(({ id, t }) => `${id} ${t.slice(11, 16)}`);
    expect(late).toEqual(["a 00:00", "b 00:40", "b 01:10", "a 01:00"]);
  });

  test("dates with a midnight that the clocks skip start when the day does", async () => {
    const times = await readColumn(["2024-09-07 00:00:00", "2024-09-08 00:00:00"], {
      timezone: "America/Santiago",
    });
    expect(times).toEqual(["2024-09-07T04:00:00Z", "2024-09-08T04:00:00Z"]);
  });
});

describe("a time in several columns", () => {
  test.each([
    ["a,b\n2024.01.31,09:30:00\n", "2024-01-31T09:30:00Z"],
    ["a,b\n31/01/2024,9:30 PM\n", "2024-01-31T21:30:00Z"],
    ["a,b\n20240131,93000\n", "2024-01-31T09:30:00Z"],
    ["a,b\n20240131,30\n20240131,1030\n", "2024-01-31T00:30:00Z"],
    ["a,b\n2024-01-31,24\n", "2024-02-01T00:00:00Z"],
    ["a,b,c,d\n2024,1,31,9\n", "2024-01-31T09:00:00Z"],
    ["a,b,c\n2024,1,31\n", "2024-01-31"],
    ["Year,Month\n2024,2\n", "2024-02-01T00:00Z"],
  ])("%j", async (content, first) => {
    const timeFrom = content.split("\n")[0].split(",");
    expect(Date.parse((await read(content, { time: "t", timeFrom })).t[0])).toBe(Date.parse(first));
  });

  test("MetaTrader's parts get no features, and the state remembers them", async () => {
    const header = "<DATE>\t<TIME>\t<CLOSE>\n";
    const space = workspace({
      "p.json": {
        time: "t",
        onWarning: "throw",
        steps: [{ type: "Lags", options: { lags: [1], name: "f" } }],
      },
      "a.csv": `${header}20240131\t93000\t1.10\n`,
      "b.csv": `${header}20240201\t100\t1.20\n`,
    });
    await space.call("fit p.json a.csv --state s.json --time-from <DATE>,<TIME>");
    expect((await space.call("transform s.json b.csv")).output).toBe(
      "t,<DATE>,<TIME>,<CLOSE>,<CLOSE>__f__lag_1\n2024-02-01T00:01:00Z,20240201,100,1.20,1.1\n",
    );
  });

  test.each([
    ["a,c\n1,2\n", /--time-from.*"b"/],
    ["a,b,t\n2024-01-31,09:30,1\n", /there is one already/],
    ["a,b\n2024-01-31,09:30\n2024-01-31,\n", /line 3.*not a time/],
  ])("%j is refused", async (content, message) => {
    await expect(read(content, { time: "t", timeFrom: ["a", "b"] })).rejects.toThrow(message);
  });
});

describe("missing values that the user names", () => {
  test("count however the number is spelled, and in JSON too", async () => {
    const missingValues = [-9999, "?"];
    expect(await readColumn(["1", "-9999", "-9999.0", "?", "9999"], { missingValues })).toEqual([
      1,
      NaN,
      NaN,
      NaN,
      9999,
    ]);
    expect(await readColumn(["1,5", "-9999,0"], { missingValues })).toEqual([1.5, NaN]);
    expect(await read('[{ "x": -9999, "k": "?" }, { "x": 2, "k": "a" }]', { missingValues })).toEqual({
      x: [NaN, 2],
      k: [null, "a"],
    });
  });

  test("the state remembers them", async () => {
    const space = workspace({
      "p.json": { steps: [LAG] },
      "a.csv": "x\n-9999\n",
      "b.csv": "x\n-9999\n3\n4\n",
    });
    await space.call("fit p.json a.csv --state s.json --missing-values=-9999");
    const rows = rowsOf(await space.call("transform s.json b.csv --format jsonl"));
    expect(rows.map(({ x__f__lag_1 }) => x__f__lag_1)).toEqual([null, null, 3]);
  });
});

test("yfinance's header after reset_index() has one column of dates", async () => {
  const content = "Price,Date,Close,Close\nTicker,,A,B\n0,2024-03-07,10,11\n1,2024-03-08,11,12\n";
  expect(await read(content)).toEqual({
    Date: ["2024-03-07", "2024-03-08"],
    Close_A: [10, 11],
    Close_B: [11, 12],
  });
});
