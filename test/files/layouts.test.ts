import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { read } from "./reading.js";

const HEADER = "date,name,close";
const ROWS = "2024-01-30,café €,1.5\n2024-01-31,b,-2\n";
const CLEAN = `${HEADER}\n${ROWS}`;
const TABLE = { date: ["2024-01-30", "2024-01-31"], name: ["café €", "b"], close: [1.5, -2] };
const eachLine = (change) => `${CLEAN.trim().split("\n").map(change).join("\n")}\n`;
const windows1252 = (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1");

describe("an ordinary file gives the same table as a clean one", () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      "a byte-order mark": `\ufeff${CLEAN}`,
      "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
      "UTF-16, big-endian": Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16(),
      "UTF-16 without a mark": Buffer.from(CLEAN, "utf16le"),
      "Windows-1252": windows1252(CLEAN),
      gzip: gzipSync(CLEAN),
      "Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
      "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
      "doubled returns": CLEAN.replaceAll("\n", "\r\r\n"),
      "no last line end": CLEAN.trim(),
      semicolons: CLEAN.replaceAll(",", ";"),
      "semicolons and decimal commas": CLEAN.replaceAll(",", ";").replace(".", ","),
      tabs: CLEAN.replaceAll(",", "\t"),
      bars: CLEAN.replaceAll(",", "|"),
      "a sep= line": `sep=~\r\n${CLEAN.replaceAll(",", "~")}`,
      "a title": `Daily prices\n\n${CLEAN}`,
      "a title padded with separators": `Daily prices,,\n,,\n${CLEAN}`,
      "a title with a comma over semicolons": `Prices, daily\n${CLEAN.replaceAll(",", ";")}`,
      "details of the export": `Source,Exchange\nExported,2024-02-01\n\n${CLEAN}`,
      "blank rows": `\n${CLEAN.replaceAll("\n", "\n \n,,\n")}\n`,
      "a trailing separator": eachLine((line) => `${line},`),
      "a trailing separator on the rows alone": `${HEADER}\n${ROWS.replaceAll("\n", ",\n")}`,
      "a trailing separator on the header alone": `${HEADER},\n${ROWS}`,
      "spaces around cells": eachLine((line) => ` ${line.replaceAll(",", " , ")} `),
      "quotes around cells": eachLine((line) => `"${line.replaceAll(",", '", "')}"`),
      "an unnamed index": eachLine((line, at) => `${at === 0 ? "" : at - 1},${line}`),
      "an index that pandas has read once": eachLine((line, at) => `${at === 0 ? "Unnamed: 0" : at},${line}`),
    }),
  )("%s", async (_, content) => {
    expect(await read(content)).toEqual(TABLE);
  });

  test("names are given to a file without a header, and replace the header of one with it", async () => {
    const names = HEADER.split(",");
    expect(await read(ROWS, { names })).toEqual(TABLE);
    expect(await read(`a,b,c\n${ROWS}`, { names })).toEqual(TABLE);
    expect(await read("x,y\nz,w\n", { names: ["a", "b"] })).toEqual({ a: ["x", "z"], b: ["y", "w"] });
  });

  test("an unnamed index of dates is the time that was asked for", async () => {
    expect(await read(CLEAN.replace("date", ""), { time: "date" })).toEqual(TABLE);
  });

  test("rows that run newest first come oldest first, and so do their ties", async () => {
    const table = await read("day,x\n2024-01-02,4\n2024-01-02,3\n2024-01-01,2\n2024-01-01,1\n", {
      time: "day",
    });
    expect(table.x).toEqual([1, 2, 3, 4]);
  });

  test("a name is matched in any letter case, where only one fits", async () => {
    expect(await read(" CLOSE ,k\n1,a\n", { numbers: "close" })).toEqual({ close: [1], k: ["a"] });
    await expect(read("CLOSE,Close\n1,2\n", { numbers: "close" })).rejects.toThrow(/no such column/);
  });
});

test("yfinance's three rows are one header", async () => {
  const one = "Price,Close,Volume\nTicker,AAPL,AAPL\nDate,,\n2024-01-02,185.64,82488700\n";
  expect(await read(one)).toEqual({ Date: ["2024-01-02"], Close: [185.64], Volume: [82488700] });
  const two = "Price,Close,Close\nTicker,AAPL,MSFT\nDate,,\n2024-01-02,1,2\n";
  expect(await read(two)).toEqual({ Date: ["2024-01-02"], Close_AAPL: [1], Close_MSFT: [2] });
});

test("years can be the names of columns", async () => {
  expect(await read("land,2019,2020\nChad,5,6\n")).toEqual({ land: ["Chad"], 2019: [5], 2020: [6] });
});

test("in a single column, a blank line is a missing value and a comma is a decimal mark", async () => {
  expect(await read("x\n1\n\n3\n\n\n")).toEqual({ x: [1, NaN, 3] });
  expect(await read("x\n1,5\n2,25\n")).toEqual({ x: [1.5, 2.25] });
});

test("letters, quotes and line ends may straddle the pieces in which a file is read", async () => {
  const texts = Array.from({ length: 30_000 }, (_, row) => `${"€".repeat(row % 7)}"\r\n,${row}`);
  const content = `text,row\r\n${texts.map((text, row) => `"${text.replace('"', '""')}",${row}\r\n`).join("")}`;
  expect((await read(content)).text).toEqual(texts);
  await expect(read(`${content}a\r\n`)).rejects.toThrow(/line 60002: it has 1 cell/);
});

test("the encoding is decided by the whole file", async () => {
  const table = await read(windows1252(`name\n${"plain\n".repeat(60_000)}café €\n`));
  expect(table.name.at(-1)).toBe("café €");
});

describe("a file that cannot be read for sure is refused", () => {
  const russian = Buffer.from("name\n\xcc\xee\xf1\xea\xe2\xe0\n", "latin1");

  test.each([
    ["no header", ROWS, /--names/],
    ["two delimiters that fit alike", "a,b;c\nd,e;f\n", /"," or ";".*--delimiter/],
    ["another code page", russian, /--encoding/],
    ["two encodings", Buffer.concat([Buffer.from("name\ncafé\n"), windows1252("café\n")]), /--encoding/],
    ["cells that have shifted", "k,x,note\na,5,\nb,1,234,\n", /line 3: it has 4 cells/],
    ["a long row of words", "a,b\nc,d,e\nf,g\n", /line 2: it has 3 cells/],
    ["text after a quote", 'a,b\n1,2\n"x"y,3\n', /line 3: text follows/],
    ["a name twice", "a,a\n1,2\n", /two columns are called "a"/],
    ["a failed download", "<!DOCTYPE html>\n<p>Not found", /web page/],
    ["gzip that is cut short", gzipSync(CLEAN).subarray(0, 40), /cut short/],
  ])("%s", async (_, content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test("and the option that the message names settles it", async () => {
    expect(await read(russian, { encoding: "windows-1251" })).toEqual({ name: ["Москва"] });
    expect(await read("a,b;c\nd,e;f\n", { delimiter: ";" })).toEqual({ "a,b": ["d,e"], c: ["f"] });
  });
});
