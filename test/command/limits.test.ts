import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { LIMITS } from "../../node/limits.js";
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
  zip.writeUInt32LE(size, zip.indexOf("PK\x01\x02") + 24);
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
  [
    "groups",
    { ...lags, groupBy: "id" },
    () => `id,x\n${numbered(1_000_001, ",1\n")},1\n`,
    /1,000,000 groups/,
  ],
  ["nesting", nested(33), () => "x\n1\n", /nested at most 32/],
  [
    "gzipped zeros",
    lags,
    () => repeated(gzipSync(Buffer.alloc(2 ** 24, "0")), 200),
    /characters, which is the limit/,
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

test.each([
  ["gunzippedBytes", gzipSync(`t,x\n${"1,1\n".repeat(1e6)}`), /after decompression.*200 times/],
  ["sortedCells", "t,x\n2,1\n1,1\n3,1\n", /not in the order of "t".*Sort it first/],
])("a file beyond %s is refused, with that limit lowered for the test", async (name, content, message) => {
  const usual = LIMITS[name];
  onTestFinished(() => void Object.assign(LIMITS, { [name]: usual }));
  Object.assign(LIMITS, { [name]: 5 });
  const { stderr } = await workspace({ "p.json": { ...lags, time: "t" }, data: content }).call(
    "fit p.json data",
  );
  expect(stderr).toMatch(message);
});
