// Every indicator of TA-Lib against ours, as docs/ta-lib.md maps them. scripts/talib-fixtures.mjs makes the values.
import { readFileSync } from "node:fs";
import { Arithmetic, ta } from "nopeek";
import { expect, test } from "vitest";
import { readFixture, readTable } from "../support/fixtures.js";
import { expectClose, only } from "../support/helpers.js";
import { outputsOf } from "./bars.js";
import { FORMULAS } from "./formulas.js";
import { TALIB } from "./talib-map.js";

const bars = readTable("talib/bars.csv");
const cases = JSON.parse(readFixture("talib/indicators.json"));
const OPERATIONS = { ADD: "add", SUB: "subtract", MULT: "multiply", DIV: "divide" };
const JOINED = { MINMAX: ["MIN", "MAX"], MINMAXINDEX: ["MININDEX", "MAXINDEX"] };

/** TA-Lib's fixed MACD smooths by 0.15 and 0.075, which are not quite the periods 12 and 26. */
function fixedMacd({ SignalPeriod }) {
  const average = (close, options) => outputsOf("ExponentialMovingAverage", options, { close }).main;
  const minus = (a, b) => a.map((value, row) => value - b[row]);
  const line = minus(
    average(bars.close, { period: 12, smoothingFactor: 0.15 }),
    average(bars.close, { period: 26, smoothingFactor: 0.075 }),
  );
  const signal = average(line, { period: SignalPeriod });
  return [line, signal, minus(line, signal)];
}

function ourOutputs(name, settings) {
  if (name === "MACDFIX") return fixedMacd(settings);
  if (name in JOINED) return JOINED[name].flatMap((part) => ourOutputs(part, settings));
  if (name in OPERATIONS) {
    return [only(new Arithmetic({ operation: OPERATIONS[name], columns: ["close", "other"] }).fit(bars))];
  }
  const { type, options, outputs } = TALIB[name];
  const ours = outputsOf(type, options(settings), bars);
  return outputs.map((output) =>
    typeof output === "string" ? ours[output] : ours.main.map((_, row) => output(ours, row)),
  );
}

test.each(Object.entries(cases))("%s", (name, { settings, firstRow, stride, outputs }) => {
  const { later = 0, agreesFrom = 0 } = TALIB[name] ?? {};
  const rows = [...bars.close.keys()].slice(firstRow).filter((row, at) => at < 3 || (row + 1) % stride === 0);
  const isCompared = (_, at) => rows[at] >= Math.max(agreesFrom, firstRow + later);
  const ours = ourOutputs(name, settings);
  expect(Math.max(...ours.map((values) => values.findIndex(Number.isFinite)))).toBe(firstRow + later);
  Object.values(outputs).forEach((expected, at) => {
    const actual = rows.map((row) => ours[at][row]);
    expectClose(actual.filter(isCompared), expected.filter(isCompared), { relative: 1e-9, absolute: 1e-9 });
  });
});

test("the page maps each function, with the type that is tested here", () => {
  const page = readFileSync(new URL("../../docs/ta-lib.md", import.meta.url), "utf8").split("\n");
  const patterns = Object.keys(JSON.parse(readFixture("talib/patterns.json")));
  for (const name of [...Object.keys(cases), ...patterns]) {
    const row = page.find((line) => line.split("|")[1]?.includes(`\`${name}\``));
    expect(row, name).toContain(TALIB[name] ? `ta.${TALIB[name].type}.md` : name);
  }
});

test("every indicator has TA-Lib's values or a reference formula", () => {
  const inTalib = Object.values(TALIB).map(({ type }) => type);
  const elsewhere = ["averages", "statistics", "turning-points"]
    .map((name) => readFileSync(new URL(`./${name}.test.ts`, import.meta.url), "utf8"))
    .join();
  const isChecked = (type) =>
    inTalib.includes(type) ||
    type in FORMULAS ||
    new RegExp(`(\\[\\s*|,\\s+|describe\\()"${type}"`).test(elsewhere);
  expect(Object.keys(ta).filter((type) => !isChecked(type))).toEqual(["CandlestickPattern"]);
});
