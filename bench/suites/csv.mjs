// From a CSV file to features to a CSV file: the whole command, beside the same work in nodejs-polars.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import polars from "nodejs-polars";
import { figure, nanosecondsPerRow, prices, printTable, verdict } from "../measure.mjs";

const BINARY = fileURLToPath(new URL("../../dist/node/bin.js", import.meta.url));
const WINDOW = 20;
const TARGET = 2;

const folder = mkdtempSync(join(tmpdir(), "nopeek-bench-"));
const [pipeline, input, output] = ["pipeline.json", "in.csv", "out.csv"].map((name) => join(folder, name));

function viaCommand() {
  execFileSync(process.execPath, [BINARY, "fit", pipeline, input, "-o", output], { stdio: "ignore" });
}

function viaPolars() {
  const close = polars.col("close");
  const features = [close.rollingMean(WINDOW).alias("mean"), close.rollingStd(WINDOW).alias("std")];
  polars
    .readCSV(input)
    .withColumns(...features)
    .writeCSV(output);
}

try {
  const steps = [{ type: "Rolling", options: { columns: ["close"], window: WINDOW } }];
  writeFileSync(pipeline, JSON.stringify({ steps }));
  const lines = Array.from(prices(), (price, row) => `${row},${price.toFixed(4)}\n`);
  writeFileSync(input, `row,close\n${lines.join("")}`);
  const [own, peer] = nanosecondsPerRow([viaCommand, viaPolars]);
  printTable(
    "CSV to a rolling mean and std to CSV, a million rows, in ms",
    ["nopeek", "nodejs-polars", "ratio", `target: ${TARGET}×`],
    [[figure(own), figure(peer), `${figure(own / peer)}×`, verdict(own <= TARGET * peer)]],
  );
} finally {
  rmSync(folder, { recursive: true });
}
