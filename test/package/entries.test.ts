// The built entries, as Node finds them by name. Each script runs in a process of its own.
import { execFileSync, spawnSync } from "node:child_process";
import * as root from "nopeek";
import * as nodeEntry from "nopeek/node";
import { expect, test } from "vitest";
import { BINARY, workspace } from "../command/workspace.js";
import { examples, rowsFor } from "../promises/states.js";

const DIST = new URL("../../dist/", import.meta.url);
const INLINING_FLAGS = process.execArgv.filter((flag) => flag.startsWith("--max-inlined"));

function textPrintedBy(script, input) {
  const words = [...INLINING_FLAGS, "--input-type=module", "-e", script];
  return execFileSync(process.execPath, words, { input, encoding: "utf8", maxBuffer: 2 ** 28 }).trim();
}

const printedBy = (script) => JSON.parse(textPrintedBy(script));

test("every entry has the same copy of the engine", () => {
  const answers = printedBy(`
    import { Frame, NopeekError, Pipeline, ta } from "nopeek";
    import { readTable } from "nopeek/node";
    import { SimpleMovingAverage } from "nopeek/ta";

    const steps = [new SimpleMovingAverage({ period: 2 })];
    console.log(JSON.stringify([
      SimpleMovingAverage === ta.SimpleMovingAverage,
      new Pipeline({ steps }).fit({ close: [1, 3] }) instanceof Frame,
      (await readTable("absent.csv").catch((error) => error)) instanceof NopeekError,
    ]));
  `);
  expect(answers).toEqual([true, true, true]);
});

test.each([
  ["nopeek", root],
  ["nopeek/ta", root.ta],
  ["nopeek/node", nodeEntry],
])("the classes and functions of %s keep the names that they have in the source", (entry, source) => {
  const built = printedBy(`
    const names = Object.values(await import("${entry}")).flatMap(({ name }) => name ?? []);
    console.log(JSON.stringify(names));
  `);
  const names = Object.values(source).flatMap(({ name }) => name ?? []);
  expect(built.sort()).toEqual(names.sort());
});

/** It runs here on the source, and as text in the other process. */
function exercise({ createFeature, listFeatures, listOptions, loadFeature }, cases) {
  const catalogue = listFeatures().map((entry) => ({ ...entry, options: listOptions(entry.type) }));
  const results = cases.map(({ example, rows }) => {
    const feature = createFeature(example);
    const frame = feature.fit(rows);
    const fitted = frame.names.map((name) => [name, Array.from(frame.column(name))]);
    const copy = loadFeature(feature.toJSON()).clone();
    return { fitted, saved: copy.toJSON(), name: copy.constructor.name, description: copy.describe() };
  });
  return JSON.stringify({ catalogue, results });
}

test("every feature of the bundle has the options, outputs and saved state that it has in the source", () => {
  const cases = JSON.stringify(
    examples.map((example) => ({ example, rows: rowsFor(root.createFeature(example)) })),
  );
  const script = `
    import { readFileSync } from "node:fs";
    import * as nopeek from "nopeek";
    console.log((${exercise})(nopeek, JSON.parse(readFileSync(0, "utf8"))));
  `;
  const [inBundle, inSource] = [textPrintedBy(script, cases), exercise(root, JSON.parse(cases))];
  // A deep comparison of this much takes seconds, so it only says where the texts differ.
  if (inBundle !== inSource) expect(JSON.parse(inBundle)).toEqual(JSON.parse(inSource));
  expect(inBundle.length).toBe(inSource.length);
});

/** The packages that our own modules have imported when the process ends. */
function packagesLoadedBy(...words) {
  const hooks = `
    import { writeSync } from "node:fs";
    export function resolve(specifier, context, next) {
      if (context.parentURL?.startsWith("${DIST}") && !/^(node:|\\.)/.test(specifier)) writeSync(3, specifier + " ");
      return next(specifier, context);
    }`;
  const asUrl = (code) => `data:text/javascript,${encodeURIComponent(code)}`;
  const preload = `import { register } from "node:module"; register(${JSON.stringify(asUrl(hooks))});`;
  const { status, stderr, output } = spawnSync(process.execPath, ["--import", asUrl(preload), ...words], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  expect(status, stderr).toBe(0);
  return [...new Set(output[3].split(" ").filter(Boolean))].sort();
}

test("importing the entries loads no package", () => {
  const script = 'import "nopeek"; import "nopeek/ta"; import "nopeek/node";';
  expect(packagesLoadedBy("--input-type=module", "-e", script)).toEqual([]);
});

test("the command loads a file format's package only for a file of that format", () => {
  const { path } = workspace({ "pipeline.json": { type: "Lags" }, "data.csv": "x\n1\n2\n" });
  const loadedFor = (out) =>
    packagesLoadedBy(BINARY, "fit", path("pipeline.json"), path("data.csv"), "--output", path(out));
  expect(loadedFor("out.csv")).toEqual(["commander"]);
  expect(loadedFor("out.arrow")).toEqual(["apache-arrow", "commander"]);
});
