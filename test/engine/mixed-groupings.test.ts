// Pipelines whose steps group rows in their own ways, or work on slower bars.
import {
  AsOfJoin,
  CalendarFeatures,
  Consolidator,
  CrossSectional,
  Lags,
  NeighborDistances,
  Pipeline,
  Rolling,
  SeasonalDecomposition,
  ta,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { failure, reload } from "../support/helpers.js";

const ticks = (rows) => rows.map(([t, sym, price]) => ({ t, sym, price }));

describe("isReady turns true on the first row with every output", () => {
  function firstReadyRow(pipeline, count, rowAt, key) {
    const readiness = Array.from({ length: count }, (_, at) => {
      const row = pipeline.update(rowAt(at));
      expect(pipeline.isReady(key), `row ${at}`).toBe(
        pipeline.outputNames.every((name) => !Number.isNaN(row[name])),
      );
      return pipeline.isReady(key);
    });
    return readiness.indexOf(true);
  }

  test("with a window for each weekday", () => {
    const steps = [
      new CalendarFeatures({ parts: ["weekday"], cyclical: false }),
      new Rolling({
        columns: "y",
        window: 4,
        functions: ["mean"],
        groupBy: ["id", "calendar__weekday"],
        name: "wd",
      }),
    ];
    const pipeline = new Pipeline({ time: "t", groupBy: "id", steps });
    expect(firstReadyRow(pipeline, 30, (day) => ({ t: day * 864e5, id: "a", y: day }), "a")).toBe(21);
    expect(pipeline.latest("a").y__wd__mean).toBe((8 + 15 + 22 + 29) / 4);
  });

  test("with hourly bars beside minutes", () => {
    const steps = [new Consolidator({ every: "1h" }), new ta.SimpleMovingAverage({ period: 2, name: "sma" })];
    const hourly = new Pipeline({ keepRows: true, select: "close__sma", steps });
    const pipeline = new Pipeline({ time: "t", steps: [hourly, new ta.SimpleMovingAverage({ period: 20 })] });
    expect(firstReadyRow(pipeline, 130, (minute) => ({ t: minute * 6e4, close: minute }))).toBe(120);
  });

  test("with a warm-up of whole days on slower bars", () => {
    const steps = [new Consolidator({ every: "1h" }), new ta.RelativeDailyVolume({ period: 1 })];
    const rowAt = (at) => ({ t: at * 18e5, price: 1, volume: 1 });
    expect(firstReadyRow(new Pipeline({ time: "t", keepRows: true, steps }), 120, rowAt)).toBeGreaterThan(47);
  });

  test("but does not wait for the volume of bars that have none", () => {
    const pipeline = new Pipeline({ time: "t", keepRows: true, steps: [new Consolidator({ every: "1s" })] });
    expect([0, 1000].map((t) => pipeline.update({ t, price: 1 }) && pipeline.isReady())).toEqual([
      false,
      true,
    ]);
  });
});

test("reset reaches the steps that group more finely, and leaves other keys alone", () => {
  const steps = [new Lags({ columns: "x", lags: [1], groupBy: ["venue", "sym"] })];
  const pipeline = new Pipeline({ groupBy: "sym", steps });
  const rows = { sym: ["A", "A", "N"], venue: ["N", "Q", "A"], x: [1, 2, 3] };
  pipeline.fit(rows);
  pipeline.reset("A");
  expect([...pipeline.transform(rows).column("x__lags__lag_1")]).toEqual([NaN, NaN, 3]);
});

describe("bars of several groups", () => {
  const summed = (closeTogether) =>
    new Pipeline({
      time: "t",
      groupBy: "sym",
      keepRows: true,
      select: "close__*",
      steps: [
        new Consolidator({ every: "1s", closeTogether }),
        new Rolling({
          columns: "close",
          window: "5s",
          functions: ["sum"],
          name: "r",
          groupBy: [],
          allowEqualTimes: true,
        }),
      ],
    });
  const rows = ticks([
    [0, "A", 1],
    [1, "B", 2],
    [1100, "A", 3],
    [2100, "A", 4],
    [2200, "B", 5],
  ]);

  test("close together before a step that mixes the groups", () => {
    const live = summed();
    const sums = [
      ...live.fit(rows.slice(0, 4)).column("close__r__sum__held"),
      live.update(rows[4]).close__r__sum__held,
    ];
    expect(sums).toEqual([NaN, NaN, 1, 1 + 2 + 3, 1 + 2]);
    expect([...summed().fit(rows).column("close__r__sum__held")]).toEqual(sums);
  });

  test("do so from a state in which each closed its own", () => {
    const apart = summed(false);
    apart.fit(rows.slice(0, 2));
    const saved = JSON.parse(JSON.stringify(apart));
    saved.options.steps[0].options.closeTogether = true;
    expect([...reload(saved).transform(rows.slice(2)).column("close__r__sum__held")]).toEqual([1, 6, 3]);
  });

  test("are flushed through a cross-section, which leaves out one whose time it has compared", () => {
    const steps = [
      new Consolidator({ every: { ticks: 2 } }),
      new CrossSectional({ columns: "close", functions: ["rank"] }),
    ];
    const pipeline = new Pipeline({ time: "t", groupBy: "sym", steps });
    pipeline.fit(
      ticks([
        [1, "B", 1],
        [2, "A", 2],
        [3, "A", 3],
        [4, "C", 4],
      ]),
    );
    expect(pipeline.flush().select("sym", "t", "*rank").toRows()).toEqual([
      { sym: "B", t: 1, close__cross__rank: NaN },
      { sym: "C", t: 4, close__cross__rank: 1 },
    ]);
  });

  test("cannot be merged across groups inside a grouped pipeline, which the fit says", () => {
    const pipeline = new Pipeline({
      time: "t",
      groupBy: "sym",
      steps: [new Consolidator({ every: "1s", groupBy: [] })],
    });
    expect(failure(() => pipeline.fit(rows.slice(0, 1)), "INVALID_OPTION").message).toMatch(
      /lack "sym".*keepRows/,
    );
  });
});

test("keepRows holds text, across a save too", () => {
  const steps = [new Consolidator({ every: "1s" }), new AsOfJoin({ table: [{ t: 5000, rating: "AA" }] })];
  const pipeline = new Pipeline({ time: "t", keepRows: true, steps });
  pipeline.fit({ t: [0, 1500], price: [1, 2] });
  expect(pipeline.transform({ t: [6000, 7500], price: [1, 2] }).column("rating__asof__held")).toEqual([
    null,
    "AA",
  ]);
  expect(reload(pipeline).update({ t: 7600, price: 1 }).rating__asof__held).toBe("AA");
});

test.each([
  [SeasonalDecomposition, { period: 2 }],
  [NeighborDistances, { neighbors: 2 }],
])("a group with too few rows to learn from gets what a group that comes later gets: %o", (Step, options) => {
  const feature = new Step({ ...options, groupBy: "g", learnPerGroup: true });
  const [short] = feature
    .fit({ g: ["new", ...Array(8).fill("old")], x: [9, 1, 3, 1, 4, 1, 5, 1, 3] })
    .toRows();
  expect(short).toEqual(feature.update({ g: "later", x: 9 }));
  expect(Object.values(short).some(Number.isFinite)).toBe(true);
});

test("isReady does not wait for a hidden step of the key where a later step fills its row from other keys", () => {
  const pipeline = new Pipeline({
    groupBy: "sym",
    steps: [
      new Lags({ columns: "x", lags: [1], name: "own" }),
      new Lags({ columns: "x__own__lag_1", lags: [1], name: "any", groupBy: [] }),
    ],
    drop: "x__own__lag_1",
  });
  pipeline.fit({ sym: ["A", "A", "C"], x: [1, 2, 3] });
  expect(pipeline.latest("C")).toEqual({ x__own__lag_1__any__lag_1: 1 });
  expect(pipeline.isReady("C")).toBe(true);
});
