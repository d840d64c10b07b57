// The peak memory and the speed of the command, from a million rows to ten million.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join } from "node:path";
import { BINARY, figure, printTable, ROWS, seededRandom, verdict } from "../measure.mjs";

const SYMBOLS = 100;
const LARGEST_GROWTH = 1.25;
const REPORT_USAGE =
  'data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))';
const PIPELINE = {
  time: "time",
  groupBy: "symbol",
  steps: [{ type: "Rolling", options: { columns: ["close"], window: 20, functions: ["mean", "std"] } }],
};

const folder = mkdtempSync(join(tmpdir(), "nopeek-bench-"));

/** One row a minute for each symbol. */
function writePrices(name, rows, start) {
  const random = seededRandom();
  let text = "time,symbol,close,volume\n";
  for (let minute = 0; minute < rows / SYMBOLS; minute++) {
    const time = new Date(Date.parse(start) + minute * 60_000).toISOString();
    for (let symbol = 0; symbol < SYMBOLS; symbol++) {
      text += `${time},S${symbol},${(100 + random()).toFixed(2)},${Math.floor(random() * 1e6)}\n`;
    }
    if (text.length < 2 ** 20) continue;
    appendFileSync(join(folder, name), text);
    text = "";
  }
  appendFileSync(join(folder, name), text);
}

function measure(line) {
  const words = ["--import", REPORT_USAGE, BINARY, ...line.split(" "), "-o", devNull];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stdout);
  return { megabytes: maxRSS / 1024, nanoseconds: 1000 * (userCPUTime + systemCPUTime) };
}

function compare(name, command) {
  const [small, large] = ["small.csv", "large.csv"].map((file) => measure(`${command} ${file}`));
  const growth = large.megabytes / small.megabytes;
  const figures = [large.nanoseconds / (10 * ROWS), small.megabytes, large.megabytes].map(figure);
  return [
    name,
    ...figures,
    `${growth.toFixed(2)}×`,
    `${LARGEST_GROWTH}×: ${verdict(growth <= LARGEST_GROWTH)}`,
  ];
}

try {
  writeFileSync(join(folder, "pipeline.json"), JSON.stringify(PIPELINE));
  writePrices("train.csv", 10_000, "2020-01-01");
  writePrices("small.csv", ROWS, "2021-01-01");
  writePrices("large.csv", 10 * ROWS, "2021-01-01");
  measure("fit pipeline.json train.csv --state state.json");
  printTable(
    "CSV to features to CSV, 100 symbols",
    ["command", "CPU ns a row", "peak MB, 1 million rows", "peak MB, 10 million", "growth", "target"],
    [
      compare("transform", "transform --dry-run state.json"),
      compare("fit, nothing learned", "fit pipeline.json"),
    ],
  );
} finally {
  rmSync(folder, { recursive: true });
}
