import { readFileSync } from "node:fs";
import { extract, extractFeatures } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectCaseColumn, readCases, readTable, runFeatureCase } from "../support/fixtures.js";

const cases = [...readCases("extract"), ...readCases("catch22")];
const calls = cases.filter(({ call }) => call === "extractFeatures");
const camelCase = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

describe("extractFeatures gives the columns of tsfresh, tsfx, DeltaPy and catch22, in their order", () => {
  test.each(calls)("$id", (testCase) => {
    const { id, time, ...features } = testCase.expected;
    const frame = extractFeatures(readTable(testCase.data), testCase.options);
    expect(frame.names).toEqual(Object.keys(testCase.expected));
    expect(frame.column("id")).toEqual(id);
    if (time) expect(frame.column("time")).toEqual(time.map((text) => new Date(text)));
    for (const [name, values] of Object.entries(features))
      expectCaseColumn(frame.column(name), values, testCase);
  });
});

describe("RollingExtractor gives tsfresh's values on each window", () => {
  test.each(cases.filter(({ type }) => type === "RollingExtractor"))("$id", runFeatureCase);
});

test("every calculator is a plain function, named in camel case, that gives the same values", () => {
  const series = readTable("data/series.csv");
  const rows = [...series.id.keys()].filter((row) => series.id[row] === "walk");
  const [values, times] = [series.x, series.time].map((column) => rows.map((row) => column[row]));
  const covered = new Set();
  for (const testCase of calls.filter(({ id, options }) => options.calculators[id] !== undefined)) {
    const name = camelCase(testCase.id);
    const [, ...columns] = Object.values(testCase.expected);
    const choices = testCase.options.calculators[testCase.id] ?? [undefined];
    const actual = choices.map((parameters) => extract[name](values, parameters, times));
    const expected = columns.map(([ofWalk]) => ofWalk);
    expectCaseColumn(actual, expected, testCase);
    covered.add(name);
  }
  expect([...covered].sort()).toEqual(Object.keys(extract).sort());
});

test("the manual lists every calculator", () => {
  const manual = readFileSync(new URL("../../docs/extraction.md", import.meta.url), "utf8");
  const rows = manual.slice(manual.indexOf("## The calculators")).matchAll(/^\| `(\w+)`/gm);
  expect(Array.from(rows, ([, name]) => camelCase(name)).sort()).toEqual(Object.keys(extract).sort());
});
