// Writes TA-Lib's values on synthetic bars to test/fixtures/talib. It uses nothing of this package.
// Usage: npm --prefix bench install && node scripts/talib-fixtures.mjs
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

const talib = createRequire(new URL("../bench/", import.meta.url))("talib");
const fileOf = (name) => new URL(`../test/fixtures/talib/${name}`, import.meta.url);

const ROWS = 400;
/** To keep the file small, an output is stored for its first rows and then for every tenth. */
const FIRST_ROWS = 3;
const STRIDE = 10;

/** The settings that are not TA-Lib's defaults. Periods are short where a different start must fade. */
const SETTINGS = {
  ADOSC: { FastPeriod: 4, SlowPeriod: 9 },
  BBANDS: { TimePeriod: 8, NbDevUp: 1.5, NbDevDn: 1.5, MAType: 1 },
  MA: { TimePeriod: 7, MAType: 2 },
  MACD: { FastPeriod: 4, SlowPeriod: 9, SignalPeriod: 3 },
  MACDEXT: { FastMAType: 2, SlowMAType: 2, SignalMAType: 2 },
  MAVP: { MinPeriod: 3, MaxPeriod: 12 },
  SAR: { Acceleration: 0.03, Maximum: 0.1 },
  SAREXT: {
    StartValue: -104,
    OffsetOnReverse: 0.002,
    AccelerationInitLong: 0.01,
    AccelerationLong: 0.03,
    AccelerationMaxLong: 0.08,
    AccelerationInitShort: 0.04,
    AccelerationShort: 0.02,
    AccelerationMaxShort: 0.11,
  },
  STOCH: { FastK_Period: 7, SlowK_Period: 4 },
  ...Object.fromEntries(
    ["ADX", "ADXR", "ATR", "MINUS_DI", "PLUS_DI"].map((name) => [name, { TimePeriod: 6 }]),
  ),
};

/** A walk with gaps, whose cycle changes its length and whose trend comes and goes. */
function makeBars() {
  let seed = 20;
  const random = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
  const round = (price) => Number(price.toFixed(4));
  let [close, other] = [100, 50];
  return Array.from({ length: ROWS }, (_, row) => {
    const move =
      0.5 * Math.sin(row / (3 + row / 300)) + 0.3 * Math.sin(row / 25) + 16 * (random() - 0.5) ** 3;
    const open = close + random() - 0.5;
    close += move;
    other += 0.3 * move + random() - 0.5;
    return {
      open: round(open),
      high: round(Math.max(open, close) + random() ** 2),
      low: round(Math.min(open, close) - random() ** 2),
      close: round(close),
      volume: Math.ceil(1000 * random()),
      other: round(other),
      periods: Math.round(150 * random()) / 10,
    };
  });
}

function run(name, bars, changes) {
  const column = (key) => bars.map((bar) => bar[key] ?? 0);
  const defaults = talib.explain(name).optInputs.map((input) => [input.name.slice(5), input.defaultValue]);
  const settings = { ...Object.fromEntries(defaults), ...changes };
  const { begIndex, result } = talib.execute({
    name,
    startIdx: 0,
    endIdx: bars.length - 1,
    ...Object.fromEntries(["open", "high", "low", "close", "volume"].map((key) => [key, column(key)])),
    inReal: column("close"),
    inReal0: column("close"),
    inReal1: column("other"),
    inPeriods: column("periods"),
    ...Object.fromEntries(Object.entries(settings).map(([key, value]) => [`optIn${key}`, value])),
  });
  return { settings, firstRow: begIndex, result };
}

function indicatorCase(name, bars) {
  const { settings, firstRow, result } = run(name, bars, SETTINGS[name]);
  const stride = name === "HT_TRENDMODE" ? 1 : STRIDE;
  const isKept = (_, at) => at < FIRST_ROWS || (firstRow + at + 1) % stride === 0;
  const outputs = Object.entries(result).map(([output, values]) => [
    output.slice(3),
    values.filter(isKept).map((value) => Number(value.toPrecision(11))),
  ]);
  return { settings, firstRow, stride, outputs: Object.fromEntries(outputs) };
}

/** The rows of the walk on which a pattern fires, with its value. */
function patternHits(name, bars) {
  const { firstRow, result } = run(name, bars);
  const hits = {};
  result.outInteger.forEach((value, at) => {
    if (value !== 0) hits[value] = [...(hits[value] ?? []), firstRow + at];
  });
  return { firstRow, hits };
}

/** Each line of patterns.txt is `pattern FUNCTION` or `bars = value`. This renews the values. */
function relabelPatterns(text) {
  const prelude = Array(15).fill("100 130 90 120");
  let name;
  return text.replace(/^.+$/gm, (line) => {
    if (!line.includes(" = ")) {
      name = line.split(" ")[1];
      return line;
    }
    const [given] = line.split(" = ");
    const bars = [...prelude, ...given.split(", ")].map((bar) => {
      const [open, high, low, close] = bar.split(" ").map(Number);
      return { open, high, low, close };
    });
    return `${given} = ${run(name, bars).result.outInteger.at(-1)}`;
  });
}

function writeCases(file, names, caseOf) {
  const lines = names.map((name) => `"${name}":${JSON.stringify(caseOf(name))}`);
  writeFileSync(fileOf(file), `{\n${lines.join(",\n")}\n}\n`);
}

const bars = makeBars();
const csv = [Object.keys(bars[0]), ...bars.map(Object.values)].join("\n");
writeFileSync(fileOf("bars.csv"), `${csv}\n`);

const namesIn = (isWanted) => talib.functions.filter(({ group }) => isWanted(group)).map(({ name }) => name);
const indicators = namesIn((group) => !["Pattern Recognition", "Math Transform"].includes(group));
writeCases("indicators.json", indicators, (name) => indicatorCase(name, bars));
const patterns = namesIn((group) => group === "Pattern Recognition");
writeCases("patterns.json", patterns, (name) => patternHits(name, bars));
writeFileSync(fileOf("patterns.txt"), relabelPatterns(readFileSync(fileOf("patterns.txt"), "utf8")));
