// A stored value means what its type or its cell's format says.
import * as arrow from "apache-arrow";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { workspace } from "../command/workspace.js";
import { read } from "./reading.js";
import { number, rowsOf, STYLE, text, workbook, zip } from "./workbook.js";

const LAG = { type: "Lags", options: { columns: ["x"], lags: [1], name: "f" } };
const stored = (type, data) => arrow.makeVector(arrow.makeData({ type, data }));
const fileOf = (columns) => arrow.tableToIPC(new arrow.Table(columns));
const ONE = arrow.makeVector(Float64Array.of(1));
const stamp = (iso, zone) =>
  stored(new arrow.TimestampMillisecond(zone), BigInt64Array.of(BigInt(Date.parse(iso))));
const lastCells = (output) =>
  output
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").at(-1));

async function noticesOf(content, options = {}) {
  const notices = [];
  await read(content, { ...options, onNotice: (notice) => notices.push(notice) });
  return notices;
}

describe("a mark for missing values", () => {
  test("matches the nearest float32, but not its neighbours or zero", async () => {
    const x = arrow.makeVector(Float32Array.of(-999.9, -999.875, 0));
    expect((await read(fileOf({ x }), { missingValues: ["-999.9", "1e-60"] })).x).toEqual([
      Number.NaN,
      -999.875,
      0,
    ]);
  });

  test("matches the nearest float16", async () => {
    // -1000, -999.5, 2048 and 2050. 2049 is a tie.
    const x = stored(new arrow.Float16(), Uint16Array.of(0xe3d0, 0xe3cf, 0x6800, 0x6801));
    expect((await read(fileOf({ x }), { missingValues: ["-999.9", "2049"] })).x).toEqual([
      Number.NaN,
      -999.5,
      Number.NaN,
      2050,
    ]);
  });

  test("that is a date matches its stored midnight", async () => {
    const file = fileOf({ d: stamp("1900-01-01T00:00Z"), x: ONE });
    expect((await read(file, { missingValues: ["1900-01-01"], text: "d" })).d).toEqual([null]);
  });
});

describe("a joined time", () => {
  test.each([
    [new arrow.DurationSecond(), 600n, "2024-01-01T00:10:00Z"],
    [new arrow.DurationNanosecond(), 34_200_250_000_000n, "2024-01-01T09:30:00.250Z"],
  ])("takes a %s as the time since midnight", async (type, count, time) => {
    const D = stored(new arrow.DateDay(), Int32Array.of(19_723));
    const space = workspace({ a: fileOf({ D, H: stored(type, BigInt64Array.of(count)), x: ONE }) });
    await space.call("fit a --formula z=x -o a.parquet");
    for (const name of ["a", "a.parquet"])
      expect((await space.call(`fit ${name} --time t --time-from D,H --formula y=x`)).output).toContain(
        `\n${time},`,
      );
  });

  test.each(["time", "date"])("called %s keeps both Date and Time, in a later file too", async (time) => {
    const space = workspace({
      "p.json": { time, steps: [LAG] },
      "a.csv": "Date,Time,x\n31/01/2024,09:30,1\n",
      "b.csv": "Date,Time,x\n01/02/2024,09:30,2\n",
    });
    await space.call("fit p.json a.csv --state s.json --time-from Date,Time");
    expect((await space.call("transform s.json b.csv")).output).toBe(
      `${time},Date,Time,x,x__f__lag_1\n2024-02-01T09:30:00Z,01/02/2024,09:30,2,1\n`,
    );
  });

  test("says so where it replaces a part", async () => {
    const notices = await noticesOf("Date,Time\n2024-01-31,09:30\n", {
      time: "Date",
      timeFrom: ["Date", "Time"],
    });
    expect(notices).toEqual([expect.stringContaining('replaces the column "Date"')]);
  });
});

describe("in a workbook", () => {
  const sheet = (...cells) =>
    workbook(rowsOf([[text("t"), text("x")], ...cells.map((cell, at) => [number(at), cell])]));

  test("a formula without a result gets a notice that names its cell", async () => {
    const file = sheet(number(1), "<c><f>B2*2</f><v/></c>", '<c t="str"><f>B2</f></c>');
    expect(await noticesOf(file)).toEqual([
      expect.stringMatching(/cell B3 has no saved result.* 1 other cell\./),
    ]);
    expect(
      await noticesOf(workbook(`<row><c r="AB1"><f>1</f></c></row>${rowsOf([[text("x")], [number(1)]])}`)),
    ).toEqual([expect.stringContaining("cell AB1 ")]);
  });

  test("a result of 0 gets one only if the workbook is still to be calculated", async () => {
    const file = sheet("<c><f>1-1</f><v>0</v></c>", '<c t="str"><f>""</f><v></v></c>');
    expect(await noticesOf(file)).toEqual([]);
    const parts = unzipSync(file);
    const main = strFromU8(parts["xl/workbook.xml"]).replace(
      "</sheets>",
      '</sheets><calcPr fullCalcOnLoad="1"/>',
    );
    expect(await noticesOf(zip({ ...parts, "xl/workbook.xml": main }))).toEqual([
      expect.stringContaining("cell B2 is read as 0"),
    ]);
  });

  test.each([
    ["a date starts its day in the zone", [number(45_293, STYLE.date)], "0"],
    ["a midnight is an instant", [number(45_293, STYLE.stamp)], "19"],
    ["also before a later time of day", [number(45_293, STYLE.stamp), number(45_293.5, STYLE.stamp)], "19"],
  ])("%s", async (_, times, hour) => {
    const steps = [{ type: "CalendarFeatures", options: { parts: ["hour"] } }];
    const space = workspace({
      "p.json": { time: "t", timeZone: "America/New_York", steps, drop: ["*_sin", "*_cos"] },
      a: workbook(rowsOf([[text("t"), text("x")], ...times.map((time) => [time, number(1)])])),
    });
    expect(lastCells((await space.call("fit p.json a")).output)[0]).toBe(hour);
  });
});

test("passing instants keep their zone in CSV, even if all are midnights", async () => {
  const space = workspace({ a: fileOf({ m: stamp("2024-01-01T00:00Z", "UTC"), x: ONE }) });
  expect((await space.call("fit a --formula y=x")).output).toBe("m,x,y\n2024-01-01T00:00:00Z,1,1\n");
});

describe("stored keys", () => {
  const definition = { groupBy: "g", steps: [LAG] };

  test.each([
    ["2024-01-01T09:00Z", "2024-01-01 09:00:00"],
    ["2024-01-01T09:00Z", "2024-01-01 10:00:00+01:00"],
    ["2024-01-01T00:00Z", "2024-01-01 00:00:00"],
  ])("the group of %s is found as the text %s", async (time, spelt) => {
    const space = workspace({
      "p.json": definition,
      a: fileOf({ g: stamp(time), x: ONE }),
      "b.csv": `g,x\n${spelt},2\n`,
    });
    await space.call("fit p.json a --state s.json");
    expect(lastCells((await space.call("transform s.json b.csv")).output)).toEqual(["1"]);
  });

  test("a midnight is labelled by its date, whatever the pipeline's zone", async () => {
    const space = workspace({
      "p.json": { ...definition, timeZone: "Asia/Tokyo" },
      a: fileOf({ g: stamp("2024-01-01T00:00Z"), x: ONE }),
    });
    expect((await space.call("fit p.json a")).output).toContain("\n2024-01-01,");
  });

  test("timestamps after text get a notice", async () => {
    const space = workspace({
      "p.json": definition,
      "a.csv": "g,x\n2024-01-01 09:00:00,2\n",
      b: fileOf({ g: stamp("2024-01-01T09:00Z"), x: ONE }),
    });
    await space.call("fit p.json a.csv --state s.json");
    expect((await space.call("transform s.json b")).stderr).toContain(
      '"g" was text and now holds timestamps',
    );
  });

  test("those that text may spell otherwise keep the labels of saved states, with a notice", async () => {
    const file = fileOf({
      price: stored(new arrow.Decimal(2, 5, 32), Uint32Array.of(110)),
      narrow: arrow.makeVector(Float32Array.of(1.1)),
      id: stored(new arrow.Decimal(0, 5, 32), Uint32Array.of(110)),
      whole: arrow.makeVector(Float32Array.of(7)),
    });
    const labels = { text: ["price", "narrow", "id", "whole"] };
    expect(await read(file, labels)).toEqual({
      price: ["1.1"],
      narrow: [String(Math.fround(1.1))],
      id: ["110"],
      whole: ["7"],
    });
    expect(await noticesOf(file, labels)).toEqual([
      expect.stringContaining('"price" holds decimals'),
      expect.stringContaining('"narrow" holds narrow floats'),
    ]);
    expect(await noticesOf(file)).toEqual([]);
  });
});
