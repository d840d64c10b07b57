import { readFileSync } from "node:fs";
import { createFeature } from "nopeek";
import { expectClose } from "./helpers.js";

export const readFixture = (path) => readFileSync(new URL(`../fixtures/${path}`, import.meta.url), "utf8");

/** One of the plain CSV files of the fixtures, as columns. */
export function readTable(path) {
  const [header, ...rows] = readFixture(path)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const columns = header.map((name, at) => {
    const cells = rows.map((row) => row[at]);
    const isNumeric = cells.every((cell) => !Number.isNaN(Number(cell)));
    return [name, isNumeric ? cells.map((cell) => (cell === "" ? NaN : Number(cell))) : cells];
  });
  return Object.fromEntries(columns);
}

/** Cases whose values come from other software. See fixtures/README.md. */
export function readCases(suite) {
  return JSON.parse(readFixture(`cases/${suite}.json`));
}

/** Compares a column with a case's values, among which "?" is not compared. */
export function expectCaseColumn(actual, expected, { rtol = 1e-9, atol = 1e-9, upToSign }) {
  const wanted = expected.map((value, row) => (value === "?" ? actual[row] : Number(value ?? NaN)));
  const agreement = wanted.reduce((sum, value, row) => sum + (value * actual[row] || 0), 0);
  const signed = upToSign && agreement < 0 ? actual.map((value) => -value) : actual;
  expectClose(signed, wanted, { relative: rtol, absolute: atol });
}

export function runFeatureCase(testCase) {
  const { type, options, data, fitRows, expected } = testCase;
  const table = Object.entries(readTable(data));
  const rows = (from, to) => Object.fromEntries(table.map(([name, cells]) => [name, cells.slice(from, to)]));
  const feature = createFeature({ type, options });
  const frames = [feature.fit(rows(0, fitRows))];
  if (fitRows) frames.push(feature.transform(rows(fitRows)));
  for (const [name, values] of Object.entries(expected)) {
    expectCaseColumn(
      frames.flatMap((frame) => [...frame.column(name)]),
      values,
      testCase,
    );
  }
}
