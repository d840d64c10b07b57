// The built entries, as Node finds them by name. Each script runs in a process of its own.
import { execFileSync } from "node:child_process";
import * as root from "nopeek";
import * as nodeEntry from "nopeek/node";
import { expect, test } from "vitest";
import { examples, rowsFor } from "../promises/states.js";

function printedBy(script, input) {
  const words = ["--input-type=module", "-e", script];
  return JSON.parse(execFileSync(process.execPath, words, { input, encoding: "utf8", maxBuffer: 2 ** 28 }));
}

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
    const fitted = feature.fit(rows).toRows();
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
  expect(printedBy(script, cases)).toEqual(JSON.parse(exercise(root, JSON.parse(cases))));
});

test("the ml-* packages are loaded by the first fit that needs them", () => {
  const answers = printedBy(`
    import { createRequire } from "node:module";
    import { PCA } from "nopeek";

    const { cache } = createRequire(process.cwd());
    const before = Object.keys(cache);
    new PCA({ components: 1 }).fit({ x: [1, 2, 4], y: [3, 1, 0] });
    console.log(JSON.stringify([before, Object.keys(cache).some((path) => path.includes("ml-pca"))]));
  `);
  expect(answers).toEqual([[], true]);
});

test("importing the entries loads no other package", () => {
  const refusePackages = `
    export async function resolve(specifier, context, next) {
      if (!/^(node:|nopeek|\\.)/.test(specifier)) throw new Error(specifier + " was loaded");
      return next(specifier, context);
    }`;
  const loaded = printedBy(`
    import { register } from "node:module";
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(refusePackages)}`)});
    const entries = ["nopeek", "nopeek/ta", "nopeek/node", "valibot"];
    const results = await Promise.allSettled(entries.map((entry) => import(entry)));
    console.log(JSON.stringify(results.map(({ reason }) => reason?.message ?? "loaded")));
  `);
  expect(loaded).toEqual(["loaded", "loaded", "loaded", "valibot was loaded"]);
});
