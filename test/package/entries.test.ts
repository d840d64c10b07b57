// The built entries, as Node finds them by name. Each script runs in a process of its own.
import { execFileSync } from "node:child_process";
import * as root from "nopeek";
import * as nodeEntry from "nopeek/node";
import { expect, test } from "vitest";

function printedBy(script) {
  const words = ["--input-type=module", "-e", script];
  return JSON.parse(execFileSync(process.execPath, words, { encoding: "utf8" }));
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
