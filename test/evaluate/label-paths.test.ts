import {
  AsOfJoin,
  Consolidator,
  CrossSectional,
  crossValidate,
  Imputer,
  Lags,
  Lookup,
  makeTarget,
  Pipeline,
  Rolling,
  StandardScaler,
  toTrainingSet,
  walkForward,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { failure, reload, seeded } from "../support/helpers.js";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const random = seeded(5);
const series = Array.from({ length: 120 }, (_, day) => ({
  day: new Date(day * DAY),
  x: random(),
  y: random(),
}));
const pipeline = (steps, options) => new Pipeline({ time: "day", onWarning: "ignore", steps, ...options });
const lags = (columns, lags, options) => new Lags({ columns, lags, ...options });
const ahead = (horizon, rows = series) => makeTarget(rows, { time: "day", column: "x", horizon, name: "z" });

function leaksOf(feature, data) {
  const leaks = feature.fit(data).labelColumns.filter((name) => feature.outputNames.includes(name));
  const warned = feature.warnings.filter(({ code }) => code === "LABEL_LEAK");
  expect(warned.map(({ column }) => column)).toEqual(leaks);
  return leaks;
}

describe("a delay in rows and one in time", () => {
  test.each([
    [5, "1d", 5],
    ["5d", 1, "5d"],
    [1, "5d", "5d"],
    ["1d", 5, 5],
  ])("both hold: horizon %s, labelDelay %s", (horizon, labelDelay, deciding) => {
    const feature = pipeline([lags("z", [1, 4, 5])], { target: "z", labelDelay });
    const early = ["z__lags__lag_1", "z__lags__lag_4"];
    expect(leaksOf(feature, ahead(horizon))).toEqual(early);
    const scores = walkForward(feature, ahead(horizon));
    expect([scores.withheld, scores.labelDelay]).toEqual([early, deciding]);
    expect(+scores.folds[0].testFrom - +scores.folds[0].trainTo).toBe(6 * DAY);
  });

  test("both survive a save and reach the next pipeline", () => {
    const first = pipeline([lags("x", [1])], { target: "z", labelDelay: 1 });
    first.fit(ahead("5d").slice(0, 20));
    const later = reload(first).transform(ahead("5d").slice(20).toRows());
    expect(leaksOf(pipeline([lags("z", [4, 5])]), later)).toEqual(["z__lags__lag_4"]);
  });
});

describe("a label as a key", () => {
  const rows = series.map((row) => ({ ...row, kind: row.y > 0.5 ? "u" : "v" }));
  const keyed = (...steps) => leaksOf(pipeline(steps, { target: "kind" }), rows);

  test("makes labels of what depends on the groups", () => {
    const own = { columns: "x", groupBy: "kind", name: "s" };
    expect(keyed(new StandardScaler({ ...own, learnPerGroup: true }))).toEqual(["x__s"]);
    expect(keyed(new Imputer({ ...own, learnPerGroup: true }))).toEqual(["x__s"]);
    expect(keyed(lags("x", [1], own), lags("x__s__lag_1", [1]))).toEqual(["x__s__lag_1"]);
    expect(keyed(new StandardScaler(own))).toEqual([]);
  });

  test("does so as a time, a class of a cross-section or the key of a join", () => {
    const table = { kind: ["u", "v"], code: [0, 1] };
    expect(keyed(new Lookup({ table, by: "kind" }))).toEqual(["code__lookup"]);
    expect(keyed(new Lookup({ table, groupBy: "kind" }))).toEqual(["code__lookup"]);
    const ranks = new CrossSectional({ columns: "x", functions: ["rank"], within: "kind", name: "c" });
    expect(keyed(ranks)).toEqual(["x__c__rank"]);
    expect(leaksOf(pipeline([lags("x", [1], { time: "y" })], { target: "y" }), rows)).toEqual([
      "x__lags__lag_1",
    ]);
  });

  test("does so through an earlier step's output", () => {
    const steps = [
      new Lookup({ table: { kind: ["u", "v"], code: [0, 1] }, by: "kind" }),
      lags("x", [1], { groupBy: "code__lookup" }),
    ];
    expect(leaksOf(pipeline(steps, { target: "kind", drop: "code__lookup" }), rows)).toEqual([
      "x__lags__lag_1",
    ]);
  });
});

test("makeTarget warns of dates that fall while time is not set", () => {
  const options = { column: "x", onWarning: "throw" };
  expect(failure(() => makeTarget(series.toReversed(), options), "TIME_NOT_SET").column).toBe("day");
  expect(makeTarget(series, options).column("target")[0]).toBe(series[1].x);
  expect(makeTarget(series.toReversed(), { ...options, time: "day" }).column("target")[1]).toBe(
    series[119].x,
  );
});

describe("a label of a joined table", () => {
  test.each([3, "3d"])("stays one until the delay covers its horizon of %s", (horizon) => {
    const join = (delay) => new AsOfJoin({ table: ahead(horizon), delay });
    expect(leaksOf(pipeline([join("2d")]), series)).toEqual(["z__asof"]);
    expect(leaksOf(pipeline([join("3d")]), series)).toEqual([]);
    expect(leaksOf(pipeline([join("0s"), lags("z__asof", [2, 3])], { drop: "z__asof" }), series)).toEqual([
      "z__asof__lags__lag_2",
    ]);
  });

  test("is withheld from a model, after a save too", () => {
    const feature = reload(pipeline([new AsOfJoin({ table: ahead(3), columns: "z" })], { target: "z" }));
    expect(walkForward(feature, ahead(3)).withheld).toEqual(["z__asof"]);
    const lookup = reload(pipeline([new Lookup({ table: ahead(3), by: "x" })]));
    expect(leaksOf(lookup, series)).toEqual(["z__lookup"]);
    expect(reload(lookup).labelColumns).toEqual(["z__lookup"]);
  });
});

describe("a target that is named after the features are made", () => {
  const mean = new Rolling({ columns: "y", window: 2, functions: ["mean"], name: "r" });
  const frame = pipeline([mean, lags("y", [1])]).fit(series);

  test("has its readers withheld from a training set, through any number of pipelines", () => {
    expect(toTrainingSet(frame, { target: "y" })).toMatchObject({
      names: ["x", "y__lags__lag_1"],
      withheld: ["y__r__mean"],
    });
    expect(toTrainingSet(frame, { target: "x" }).withheld).toEqual([]);
    const scaled = pipeline([new StandardScaler({ columns: "y__*" })]).fit(frame.slice(5));
    expect(toTrainingSet(scaled.select("y", "*__z"), { target: "y" }).withheld).toEqual(["y__r__mean__z"]);
  });

  test("and from the scores, by the delay that is stated there", () => {
    const next = (options) => pipeline([lags("x", [1])], options);
    expect(walkForward(next({ target: "y" }), frame).withheld).toEqual(["y__r__mean"]);
    expect(walkForward(next(), frame, { target: "y", labelDelay: 2 }).withheld).toEqual([
      "y__r__mean",
      "y__lags__lag_1",
    ]);
    expect(next({ target: "y" }).fit(frame).labelColumns).toEqual(["y", "y__r__mean"]);
    const scaler = new Pipeline({ steps: [new StandardScaler({ columns: "x" })] });
    expect(crossValidate(scaler, frame, { target: "y" }).withheld).toEqual(["y__r__mean", "y__lags__lag_1"]);
  });

  test("takes along the column that it was scaled from", () => {
    const scaled = pipeline([new StandardScaler({ columns: "y" })]).fit(series);
    expect(toTrainingSet(scaled, { target: "y__z" })).toMatchObject({ names: ["x"], withheld: ["y"] });
  });
});

describe("crossValidate", () => {
  const shops = series.map((row, at) => ({ ...row, shop: at % 6 }));

  test("warns where groups share their times", () => {
    const subject = pipeline([lags("x", [1])], { target: "y", groupBy: "shop", onWarning: "throw" });
    const sideBySide = shops.map((row, at) => ({ ...row, day: series[Math.floor(at / 6)].day }));
    expect(failure(() => crossValidate(subject, sideBySide), "SHARED_TIMES").column).toBe("day");
    expect(crossValidate(subject, shops).folds).toHaveLength(5);
  });

  test("does not take its folds from the groups of a step", () => {
    const steps = [new StandardScaler({ columns: "x", groupBy: "shop", learnPerGroup: true })];
    const { folds } = crossValidate(new Pipeline({ target: "y", steps }), shops, { folds: 10 });
    expect(folds.map(({ testRows }) => testRows)).toEqual(Array(10).fill(12));
  });
});

test("walkForward scores booleans as the numbers that a training set makes of them", () => {
  const score = (cellOf) => {
    const rows = series.map(({ day, x, y }) => ({
      day,
      x,
      promo: cellOf(y > 0.5),
      y: 5 * Number(y > 0.5) + random(),
    }));
    return walkForward(pipeline([lags("x", [1])], { target: "y" }), rows);
  };
  expect(score(Boolean).skill).toBeGreaterThan(0.5);
});

describe("held bars", () => {
  const ticks = series.map(({ x, y }, at) => ({ day: new Date(at * 6 * HOUR), close: y, volume: x }));
  const held = (bars, options) => {
    const steps = [new Consolidator(bars)];
    const day = new Pipeline({ name: "bar", keepRows: true, select: ["close", "volume"], steps });
    return leaksOf(pipeline([day], { target: "close", ...options }), ticks);
  };

  test("by time read only earlier rows", () => {
    expect(held({ every: "1d" })).toEqual([]);
    expect(held({ every: "1d" }, { labelDelay: 1 })).toEqual([]);
    expect(held({ every: "1d" }, { labelDelay: 2 })).toEqual(["close__bar"]);
  });

  test("that a row of their own closes hold its label, but only in the parts that read it", () => {
    expect(held({ every: "1d", inputLabel: "end" })).toEqual(["close__bar"]);
    expect(held({ every: { ticks: 2 } }, { target: "volume" })).toEqual(["volume__bar"]);
    expect(held({ every: { volume: 2 } }, { target: "volume" })).toEqual(["close__bar", "volume__bar"]);
  });
});

describe("where the clocks skip midnight", () => {
  const zone = { time: "t", timeZone: "America/Santiago" };
  const hours = ["2024-09-08T01:00-03:00", "2024-09-09T00:00-03:00", "2024-09-09T01:00-03:00"];
  const days = ["2024-09-07", "2024-09-08", "2024-09-09"];

  test("a day after 01:00 is 01:00, and a day after a bare date is the next", () => {
    const joined = (from, t) =>
      Array.from(
        new AsOfJoin({ ...zone, table: { t: [from], p: [7] }, delay: "1d" }).fit({ t }).column("p__asof"),
      );
    expect(joined(hours[0], hours)).toEqual([Number.NaN, Number.NaN, 7]);
    expect(joined(days[1], days)).toEqual([Number.NaN, Number.NaN, 7]);
    const labels = (t) =>
      makeTarget({ t, v: [1, 2, 3] }, { ...zone, horizon: "1d", exact: true }).column("target");
    expect([labels(hours)[0], labels(days)[1]]).toEqual([3, 3]);
  });
});
