// What the package costs before it does any work: its import in Node, and its size in a browser.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { figure, printTable, verdict } from "../measure.mjs";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TIMED_IMPORT =
  'const start = performance.now(); await import("nopeek"); console.log(performance.now() - start);';
const RUNS = 7;

function importMilliseconds() {
  const once = () =>
    Number(execFileSync(process.execPath, ["--input-type=module", "-e", TIMED_IMPORT], { cwd: ROOT }));
  return Array.from({ length: RUNS }, once).sort((a, b) => a - b)[RUNS >> 1];
}

function gzippedKilobytes(type) {
  const contents = `import { ${type.split(".")[0]} } from "nopeek"; globalThis.feature = ${type};`;
  const options = {
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  };
  return gzipSync(buildSync(options).outputFiles[0].contents).length / 1000;
}

const row = (name, value, most) => [name, figure(value), `${most}: ${verdict(value <= most)}`];
printTable(
  "The package itself",
  ["cost", "measured", "target"],
  [
    row("import, ms", importMilliseconds(), 100),
    ...["RelativeStrengthIndex", "ta.RelativeStrengthIndex"].map((type) =>
      row(`esbuild bundle of ${type}, kB gzipped`, gzippedKilobytes(type), 20),
    ),
  ],
);
