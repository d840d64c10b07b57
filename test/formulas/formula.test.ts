import { Alpha158, CrossSectional, Formula, loadFeature, Pipeline, Rolling, ta } from "nopeek";
import { describe, expect, test } from "vitest";
import { executorOf } from "../../src/engine/feature.js";
import { readTable } from "../support/fixtures.js";

const panel = readTable("data/panel.csv");
const bySymbol = { time: "date", groupBy: "symbol" };
const one = (text: string, options = {}) => new Formula({ formulas: { f: text }, ...options });

describe("an error points at its place", () => {
  test.each([
    ["close + meen(close, 3)", 9, 'no function "meen". Did you mean "mean"?'],
    ["Ref(close, 3)", 1, 'Did you mean "lag"?'],
    ["Max(close, 3)", 1, 'Did you mean "highest"?'],
    ["toString(close)", 1, 'no function "toString"'],
    ["lag(close, 0)", 12, "look-ahead"],
    ["1 + diff(close, -2)", 17, "look-ahead"],
    ["mean(close, 2.5)", 13, "the window must be a whole number"],
    ["mean(close, n)", 13, "cannot be computed"],
    ['mean(close, "soon")', 13, "a duration"],
    ["quantile(close, 5, 80)", 20, "from 0 to 1"],
    ["mean(close)", 1, "write mean(x, window)"],
    ["rank(close, 5)", 1, "tsRank"],
    ["-close ** 2", 8, "ambiguous"],
    ["close ^ 2", 7, "write **"],
    ["close = open", 7, "write =="],
    ["Adj Close", 5, "col("],
    ["max(open close)", 10, "expected an operator"],
    ["open, close", 5, 'unexpected ","'],
    ["(open + close", 14, "unclosed ("],
    ["open +", 7, "expected expression"],
    ["", 1, "expected a number"],
    ["close[1]", 1, "lag(x, 1)"],
    ["Math.log(close)", 1, "only a function's name"],
    ['2 * "close"', 5, "col("],
    ["col(close)", 1, "in quotes"],
  ])("%s", (text, character, reason) => {
    expect(() => one(text)).toThrow(`formula "f", character ${character}, at `);
    expect(() => one(text)).toThrow(reason);
  });

  test("and quotes the text from there on", () => {
    expect(() => one("close + meen(close, 3)")).toThrow('character 9, at "meen(close, 3)": ');
  });

  test.each(["open - clsoe", "open - clsoe + rank(open)"])("and names the nearest column: %s", (text) => {
    expect(() => one(text, bySymbol).fit(panel)).toThrow(
      /character 8, at "clsoe.*: the data has no column "clsoe".*Did you mean "close"/,
    );
  });

  test("and says that a formula comes too late to be read", () => {
    expect(() => new Formula({ formulas: { a: "b + 1", b: "x" } }).fit({ x: [1] })).toThrow(
      "only those before it",
    );
  });

  test.each(["rank(x)", 'sum(x, "1d")'])("%s needs a time", (text) => {
    expect(() => one(text).fit({ x: [1] })).toThrow('"time"');
  });
});

describe("limits", () => {
  test("a formula may have 10,000 characters, in a sum of any length", () => {
    expect(one(`${"x+".repeat(4999)}x `).update({ x: 1 }).f).toBe(5000);
    expect(() => one(`${"x+".repeat(5000)}x`)).toThrow("longer than 10000 characters");
  });

  test.each([
    (depth: number) => `${"(".repeat(depth)}x${")".repeat(depth)}`,
    (depth: number) => `${"abs(".repeat(depth)}x${")".repeat(depth)}`,
    (depth: number) => `${"!".repeat(depth)}x`,
    (depth: number) => `${"x?x:".repeat(depth)}x`,
    (depth: number) => `${"x**".repeat(depth)}x`,
  ])("it may be 100 levels deep (%#)", (nest) => {
    expect(one(nest(100)).update({ x: 1 }).f).toBe(1);
    for (const depth of [102, 1900]) expect(() => one(nest(depth))).toThrow("100 levels deep");
  });

  test("formulas that each use the last one twice stay small", () => {
    const doublings = Array.from({ length: 60 }, (_, at) => [`f${at + 1}`, `f${at} + mean(f${at}, 1)`]);
    const formula = new Formula({ formulas: Object.fromEntries(doublings) });
    expect(formula.update({ f0: 1 }).f60).toBe(2 ** 60);
    expect(JSON.stringify(formula).length).toBeLessThan(10_000);
  });
});

describe("names", () => {
  test("those of an object's members are plain names", () => {
    const formulas = JSON.parse(
      '{ "__proto__": "constructor + 1", "prototype": "lag(__proto__) * valueOf" }',
    );
    const formula = new Formula({ formulas });
    formula.fit({ constructor: [1], valueOf: [2] });
    const row = loadFeature(JSON.parse(JSON.stringify(formula))).update({ constructor: 5, valueOf: 10 });
    expect(Object.entries(row)).toEqual([
      ["__proto__", 6],
      ["prototype", 20],
    ]);
  });

  test.each(["close", "rank(close)"])("`outputs` hides a formula, and `name` is a prefix: %s", (inner) => {
    const formula = new Formula({
      formulas: { inner, outer: "-inner" },
      outputs: ["outer"],
      name: "my",
      ...bySymbol,
    });
    expect(formula.fit(panel).names).toEqual(["my__outer"]);
    expect(() => new Formula({ formulas: { inner }, outputs: ["other"] })).toThrow('no output "other"');
  });

  test("a formula may take the name of the column that it reads", () => {
    const formula = new Formula({ formulas: { before: "sum(x, 2)", x: "10 * x", after: "sum(x, 2)" } });
    formula.fit({ x: [1] });
    expect(loadFeature(formula.toJSON()).update({ x: 2 })).toEqual({ before: 3, x: 20, after: 30 });
  });

  test("outputs share no array with the data or with each other", () => {
    const x = Float64Array.of(1, Number.POSITIVE_INFINITY);
    const frame = new Formula({ formulas: { a: "x", b: "rank(x)", c: "b" }, time: "t" }).fit({
      t: [1, 1],
      x,
    });
    expect([...frame.numbers("a")]).toEqual([1, Number.NaN]);
    expect(frame.column("b")).not.toBe(frame.column("c"));
  });
});

describe("what the executor is told", () => {
  test.each([
    ["x + 1", 1],
    ["mean(lag(x, 2), 5)", 7],
    ["corr(x, diff(x), 4) + ema(x, 9)", 5],
    ["fillMissing(lag(x, 9), lag(x, 2))", 3],
    ["count(lag(x, 9), 4)", 4],
    ["sum(rank(lag(x, 3)), 2)", 5],
  ])("%s is ready after %i rows", (text, rows) => {
    const formula = one(text, { time: "t" });
    expect(formula.warmUpPeriod).toBe(rows);
    for (let row = 1; row <= rows; row++) {
      const [value] = formula.fit({ t: [row], x: [row * row] }, { firstFit: row === 1 }).numbers("f");
      expect([formula.isReady(), !Number.isNaN(value)]).toEqual([row === rows, row === rows]);
    }
  });

  test("each formula has its own sources and warm-up", () => {
    const steps = [
      new ta.SimpleMovingAverage({ period: 10 }),
      new Formula({ formulas: { slow: "lag(close__sma_10)", fast: "lag(close, 2)" } }),
    ];
    expect(new Pipeline({ steps }).warmUpPeriod).toBe(11);
    expect(new Pipeline({ steps, select: "fast" }).warmUpPeriod).toBe(3);
  });

  test.each(["mean(close, 20) / close__sma_10", "mean(close, 12) + sum(close__sma_10, 5)"])(
    "an earlier step's warm-up counts only where it is read: %s",
    (text) => {
      const pipeline = new Pipeline({ steps: [new ta.SimpleMovingAverage({ period: 10 }), one(text)] });
      const values = pipeline.fit(readTable("data/single.csv")).numbers("f");
      expect(pipeline.warmUpPeriod).toBe(1 + values.findIndex(Number.isFinite));
    },
  );

  test("a formula that reads the target too early is a label", () => {
    const formula = new Formula({ formulas: { safe: "mean(lag(y, 1), 7)", leak: "mean(y, 7)", free: "x" } });
    const pipeline = new Pipeline({ target: "y", onWarning: "ignore", steps: [formula] });
    pipeline.fit({ x: [1, 2], y: [3, 5] });
    expect(pipeline.labelColumns).toEqual(["y", "leak"]);
  });

  test.each([
    ["mean(y, 7)", 0],
    ["mean(lag(y, 1), 7)", 1],
    ["lag(lag(y, 2) + lag(y, 5), 3) * x", 5],
    ["diff(y, 3)", 0],
    ["rank(lag(y, 2))", 2],
    ["lag(rank(y), 2)", 0],
    ["x", Number.POSITIVE_INFINITY],
  ])("%s reads y at a lag of %d", (text, lag) => {
    const formula = new Formula({ formulas: { other: "y", f: text }, time: "t" });
    formula.fit({ t: [1], x: [1], y: [1] });
    const writes = executorOf(formula)
      .dataflow?.root.declare([])
      .writes.find(({ names }) => names[0] === "f");
    expect(writes?.leastLag?.("f", "y")).toBe(lag);
  });

  test("only a cross-section makes it compare groups", () => {
    const factsOf = (text: string) => executorOf(one(text)).blueprint.facts;
    expect(factsOf("mean(x, 3)")).toMatchObject({
      comparesGroups: false,
      needsWholeTimes: false,
      needsTables: false,
    });
    expect(factsOf("mean(rank(x), 3)")).toMatchObject({ comparesGroups: true, needsWholeTimes: true });
  });
});

describe("state", () => {
  test("is saved under the calls as written, whichever of them share a window", () => {
    const formula = new Formula({
      formulas: { a: "x + 1", b: "mean(a, 2) + std(a, 2)", c: "sum(x+1, 2) + diff(x)" },
    });
    formula.fit({ x: [1, 2, 3] });
    const window = { values: [3, 4], rowsSincePivot: 1 };
    expect(formula.toJSON().state).toMatchObject({
      carried: [
        { states: [{ 'window(formula("a"), 2)': window, "window((x + 1), 2)": window, "lag(x, 1)": [3] }] },
      ],
    });
  });

  test("that lacks a window is refused", () => {
    const formula = one("mean(x, 2)");
    formula.fit({ x: [1] });
    expect(() => loadFeature(JSON.parse(JSON.stringify(formula).replace("window(x", "window(y")))).toThrow(
      "damaged",
    );
  });

  test("is as it was after a late cross-section is refused", () => {
    const formula = one("cumSum(rank(x))", { time: "t", groupBy: "id" });
    formula.fit({ t: [1, 1], id: ["a", "b"], x: [1, 2] });
    expect(() => formula.transform({ t: [1], id: ["c"], x: [3] })).toThrow("late");
    expect([...formula.transform({ t: [2, 2], id: ["a", "b"], x: [1, 2] }).numbers("f")]).toEqual([1, 2]);
  });
});

test("functions give what their steps give, in the pipeline's time zone", () => {
  const frame = new Pipeline({
    ...bySymbol,
    timeZone: "America/New_York",
    steps: [
      new Rolling({ columns: ["close"], window: "1mo", functions: ["std"], name: "month" }),
      new CrossSectional({ columns: ["close__month__std"], functions: ["zscore"] }),
      new Formula({ formulas: { within: 'std(close, "1mo")' } }),
      new Formula({ formulas: { across: 'zscore(std(close, "1mo"))' } }),
    ],
  }).fit(panel);
  expect(frame.column("within")).toEqual(frame.column("close__month__std"));
  expect(frame.column("across")).toEqual(frame.column("close__month__std__cross__zscore"));
});

describe("Alpha158", () => {
  const { vwap, ...bars } = readTable("data/single.csv");

  test("writes 158 factors, or 157 without a vwap", () => {
    expect(new Alpha158().fit({ ...bars, vwap }).names).toHaveLength(158);
    const { names } = new Alpha158().fit(bars);
    expect(names).toHaveLength(157);
    expect(names).not.toContain("alpha158__vwap0");
    expect(names.slice(11, 14)).toEqual(["alpha158__low0", "alpha158__roc5", "alpha158__roc10"]);
  });

  test("carries state only for the outputs that are kept", () => {
    const few = new Alpha158({ outputs: ["ma5", "kmid"] });
    expect(few.fit(bars).column("alpha158__ma5")).toEqual(new Alpha158().fit(bars).column("alpha158__ma5"));
    expect(few.warmUpPeriod).toBe(5);
    expect(JSON.stringify(few).match(/window\(/g)).toHaveLength(1);
  });
});

test("a large panel with many outputs, which is written group after group, comes out in its rows' order", () => {
  const x = Float64Array.from({ length: 60_000 }, (_, row) => row);
  const lags = Array.from({ length: 16 }, (_, at) => at + 1);
  const formulas = Object.fromEntries(lags.map((rows) => [`lag${rows}`, `lag(sum(x, "1ms"), ${rows})`]));
  const frame = new Formula({ formulas, time: "t", timeUnit: "ms", groupBy: "id" }).fit({
    x,
    t: x,
    id: x.map((row) => row % 3),
  });
  for (const rows of lags) {
    const isRight = (value: number, row: number): boolean =>
      Object.is(value, row < 3 * rows ? Number.NaN : row - 3 * rows);
    expect(frame.numbers(`lag${rows}`).every(isRight)).toBe(true);
  }
});
