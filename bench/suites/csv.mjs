// From a CSV file to features to a CSV file, by the command and by the library, beside the same work in nodejs-polars.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import polars from "nodejs-polars";
import { Pipeline } from "../../dist/index.js";
import { readTable, writeTable } from "../../dist/node/index.js";
import {
  figure,
  medianMilliseconds,
  nanosecondsPerRow,
  prices,
  printTable,
  seededRandom,
  verdict,
} from "../measure.mjs";

const BINARY = fileURLToPath(new URL("../../dist/node/bin.js", import.meta.url));
const WINDOW = 20;
const TARGET = 2;
const TURNS = 5;
const SYMBOLS = 400;
const DAY = 86_400_000;

const folder = mkdtempSync(join(tmpdir(), "nopeek-bench-"));
const [pipeline, input, output] = ["pipeline.json", "in.csv", "out.csv"].map((name) => join(folder, name));

function twoColumns() {
  const lines = Array.from(prices(), (price, row) => `${row},${price.toFixed(4)}\n`);
  return `row,close\n${lines.join("")}`;
}

/** One row a day for each symbol, with Windows line ends. Every tenth symbol needs quotes. */
function dailyBars() {
  const random = seededRandom();
  const lines = Array.from(prices(), (close, row) => {
    const date = new Date(Date.UTC(2015, 0, 1) + DAY * Math.floor(row / SYMBOLS)).toISOString().slice(0, 10);
    const number = row % SYMBOLS;
    const symbol = number % 10 === 0 ? `"S${number}, class B"` : `S${number}`;
    const bar = [1 + 0.001 * random(), 1.002, 0.998, 1].map((factor) => (factor * close).toFixed(2));
    return `${[date, symbol, ...bar, Math.floor(1e6 * random())].join(",")}\r\n`;
  });
  return `date,symbol,open,high,low,close,volume\r\n${lines.join("")}`;
}

/** Writes the input and the pipeline, and returns the three ways to do the work. */
function prepare(text, settings) {
  const steps = [{ type: "Rolling", options: { columns: ["close"], window: WINDOW } }];
  writeFileSync(pipeline, JSON.stringify({ ...settings, steps }));
  writeFileSync(input, text);

  function viaCommand() {
    execFileSync(process.execPath, [BINARY, "fit", pipeline, input, "-o", output], { stdio: "ignore" });
  }

  async function viaLibrary() {
    await writeTable(output, new Pipeline({ ...settings, steps }).fit(await readTable(input)));
  }

  function viaPolars() {
    const close = polars.col("close");
    const grouped = (feature) => (settings.groupBy ? feature.over(settings.groupBy) : feature);
    const features = [
      grouped(close.rollingMean(WINDOW)).alias("mean"),
      grouped(close.rollingStd(WINDOW)).alias("std"),
    ];
    polars
      .readCSV(input)
      .withColumns(...features)
      .writeCSV(output);
  }

  return { viaCommand, viaLibrary, viaPolars };
}

function rowOf(name, [own, peer]) {
  return [name, figure(own), figure(peer), `${figure(own / peer)}×`, verdict(own <= TARGET * peer)];
}

try {
  const plain = prepare(twoColumns(), {});
  const rows = [
    rowOf("two columns, the command", nanosecondsPerRow([plain.viaCommand, plain.viaPolars])),
    rowOf("two columns, the library", await medianMilliseconds([plain.viaLibrary, plain.viaPolars], TURNS)),
  ];
  const bars = prepare(dailyBars(), { time: "date", groupBy: "symbol" });
  const [command, library, peer] = await medianMilliseconds(
    [bars.viaCommand, bars.viaLibrary, bars.viaPolars],
    TURNS,
  );
  rows.push(
    rowOf(`bars of ${SYMBOLS} symbols, the command`, [command, peer]),
    rowOf(`bars of ${SYMBOLS} symbols, the library`, [library, peer]),
  );
  printTable(
    "CSV to a rolling mean and std to CSV, a million rows, in ms",
    ["work", "nopeek", "nodejs-polars", "ratio", `target: ${TARGET}×`],
    rows,
  );
} finally {
  rmSync(folder, { recursive: true });
}
