// The report on 800 features and a million rows, beside computing those features alone.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Pipeline } from "../../dist/index.js";
import { writeTable } from "../../dist/node/index.js";
import { BINARY, figure, prices, printTable, ROWS } from "../measure.mjs";

const FEATURES = 800;
const SYMBOLS = 10;
const BATCH_ROWS = 2600;
const PIPELINE = {
  time: "minute",
  groupBy: "symbol",
  target: "label",
  steps: Array.from({ length: FEATURES }, (_, at) => ({
    type: "ExponentialMovingFeature",
    options: { columns: ["close"], span: at + 2 },
  })),
};

const data = {
  minute: Float64Array.from({ length: ROWS }, (_, row) => Math.floor(row / SYMBOLS)),
  symbol: Array.from({ length: ROWS }, (_, row) => `S${row % SYMBOLS}`),
  close: prices(),
  label: prices(ROWS, 2),
};

function seconds(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

function computeFeatures() {
  const pipeline = new Pipeline(PIPELINE);
  for (let start = 0; start < ROWS; start += BATCH_ROWS) {
    const columns = Object.entries(data).map(([name, cells]) => [
      name,
      cells.slice(start, start + BATCH_ROWS),
    ]);
    pipeline.fit(Object.fromEntries(columns), { firstFit: start === 0 });
  }
}

function makeReport() {
  const { status, stderr } = spawnSync(
    process.execPath,
    [BINARY, "report", "pipeline.json", "data.csv", "--no-checks"],
    {
      cwd: folder,
      encoding: "utf8",
    },
  );
  if (status !== 0) throw new Error(stderr);
}

const folder = mkdtempSync(join(tmpdir(), "nopeek-bench-"));
try {
  writeFileSync(join(folder, "pipeline.json"), JSON.stringify(PIPELINE));
  await writeTable(join(folder, "data.csv"), data);
  const [alone, report] = [computeFeatures, makeReport].map(seconds);
  const megabytes = statSync(join(folder, "report.html")).size / 2 ** 20;
  printTable(
    `A report on ${FEATURES} features of a million rows, from CSV, with --no-checks`,
    ["report, s", "features alone, s", "ratio", "page, MB"],
    [[report, alone, report / alone, megabytes].map(figure)],
  );
} finally {
  rmSync(folder, { recursive: true });
}
