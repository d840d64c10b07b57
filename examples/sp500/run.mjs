// Fits a four-stage pipeline, saves it, and has a second process continue from the file.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize } from "node:v8";
import { Pipeline } from "nopeek";
import { readPrices } from "./prices.mjs";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const { train, later } = readPrices();

const pipeline = new Pipeline(JSON.parse(readFileSync(here("pipeline.json"), "utf8")));
pipeline.fit(train);
console.log(pipeline.describe());
const saved = JSON.stringify(pipeline);
console.log(
  `\nProcess ${process.pid} fitted ${train[0].date} to ${train.at(-1).date}, and saved ${saved.length} bytes.`,
);

const folder = mkdtempSync(join(tmpdir(), "nopeek-"));
const [stateFile, resultFile] = [join(folder, "state.json"), join(folder, "rows.bin")];
try {
  writeFileSync(stateFile, saved);
  execFileSync(process.execPath, [here("resume.mjs"), stateFile, resultFile], { stdio: "inherit" });
  compare(deserialize(readFileSync(resultFile)), pipeline.transform(later).toRows());
} finally {
  rmSync(folder, { recursive: true });
}

function compare(inBatches, inOneBatch) {
  const cells = inOneBatch.flatMap((row, at) =>
    pipeline.outputNames.map((name) => [row[name], inBatches[at]?.[name]]),
  );
  const differing = cells.filter(([a, b]) => !Object.is(a, b)).length;
  console.log(`\nAgainst one batch in the first process, ${differing} of ${cells.length} values differ.`);
  process.exitCode = differing > 0 ? 1 : 0;
}
