// The candlestick patterns against TA-Lib's. scripts/talib-fixtures.mjs makes the values.
import { ta } from "nopeek";
import { describe, expect, test } from "vitest";
import { readFixture, readTable } from "../support/fixtures.js";
import { only } from "../support/helpers.js";

const PRELUDE = Array(15).fill("100 130 90 120");
/** TA-Lib's value for a body that shares an end with the other, which is no pattern here. */
const SHARED_END = 80;

const A_ROW_LATER = ["matHold", "riseFallThreeMethods"];

const walk = readTable("talib/bars.csv");
const onWalk = JSON.parse(readFixture("talib/patterns.json"));
const sections = readFixture("talib/patterns.txt")
  .trim()
  .split(/\r?\n\r?\n/)
  .map((section) => section.split(/\r?\n/))
  .map(([heading, ...lines]) => [...heading.split(" "), lines]);

const inOurTerms = (value) => (Math.abs(value) === SHARED_END ? 0 : Math.sign(value));
const detect = (pattern, bars) => only(new ta.CandlestickPattern({ pattern }).fit(bars));

function toBar(text) {
  const [open, high, low, close] = text.split(" ").map(Number);
  return { open, high, low, close };
}

test("each of TA-Lib's patterns has its cases", () => {
  expect(sections.map(([, name]) => name).sort()).toEqual(Object.keys(onWalk).sort());
});

describe.each(sections)("%s is %s", (pattern, name, lines) => {
  test("on bars that form it, and on a near miss for each condition", () => {
    const cases = lines.map((line) => line.split(" = "));
    const actual = cases.map(([bars]) => [
      bars,
      detect(pattern, [...PRELUDE, ...bars.split(", ")].map(toBar)).at(-1),
    ]);
    expect(actual).toEqual(cases.map(([bars, value]) => [bars, inOurTerms(Number(value))]));
    expect(new Set(actual.map(([, value]) => Math.abs(value)))).toEqual(new Set([0, 1]));
  });

  test("on a random walk", () => {
    const { firstRow, hits } = onWalk[name];
    const expected = walk.close.map(() => 0);
    for (const [value, rows] of Object.entries(hits))
      for (const row of rows) expected[row] = inOurTerms(Number(value));
    const actual = detect(pattern, walk);
    const first = firstRow + (A_ROW_LATER.includes(pattern) ? 1 : 0);
    expect(actual.slice(first)).toEqual(expected.slice(first));
  });
});
