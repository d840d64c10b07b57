import {
  Alpha158,
  Consolidator,
  DropConstant,
  defineFeature,
  Formula,
  Lags,
  Pipeline,
  Rolling,
  RollingExtractor,
  StandardScaler,
  ta,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { reload, seeded } from "../support/helpers.js";

const random = seeded(5);
const rows = Array.from({ length: 90 }, (_, t) => {
  const close = 50 + 10 * random();
  const range = { open: close - random(), high: close + 2, low: close - 2 };
  return { t, id: "ab"[t % 2], ...range, close, volume: 1 + random() };
});

function counted() {
  const seen = { rows: 0 };
  class Counted extends defineFeature({
    type: "Counted",
    stage: "transform",
    summary: "Its input, or zero.",
    options: {},
    name: () => "counted",
    run({ length, inputs, outputs }) {
      seen.rows += length;
      for (let row = 0; row < length; row++) outputs[0][row] = Math.max(0, inputs[0][row]);
    },
  }) {}
  return { seen, Counted };
}

describe("a step whose outputs nothing uses", () => {
  test("does not run, at the fit, on a batch or on a row", () => {
    const { seen, Counted } = counted();
    const pipeline = new Pipeline({
      steps: [
        new Counted({ columns: ["close", "open"] }),
        new Lags({ columns: "close__counted", lags: [1], name: "lags" }),
      ],
      select: "*__lag_1",
    });
    pipeline.fit(rows.slice(0, 10));
    pipeline.transform(rows.slice(10, 20));
    expect(pipeline.update(rows[20])).toEqual({ close__counted__lags__lag_1: rows[19].close });
    expect(seen.rows).toBe(21);
  });

  test("stops once a selector has dropped them", () => {
    const { seen, Counted } = counted();
    const pipeline = new Pipeline({ steps: [new Counted({ columns: ["x", "y"] }), new DropConstant()] });
    pipeline.fit({ x: [1, 2], y: [-1, -2] });
    expect(seen.rows).toBe(4);
    expect(pipeline.transform({ x: [3], y: [5] }).toRows()).toEqual([{ x: 3, y: 5, x__counted: 3 }]);
    expect(seen.rows).toBe(5);
  });

  test("still needs its columns, and does not hold up isReady", () => {
    const steps = [new Rolling({ columns: ["close", "open"], window: [2, 50], functions: ["sum"] })];
    const pipeline = new Pipeline({ steps, select: "close__rolling_2__sum" });
    pipeline.fit(rows.slice(0, 2));
    expect(pipeline.isReady()).toBe(true);
    expect(() => pipeline.update({ close: 1 })).toThrow(/open/);
    expect(() => pipeline.transform([{ close: 1 }])).toThrow(/open/);
  });
});

const sum = (options) => new Rolling({ columns: "close", window: 3, functions: ["sum", "max"], ...options });
const CASES = {
  "extracted columns": () => [
    new RollingExtractor({ columns: "close", window: 8, calculators: "efficient" }),
  ],
  factors: () => [new Alpha158({ windows: [5] })],
  "formulas that share a window": () => [
    sum({ name: "r" }),
    new Formula({
      formulas: {
        a: "mean(close, 4)",
        b: "std(close, 4) + a",
        c: "lag(close__r__sum, 2)",
        d: "max(close, 4)",
      },
    }),
  ],
  "a learner on default columns": () => [sum(), new StandardScaler()],
  "a role in another letter case": () => [
    new Formula({ formulas: { Volume: "high * 2" } }),
    new Pipeline({ steps: [new ta.SimpleMovingAverage({ columns: "Vol*", period: 3 })] }),
  ],
  "a group that a step wrote": () => [
    new Formula({ formulas: { side: "close > 55" } }),
    sum({ groupBy: "side" }),
  ],
  "held bars of an output": () => [
    sum({ name: "r" }),
    new Pipeline({ keepRows: true, steps: [new Consolidator({ every: "6ms" }), sum({ name: "bar" })] }),
  ],
};

test.each(Object.keys(CASES))("what is selected has the values of the whole pipeline: %s", (name) => {
  const create = (options) => new Pipeline({ time: "t", groupBy: "id", steps: CASES[name](), ...options });
  const whole = create();
  const expected = [...whole.fit(rows.slice(0, 40)).toRows(), ...whole.transform(rows.slice(40)).toRows()];
  const { outputNames } = whole;
  const stride = Math.ceil(outputNames.length / 8);
  for (let first = 0; first < Math.min(8, outputNames.length); first++) {
    const select = outputNames.filter((_, at) => Math.floor(at / stride) === first);
    if (select.length === 0) continue;
    const pipeline = create({ select });
    const batches = [pipeline.fit(rows.slice(0, 40)), pipeline.transform(rows.slice(40, 80))];
    const restored = reload(pipeline);
    const actual = [
      ...batches.flatMap((batch) => batch.toRows()),
      ...rows.slice(80).map((row) => restored.update(row)),
    ];
    expect(actual).toEqual(expected.map((row) => Object.fromEntries(select.map((key) => [key, row[key]]))));
  }
});
