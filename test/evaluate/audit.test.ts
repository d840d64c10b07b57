import { DataFrame } from "danfojs-node";
import * as nopeek from "nopeek";
import { describe, expect, test } from "vitest";
import { executorOf } from "../../src/engine/feature.js";
import { syntheticData } from "../../src/evaluate/check/synthetic.js";
import { failure, randomWalk, seeded } from "../support/helpers.js";

const { auditLeakage, createFeature, defineFeature, makeTarget, Lags, Pipeline, Rolling, StandardScaler } =
  nopeek;

const close = randomWalk(200);
const day = close.map((_, row) => row);
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
/** A function of the column `close` as a plain array. */
const ofClose = (compute) => (frame) => ({ out: compute([...frame.column("close")]) });
const found = (...call) => auditLeakage(...call).leaks.map(({ column, row, kind }) => [column, row, kind]);

describe("a function that looks ahead is caught at its first leaking row", () => {
  test.each([
    ["the mean of the whole series", (x) => x.map((value) => value - mean(x)), 0],
    ["a centred window", (x) => x.map((_, at) => (at < 2 ? NaN : mean(x.slice(at - 2, at + 3)))), 2],
    ["a negative shift", (x) => x.map((_, at) => x[at + 1]), 0],
    ["a shift far ahead", (x) => x.map((_, at) => x[at + 150]), 0],
    ["the number of rows", (x) => x.map((_, at) => (at + 1) / x.length), 0],
    [
      "a warm-up filled with the first full mean",
      (x) => x.map((_, at) => mean(x.slice(Math.max(0, at - 4), Math.max(5, at + 1)))),
      0,
    ],
    ["a leak on one early row alone", (x) => x.map((value, at) => (at === 7 ? x[8] : value)), 7],
    ["a millionth of the next value", (x) => x.map((value, at) => value + 1e-6 * (x[at + 1] ?? value)), 0],
  ])("%s", (_, compute, row) => {
    expect(found(ofClose(compute), { close })).toEqual([["out", row, "future"]]);
    expect(found(ofClose(compute), { close: close.map((value) => value * 1e-11) })).toHaveLength(1);
  });

  test("a backward fill of a single gap among many rows", () => {
    const gappy = randomWalk(3000).with(1777, NaN);
    const fill = (x) => x.map((value, at) => (Number.isNaN(value) ? x[at + 1] : value));
    expect(found(ofClose(fill), { close: gappy })).toEqual([["out", 1777, "future"]]);
  });

  test.each([
    ["maximum", Math.max, 1000],
    ["minimum", Math.min, 1],
  ])("a %s that lies in the first row, which no cut moves", (_, extreme, first) => {
    const scale = ofClose((x) => x.map((value) => value / extreme(...x)));
    const [leak] = auditLeakage(scale, { close: close.with(0, first) }).leaks;
    expect(leak).toMatchObject({ row: 0, message: expect.stringContaining("later rows change") });
  });

  test("text from a later row", () => {
    const state = close.map((value) => (value > 100 ? "high" : "low"));
    const next = (frame) => ({ next: frame.column("state").map((_, at, all) => all[at + 1]) });
    expect(found(next, { state })).toEqual([["next", 0, "future"]]);
  });

  test("a negative shift whose last row is dropped", () => {
    const shift = (frame) =>
      frame
        .toRows()
        .slice(0, -1)
        .map((row, at) => ({ ...row, next: frame.column("close")[at + 1] }));
    expect(found(shift, { day, close }, { time: "day" })).toEqual([["next", 0, "future"]]);
    expect(found(shift, { day, close })).toEqual([["next", 0, "future"]]);
  });

  test("a lag by position on rows that run newest first", () => {
    const lag = ofClose((x) => x.map((_, at) => x[at - 1]));
    expect(found(lag, { day: day.toReversed(), close }, { time: "day" })).toEqual([["out", 199, "future"]]);
  });

  test("a function that fits our scaler on all that it is given", () => {
    expect(found((frame) => new StandardScaler().fit(frame), { close })).toEqual([["close__z", 0, "future"]]);
  });

  test("one that throws on few rows is still caught there, by altering", () => {
    const seeded = ofClose((x) => {
      if (x.length < 100) throw new Error("too short");
      return x.map((value, at) => (at === 0 ? x[1] : value));
    });
    const { leaks, skipped } = auditLeakage(seeded, { close });
    expect(leaks).toMatchObject([{ column: "out", row: 0 }]);
    expect(skipped).toBeGreaterThan(0);
  });

  test.each([
    ["an array of numbers", (x) => x, "value"],
    ["rows", (x) => x.map((out) => ({ out })), "out"],
    ["a danfo.js DataFrame", (out) => new DataFrame({ out }), "out"],
  ])("it may return %s", (_, wrap, name) => {
    const reversed = (frame) => wrap([...frame.column("close")].reverse());
    expect(found(reversed, { close }, { cuts: 4 })).toEqual([[name, 0, "future"]]);
  });
});

test("a feature that reads ahead in its block is caught", () => {
  const Peek = defineFeature({
    type: "Peek",
    run({ length, inputs, outputs }) {
      for (let row = 0; row + 1 < length; row++) outputs[0][row] = inputs[0][row + 1];
    },
  });
  const pipeline = new Pipeline({ steps: [new Lags({ columns: "close" }), new Peek({ columns: "close" })] });
  expect(found(pipeline, { close })).toEqual([["close__peek", 0, "future"]]);
});

describe("leak-free code raises no alarm", () => {
  const panel = day
    .slice(0, 120)
    .map((at) => ({ day: Math.floor(at / 3), id: "abc"[at % 3], close: close[at] }));
  const shuffled = panel.map((_, at) => panel[(at * 49) % panel.length]);
  const roles = { time: "day", groupBy: "id" };

  test.each([
    ["a trailing mean", (x) => x.map((_, at) => mean(x.slice(Math.max(0, at - 4), at + 1)))],
    ["a warm-up that is left out", (x) => x.slice(3).map((value, at) => value - x[at])],
    ["a filter that only altered values meet", (x) => x.filter((value) => value > 60)],
    ["rounding that depends on later rows", (x) => x.map((value) => value + mean(x) - mean(x))],
  ])("%s", (_, compute) => expect(found(ofClose(compute), { close })).toEqual([]));

  test("a function that writes to its input, which stays as it was", () => {
    const data = nopeek.Frame.from({ close });
    const total = (frame) => {
      const values = frame.column("close");
      for (let row = 1; row < values.length; row++) values[row] += values[row - 1];
      return frame;
    };
    expect(found(total, data)).toEqual([]);
    expect([...data.column("close")]).toEqual(close);
  });

  test("a function that sorts, filters and compares the rows of one time", () => {
    const demean = (frame) => {
      const rows = frame.toRows().sort((a, b) => a.id.localeCompare(b.id) || a.day - b.day);
      const level = (at) => mean(rows.filter((row) => row.day === at).map((row) => row.close));
      return rows
        .map((row) => ({ ...row, excess: row.close - level(row.day) }))
        .filter((row) => row.excess > 0);
    };
    expect(found(demean, shuffled, roles)).toEqual([]);
  });

  test("a pipeline that learns and compares, on unsorted groups, and it is left unfitted", () => {
    const steps = [
      new Rolling({ window: 3 }),
      new StandardScaler(),
      new nopeek.CrossSectional({ columns: "close" }),
    ];
    const pipeline = new Pipeline({ ...roles, steps });
    expect(auditLeakage(pipeline, shuffled)).toEqual({ leaks: [], probes: 39 * 4, skipped: 0 });
    failure(() => pipeline.transform(panel), "NOT_FITTED");
  });

  test("bars, as a pipeline and inside a function", () => {
    const ticks = shuffled.map((row) => ({ time: row.day * 25_000, id: row.id, price: row.close }));
    const steps = [new nopeek.Consolidator({ every: "1m" }), new nopeek.CrossSectional({ columns: "close" })];
    const byId = { time: "time", groupBy: "id" };
    const bars = new Pipeline({ ...byId, steps });
    expect(found(bars, ticks)).toEqual([]);
    expect(found((frame) => bars.fit(frame), ticks, byId)).toEqual([]);
  });

  test("an encoding of the target by a category that every row has to itself", () => {
    const random = seeded(5);
    const data = { id: day.map((at) => `id ${at}`), y: day.map(random) };
    expect(found(new nopeek.CategoricalEncoding({ columns: "id", target: "y" }), data, { cuts: 4 })).toEqual(
      [],
    );
  });

  test("every type of the catalogue", () => {
    const examples = Object.values(
      import.meta.glob("../catalogue/examples/*.ts", { eager: true, import: "default" }),
    );
    const alarms = examples.flatMap(Object.entries).flatMap(([type, [options]]) => {
      const feature = createFeature({ type, options });
      const data = syntheticData(executorOf(feature).outline, seeded(1));
      return auditLeakage(feature, data, { cuts: 2 }).leaks.map((leak) => ({ type, ...leak }));
    });
    expect(alarms).toEqual([]);
  });
});

describe("the target", () => {
  const random = seeded(3);
  const noise = day.map(() => random() - 0.5);
  const data = makeTarget({ close }, { name: "y" });
  const same = (frame) => frame;
  const withColumn = (make) => ({ ...data.toColumns(), suspect: data.column("y").map(make) });

  test.each([
    ["scaled, with a little noise", (y, at) => 3 - 2 * y + 0.1 * noise[at]],
    ["through a steep curve", (y) => Math.exp(y)],
  ])("a copy is flagged: %s", (_, make) => {
    expect(found(same, withColumn(make), { target: "y" })).toEqual([["suspect", 0, "copy"]]);
  });

  test("today's price is no copy of tomorrow's, however well they correlate", () => {
    const long = makeTarget({ close: randomWalk(5000) }, { name: "y" });
    const pipeline = new Pipeline({ steps: [new Rolling({ window: 2 }), new Lags({ columns: "y" })] });
    expect(found(pipeline, long, { target: "y", cuts: 8 })).toEqual([]);
  });

  test("classes under other names are a copy", () => {
    const y = noise.map((value) => (value > 0 ? "up" : "down"));
    expect(found(same, { close, y, code: noise.map((value) => value > 0) }, { target: "y" })).toEqual([
      ["code", 0, "copy"],
    ]);
  });

  test("a window that takes in the row's own label is flagged", () => {
    const smooth = new Rolling({ columns: "y", window: 10, functions: ["mean"], name: "r" });
    expect(found(smooth, { y: noise }, { target: "y" })).toEqual([["y__r__mean", 9, "label"]]);
  });

  test("a function may make the target itself", () => {
    expect(found((frame) => makeTarget(frame), { close }, { target: "target" })).toEqual([]);
  });
});

test("what cannot be audited is refused with its cause", () => {
  const random = seeded(1);
  expect(
    failure(
      () =>
        auditLeakage(
          ofClose((x) => x.map(random)),
          { close },
        ),
      "INVALID_CALL",
    ).column,
  ).toBe("out");
  failure(() => auditLeakage({}, { close }), "INVALID_CALL");
  failure(() => auditLeakage(() => undefined, { close }), "INVALID_DATA");
  failure(() => auditLeakage(() => JSON.parse("{"), { close }), "USER_CODE");
  failure(() => auditLeakage(new Lags(), { close: [1] }), "INVALID_DATA");
  failure(() => auditLeakage(new Lags(), { close }, { target: "y" }), "MISSING_COLUMN");
  failure(() => auditLeakage(new Lags(), { close }, { cut: 3 }), "INVALID_OPTION");
});
