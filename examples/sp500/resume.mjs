// The second process: loads the saved pipeline, and takes the later rows in uneven batches and one by one.
import { readFileSync, writeFileSync } from "node:fs";
import { serialize } from "node:v8";
import { Frame, loadFeature } from "nopeek";
import { readPrices } from "./prices.mjs";

const BATCH_SIZES = [1, 7, 0, 250, 2, 31];
const [stateFile, resultFile] = process.argv.slice(2);
const { later } = readPrices();

const pipeline = loadFeature(JSON.parse(readFileSync(stateFile, "utf8")));
const rows = [];
let batches = 0;
while (rows.length < later.length) {
  const batch = later.slice(rows.length, rows.length + BATCH_SIZES[batches++ % BATCH_SIZES.length]);
  rows.push(...(batch.length === 1 ? [pipeline.update(batch[0])] : pipeline.transform(batch).toRows()));
}
writeFileSync(resultFile, serialize(rows));

console.log(
  `Process ${process.pid} loaded them, and continued to ${later.at(-1).date} in ${batches} uneven batches:\n`,
);
console.log(Frame.from(rows).select("date", "close", "close__rsi_14", "pca__1", "pca__1__extract_10__mean"));
