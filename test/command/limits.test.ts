import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, onTestFinished, test } from "vitest";
import { LIMITS } from "../../node/limits.js";
import { number, rowsOf, text, workbook } from "../files/workbook.js";
import { BINARY, workspace } from "./workspace.js";

const lags = { steps: [{ type: "Lags" }] };
const nested = (depth) =>
  JSON.parse(
    `${'{"steps":[{"type":"Pipeline","options":'.repeat(depth)}{"steps":[{"type":"Lags"}]}${"}]}".repeat(depth)}`,
  );
const numbered = (count, separator) =>
  Array.from({ length: count }, (_, number) => `g${number}`).join(separator);
const repeated = (bytes, count) => Buffer.concat(Array(count).fill(bytes));

function workbookThatClaims(size) {
  const zip = readFileSync(new URL("../files/samples/prices.xlsx", import.meta.url));
  zip.writeUInt32LE(size, zip.lastIndexOf("PK\x01\x02", zip.lastIndexOf("xl/styles.xml")) + 24);
  return zip;
}

test.each([
  ["columns", lags, () => `${numbered(100_001, ",")}\n`, /100,000 columns/],
  [
    "the length of a cell",
    lags,
    () => `x,y\n1,${"a".repeat(1_000_001)}\n`,
    /line 2: a cell has more than 1,000,000/,
  ],
  ["a quote that never ends", lags, () => `x,y\n1,"${"a,b\n".repeat(1e6)}`, /line 2: a cell has more than/],
  ["a window", { steps: [{ type: "Rolling", options: { window: 1e9 } }] }, () => "x\n1\n", /10,000,000 rows/],
  ["nesting", nested(33), () => "x\n1\n", /nested at most 32/],
  [
    "decompression",
    lags,
    () => repeated(gzipSync(Buffer.alloc(2 ** 24, "x,1\n")), 200),
    /after decompression.*200 times/,
  ],
  [
    "the span of a sheet",
    lags,
    () => readFileSync(new URL("../files/samples/far-cell.xlsx", import.meta.url)),
    /50,000,000 cells/,
  ],
  ["a workbook's size", lags, () => workbookThatClaims(2 ** 31), /after decompression/],
  ["a workbook that understates its size", lags, () => workbookThatClaims(5), /larger than it claims/],
])("the limit on %s is met with one message, in 200 MB of heap", (_, definition, content, message) => {
  const { folder } = workspace({ "p.json": definition, data: content() });
  const words = ["--max-old-space-size=200", BINARY, "fit", "p.json", "data"];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
  expect([status, stdout, stderr.split("\n").length]).toEqual([1, "", 2]);
  expect(stderr).toMatch(message);
});

test("a file that is out of order and too large to sort is refused, with the limit lowered for the test", async () => {
  const { sortedCells } = LIMITS;
  onTestFinished(() => void Object.assign(LIMITS, { sortedCells }));
  Object.assign(LIMITS, { sortedCells: 5 });
  const space = workspace({ "p.json": { ...lags, time: "t" }, data: "t,x\n2,1\n1,1\n3,1\n" });
  expect((await space.call("fit p.json data")).stderr).toMatch(/not in the order of "t".*Sort it first/);
});

test("more groups than the limit are refused, with the limit lowered for the test", async () => {
  const { groups } = LIMITS;
  onTestFinished(() => void Object.assign(LIMITS, { groups }));
  Object.assign(LIMITS, { groups: 1000 });
  const space = workspace({
    "p.json": { ...lags, groupBy: "id" },
    data: `id,x\n${numbered(1001, ",1\n")},1\n`,
  });
  expect(await space.call("fit p.json data")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/1,000 groups/),
  });
});

function wideRowGroup() {
  const data = new Float64Array(250_000).fill(0.5);
  const columnData = Array.from({ length: 40 }, (_, at) => ({ name: `c${at}`, data, nullable: false }));
  return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: data.length, statistics: false }));
}

test.each([
  ["a large row group", wideRowGroup, /NODE_OPTIONS/],
  ["large JSON", () => `[${'{"a":0.5,"b":1.5},'.repeat(1_200_000)}{}]`, /NODE_OPTIONS/],
  [
    "a sheet with one far cell",
    () => workbook(`${rowsOf([[text("x")], [number(1)]])}<row r="70000"><c r="ZZ70000"><v>1</v></c></row>`),
    /row 70000/,
  ],
])("%s is refused in words where the heap is small", (_, content, message) => {
  const { folder } = workspace({ "p.json": lags, data: content() });
  const words = ["--max-old-space-size=64", BINARY, "fit", "p.json", "data"];
  const { status, stderr } = spawnSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
  expect([status, stderr.split("\n").length]).toEqual([1, 2]);
  expect(stderr).toMatch(message);
});
