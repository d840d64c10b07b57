import { describe, expect, test, vi } from "vitest";
import { read } from "./reading.js";
import { number, rowsOf, STYLE, text, workbook, zip } from "./workbook.js";

const column = async (cells, settings = {}, options = {}) =>
  (await read(workbook(rowsOf([[text("x")], ...cells.map((cell) => [cell])]), settings), options, "a.xlsx"))
    .x;

// Serial 45322 is 31 January 2024, and 1,462 days lie between the two epochs.
describe("workbooks", () => {
  test("a chart's sheet is skipped, and cells need no addresses", async () => {
    expect(await column([number(1), number(2.5)])).toEqual([1, 2.5]);
  });

  test.each(["1", "true"])("date1904=%j counts from 1904", async (flag) => {
    const properties = `date1904="${flag}"`;
    expect(await column([number(43860.39583333334, STYLE.stamp)], { properties })).toEqual([
      "2024-01-31T09:30:00Z",
    ]);
  });

  test("dates on both sides of the leap day that Excel gives to 1900", async () => {
    const days = await column([1, 59, 61, 45322].map((serial) => number(serial, STYLE.date)));
    expect(days).toEqual(["1900-01-01", "1900-02-28", "1900-03-01", "2024-01-31"]);
  });

  test("a cell in ISO form does not depend on the machine's zone", async () => {
    vi.stubEnv("TZ", "America/New_York");
    const times = await column(['<c t="d"><v>2024-01-31T09:30:00</v></c>']).finally(vi.unstubAllEnvs);
    expect(times).toEqual(["2024-01-31T09:30:00Z"]);
  });

  test("every millisecond of a second is itself", async () => {
    const counts = Array.from({ length: 1000 }, (_, count) => count);
    const times = await column(
      counts.map((count) => number((45322 + (34_200_000 + count) / 864e5).toPrecision(16), STYLE.stamp)),
    );
    expect(times.map((time) => Date.parse(time) - Date.UTC(2024, 0, 31, 9, 30))).toEqual(counts);
  });

  test("times of day and durations are no dates, and neither is a number with words in its format", async () => {
    expect(await column([number(0.3958333333333333, STYLE.clock)])).toEqual(["09:30:00"]);
    expect(await column([number(1.25, STYLE.hours), number(5 / 1440, STYLE.hours)])).toEqual([
      "30:00:00",
      "00:05:00",
    ]);
    expect(await column([number(1.25, STYLE.days)])).toEqual([1.25]);
  });

  test("text is joined from its runs, and a formula gives its result", async () => {
    const strings = "<si><r><t>A &amp; </t></r><r><t>B_x005F_</t></r><rPh><t>ab</t></rPh></si>";
    const cells = ['<c t="s"><v>0</v></c>', '<c t="str"><f>A1</f><v>x</v></c>'];
    expect(await column(cells, { strings })).toEqual(["A & B_", "x"]);
  });

  test("a date and a time of day in two columns are joined", async () => {
    const rows = [
      [text("day"), text("clock")],
      [number(45322, STYLE.date), number(0.75, STYLE.clock)],
    ];
    const { t } = await read(workbook(rowsOf(rows)), { time: "t", timeFrom: ["day", "clock"] });
    expect(t).toEqual(["2024-01-31T18:00:00Z"]);
  });
});

describe("zip archives", () => {
  const table = "t,x\n2024-01-01,1\n";

  test.each([0, 6])("one table is read, at level %i, whatever else lies beside it", async (level) => {
    const files = { "data/k.csv": table, "__MACOSX/data/._k.csv": "?", "README.txt": "words" };
    expect(await read(zip(files, { level }), {}, "k.zip")).toEqual({ t: ["2024-01-01"], x: [1] });
  });

  test("the table may be a workbook", async () => {
    expect(await read(zip({ "a.xlsx": workbook(rowsOf([[text("x")], [number(3)]])) }))).toEqual({ x: [3] });
  });

  test("several tables are refused by name, and an error names the one inside", async () => {
    await expect(read(zip({ "a.csv": table, "b.csv": table }))).rejects.toThrow(
      /several files: a.csv, b.csv/,
    );
    await expect(read(zip({ "a.csv": `${table}2\n` }), {}, "k.zip")).rejects.toThrow(/k.zip\/a.csv, line 3/);
  });

  test("a changed byte is noticed", async () => {
    const bytes = Buffer.from(zip({ "a.csv": table }, { level: 0 }));
    bytes.write("9", bytes.indexOf("2024"));
    await expect(read(bytes)).rejects.toThrow(/checksum/);
  });
});
