// From a CSV file to features to a CSV file, by the command and by the library, beside the same work in nodejs-polars.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Pipeline } from "../../dist/index.js";
import { readTable, writeTable } from "../../dist/node/index.js";
import {
  BINARY,
  figure,
  medianMilliseconds,
  prices,
  printTable,
  seededRandom,
  verdict,
} from "../measure.mjs";
import { POLARS_SCRIPT, rollInPolars } from "../peers/polars-csv.mjs";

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

/** Writes the input and the pipeline, and returns the four ways to do the work. */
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

  function viaPolarsScript() {
    execFileSync(process.execPath, [POLARS_SCRIPT, input, output, String(WINDOW), settings.groupBy ?? ""]);
  }

  const viaPolars = () => rollInPolars(input, output, WINDOW, settings.groupBy);
  return [viaLibrary, viaCommand, viaPolars, viaPolarsScript];
}

function rowOf(name, own, peer) {
  return [name, figure(own), figure(peer), `${(own / peer).toFixed(2)}×`, verdict(own <= TARGET * peer)];
}

async function compare(name, text, settings) {
  const [library, command, peer, peerScript] = await medianMilliseconds(prepare(text, settings), TURNS);
  return [
    rowOf(`${name}: both libraries, in a running process`, library, peer),
    rowOf(`${name}: the command and a polars script, each a new process`, command, peerScript),
    rowOf(`${name}: the command, against polars in a running process`, command, peer),
  ];
}

try {
  printTable(
    "CSV to a rolling mean and std to CSV, a million rows, in ms",
    ["work", "nopeek", "nodejs-polars", "ratio", `target: ${TARGET}×`],
    [
      ...(await compare("two columns", twoColumns(), {})),
      ...(await compare(`bars of ${SYMBOLS} symbols`, dailyBars(), { time: "date", groupBy: "symbol" })),
    ],
  );
} finally {
  rmSync(folder, { recursive: true });
}
