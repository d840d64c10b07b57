// What the package costs before it does any work: its start in Node, and its size in a browser.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { bundleOne } from "../browser-bundle.mjs";
import { figure, printTable } from "../measure.mjs";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const BINARY = join(ROOT, "dist/node/bin.js");
const RUNS = 7;

const ROOT_TYPES = ["RelativeStrengthIndex", "Rolling"];
const TA_TYPES = [
  "ta.ExponentialMovingAverage",
  "ta.SimpleMovingAverage",
  "ta.RelativeStrengthIndex",
  "ta.BollingerBands",
];
const BUNDLES = [
  ...ROOT_TYPES.map((type) => ({ type, entry: "nopeek", bundler: "esbuild" })),
  ...TA_TYPES.map((type) => ({ type, entry: "nopeek/ta", bundler: "esbuild" })),
  ...TA_TYPES.map((type) => ({ type, entry: "nopeek", bundler: "Rolldown" })),
  // esbuild keeps the whole of a namespace that a module exports.
  { type: "ta.RelativeStrengthIndex", entry: "nopeek", bundler: "esbuild" },
];

const medianOf = (measure) => Array.from({ length: RUNS }, measure).sort((a, b) => a - b)[RUNS >> 1];

/** As the process itself times it, so without Node's own start. */
function scriptMilliseconds(script) {
  const timed = `const start = performance.now(); ${script}; console.log(performance.now() - start);`;
  const words = ["--input-type=module", "-e", timed];
  return medianOf(() => Number(execFileSync(process.execPath, words, { cwd: ROOT })));
}

function processMilliseconds(words, cwd = ROOT) {
  return medianOf(() => {
    const start = performance.now();
    execFileSync(process.execPath, words, { cwd, stdio: "pipe" });
    return performance.now() - start;
  });
}

function tinyFitMilliseconds() {
  const folder = mkdtempSync(join(tmpdir(), "nopeek-bench-"));
  try {
    writeFileSync(join(folder, "pipeline.json"), JSON.stringify({ steps: [{ type: TA_TYPES[0] }] }));
    writeFileSync(join(folder, "prices.csv"), "close\n1\n2\n3\n");
    return processMilliseconds([BINARY, "fit", "pipeline.json", "prices.csv"], folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const FIRST_FIT = 'new (await import("nopeek")).ta.RelativeStrengthIndex().fit({ close: [1, 2, 3] })';
printTable(
  "Starting in Node",
  ["work", "ms"],
  [
    ["import nopeek", figure(scriptMilliseconds('await import("nopeek")'))],
    ["that, and a first fit of three rows", figure(scriptMilliseconds(FIRST_FIT))],
    ["import nopeek/node", figure(scriptMilliseconds('await import("nopeek/node")'))],
    ["whole process: Node alone", figure(processMilliseconds(["-e", ""]))],
    ["whole process: nopeek --version", figure(processMilliseconds([BINARY, "--version"]))],
    ["whole process: nopeek fit on three rows", figure(tinyFitMilliseconds())],
  ],
);

const sizes = [];
for (const bundle of BUNDLES) {
  const kilobytes = gzipSync(await bundleOne(bundle)).length / 1000;
  sizes.push([bundle.type, bundle.entry, bundle.bundler, figure(kilobytes)]);
}
printTable("A browser bundle of one indicator", ["class", "from", "bundler", "kB gzipped"], sizes);
