import {
  Autoregression,
  auditLeakage,
  CategoricalEncoding,
  Consolidator,
  CrossSectional,
  checkFeature,
  Lags,
  makeTarget,
  Pipeline,
  Rolling,
  StandardScaler,
  ta,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { failure, reload, seeded } from "../support/helpers.js";

const DAY = 86_400_000;
const random = seeded(3);
const days = Array.from({ length: 40 }, (_, day) => day);
const series = days.map((day) => ({ day: new Date(day * DAY), x: random(), y: random() }));
const panel = series.flatMap((row) =>
  ["a", "b", "c"].map((id) => ({ ...row, id, x: random(), y: random() })),
);
const pipeline = (steps, options) =>
  new Pipeline({ time: "day", target: "y", onWarning: "ignore", steps, ...options });
const lags = (columns, lags, options) => new Lags({ columns, lags, ...options });

/** The outputs that hold a label. Each must have its warning. */
function leaksOf(feature, data) {
  const { labelColumns } = feature.fit(data);
  const leaks = labelColumns.filter((name) => feature.outputNames.includes(name));
  expect(feature.warnings.map(({ code, column }) => [code, column])).toEqual(
    leaks.map((name) => ["LABEL_LEAK", name]),
  );
  return leaks;
}

describe("what reads a label", () => {
  test("on its own row is a label, until a lag makes it safe", () => {
    const steps = [
      new Rolling({ columns: "y", window: 2, functions: ["mean"], name: "r" }),
      lags("y__r__mean", [1]),
    ];
    expect(leaksOf(pipeline(steps), series)).toEqual(["y__r__mean"]);
    expect(leaksOf(pipeline(steps, { drop: "y__r__mean" }), series)).toEqual([]);
  });

  test("is judged for each output, and lags add up", () => {
    const steps = [lags("y", [1, 2, 3]), new ta.Delay({ columns: "y__lags__*", period: 1 })];
    expect(leaksOf(pipeline(steps, { labelDelay: 3 }), series)).toEqual([
      "y__lags__lag_1",
      "y__lags__lag_2",
      "y__lags__lag_1__delay_1",
    ]);
    expect(leaksOf(pipeline([new Autoregression({ columns: "y", order: 1 })]), series)).toEqual([
      "y__ar_1__residual",
    ]);
  });

  test("by rows is judged against a duration on the rows themselves", () => {
    const weekdays = series.filter((_, day) => day % 7 < 5);
    const feature = () => pipeline([lags("y", [4, 5, 7])], { labelDelay: "7d" });
    expect(leaksOf(feature(), series)).toEqual(["y__lags__lag_4", "y__lags__lag_5"]);
    expect(leaksOf(feature(), weekdays)).toEqual(["y__lags__lag_4"]);
  });

  test("of the same time is a label, in a panel without groups", () => {
    const ungrouped = pipeline([lags("y", [1, 2, 3])], { allowEqualTimes: true });
    expect(leaksOf(ungrouped, panel)).toEqual(["y__lags__lag_1", "y__lags__lag_2"]);
    expect(leaksOf(ungrouped, series)).toEqual([]);
  });

  test("in coarser groups than the label's needs a lag of as many more rows", () => {
    const data = makeTarget(panel, { column: "x", horizon: 2, time: "day", groupBy: "id", name: "z" });
    const feature = pipeline([lags("z", [2, 5, 8])], { target: "z", allowEqualTimes: true });
    expect(leaksOf(feature, data)).toEqual(["z__lags__lag_2", "z__lags__lag_5"]);
  });

  test("across groups is a label, and leaves the step's other columns alone", () => {
    const steps = [
      new CrossSectional({ columns: ["x", "y"], functions: ["rank"], name: "c" }),
      lags("y__c__rank", [1]),
    ];
    expect(leaksOf(pipeline(steps, { groupBy: "id" }), panel)).toEqual(["y__c__rank"]);
  });

  test("across groups stays one while any group's horizon is open", () => {
    const skipping = panel.filter(({ id }, row) => id !== "c" || row % 9 === 2);
    const data = makeTarget(skipping, { column: "x", time: "day", groupBy: "id", name: "z" });
    const steps = [
      new CrossSectional({ columns: "z", functions: ["rank"], name: "c" }),
      lags("z__c__rank", [1, 3]),
    ];
    expect(leaksOf(pipeline(steps, { groupBy: "id", target: "z" }), data)).toEqual([
      "z__c__rank",
      "z__c__rank__lags__lag_1",
    ]);
  });

  test("through bars that are held on the rows is a label", () => {
    const held = new Pipeline({
      keepRows: true,
      select: "close",
      steps: [new Consolidator({ every: { ticks: 2 }, price: "y" })],
    });
    expect(leaksOf(pipeline([held]), series)).toEqual(["close__held"]);
  });

  test("through other rows of an out-of-fold column is a label, unless the rows have times", () => {
    const steps = [new CategoricalEncoding({ columns: "id" }), lags("id__encoded", [1])];
    expect(leaksOf(pipeline(steps, { time: undefined }), panel)).toEqual(["id__encoded__lags__lag_1"]);
    expect(leaksOf(pipeline(steps, { groupBy: "id" }), panel)).toEqual([]);
  });
});

test("the column behind a scaled target is a label too, and lends it its delay", () => {
  const steps = [new StandardScaler({ columns: "y" }), new CategoricalEncoding({ columns: "id" })];
  const feature = pipeline(steps, { target: "y__z", groupBy: "id" });
  expect(feature.fit(panel).labelColumns).toEqual(["y", "y__z"]);
  const data = makeTarget(
    panel.map(({ y, ...row }) => row),
    { column: "x", horizon: 3, time: "day", groupBy: "id", name: "y" },
  );
  expect(feature.fit(data).column("id__encoded").findIndex(Number.isFinite)).toBe(9);
});

describe("the mark of makeTarget", () => {
  const data = makeTarget(series, { column: "x", horizon: 3, time: "day", name: "z" });

  test("travels through slices, selections and one pipeline to the next", () => {
    const first = new Pipeline({ onWarning: "ignore", steps: [lags("z", [1])] }).fit(
      data.slice(2).select("z", "x"),
    );
    expect(first.labelColumns).toEqual(["z", "z__lags__lag_1"]);
    expect(leaksOf(lags("z__lags__lag_1", [1, 2], { onWarning: "ignore" }), first)).toEqual([
      "z__lags__lag_1__lags__lag_1",
    ]);
  });

  test("survives a save", () => {
    const feature = pipeline([lags("z", [2, 3])]);
    feature.fit(data.slice(0, 30));
    const loaded = reload(feature);
    expect(loaded.labelColumns).toEqual(["z", "y", "z__lags__lag_2"]);
    expect(loaded.transform(data.slice(30).toRows()).labelColumns).toEqual(["y", "z", "z__lags__lag_2"]);
  });

  test("delays what an encoder learns, in the label's own groups", () => {
    const labelled = makeTarget(panel, { column: "x", horizon: 3, time: "day", groupBy: "id", name: "z" });
    const encoder = new CategoricalEncoding({
      columns: "id",
      target: "z",
      time: "day",
      allowEqualTimes: true,
    });
    const encoded = encoder.fit(labelled).column("id__encoded");
    expect(encoded.findIndex(Number.isFinite)).toBe(9);
    expect(encoded[9]).toBe(labelled.column("z")[0]);
  });

  test("is an error on request", () => {
    expect(failure(() => new StandardScaler({ onWarning: "throw" }).fit(data), "LABEL_LEAK").column).toBe(
      "z__z",
    );
  });

  test("reaches checkFeature", () => {
    expect(failure(() => checkFeature(lags("z", [1]), data), "LAW_BROKEN").message).toMatch(
      /law 6.*z__lags__lag_1.*2 rows/,
    );
    expect(checkFeature(lags("z", [3]), data)).toBeUndefined();
  });
});

describe("the audit", () => {
  const found = ({ leaks }) => leaks.map(({ column, kind }) => [column, kind]);
  const shifted = (frame) => {
    const y = frame.numbers("y");
    return { two: y.map((_, row) => y[row - 2]), three: y.map((_, row) => y[row - 3]) };
  };

  test("flags a label that is lagged by less than its delay", () => {
    expect(found(auditLeakage(shifted, series, { target: "y", labelDelay: 3 }))).toEqual([["two", "label"]]);
    expect(found(auditLeakage(shifted, series, { target: "y", time: "day", labelDelay: "3d" }))).toEqual([
      ["two", "label"],
    ]);
    expect(found(auditLeakage(shifted, series, { target: "y" }))).toEqual([]);
    expect(found(auditLeakage(pipeline([lags("y", [2, 3])], { labelDelay: 3 }), series))).toEqual([
      ["y__lags__lag_2", "label"],
    ]);
  });

  test("reports what only the tracking finds", () => {
    const steps = [new CategoricalEncoding({ columns: "id" }), lags("id__encoded", [1])];
    expect(found(auditLeakage(pipeline(steps, { time: undefined }), panel, { cuts: 4 }))).toEqual([
      ["id__encoded__lags__lag_1", "label"],
    ]);
  });

  test("takes an asynchronous function, and counts its rejections as skipped", async () => {
    const refusing = (frame) => {
      if (frame.length < 3) throw new Error("too few");
      return shifted(frame);
    };
    const options = { target: "y", labelDelay: 3 };
    const result = await auditLeakage(async (frame) => refusing(frame), series, options);
    expect(result).toEqual(auditLeakage(refusing, series, options));
    expect(result.skipped).toBe(2);
    await expect(auditLeakage(async () => Promise.reject(new Error("down")), series)).rejects.toMatchObject({
      code: "USER_CODE",
    });
  });
});
