import {
  Consolidator,
  CrossSectional,
  Formula,
  Lags,
  Pipeline,
  Rolling,
  SmoothedEncoding,
  StandardScaler,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { failure, only, reload } from "../support/helpers.js";

const HOUR = 3_600_000;
const byUser = { time: "t", groupBy: "user" };
const lag = (options) => new Lags({ columns: "x", lags: [1], ...byUser, ...options });

describe("expireAfter", () => {
  test("starts an idle group afresh, and takes it out of the saved state once any row is that much later", () => {
    const feature = lag({ expireAfter: "2h" });
    const t = [0, 0, 1, 3].map((hours) => hours * HOUR);
    expect(only(feature.fit({ t, user: ["a", "gone", "a", "a"], x: [1, 2, 3, 4] }))).toEqual([
      NaN,
      NaN,
      1,
      NaN,
    ]);
    expect([feature.groups(), feature.rowsSeen("a"), feature.latest("gone")]).toEqual([["a"], 1, undefined]);
    expect(JSON.stringify(feature)).not.toContain("gone");
  });

  test("gives a backfill that is sorted by user what it gives one sorted by time", () => {
    const feature = lag({ expireAfter: "2h" });
    const t = [8, 9, 0, 1].map((hours) => hours * HOUR);
    expect(only(feature.fit({ t, user: ["a", "a", "b", "b"], x: [1, 2, 3, 4] }))).toEqual([NaN, 1, NaN, 3]);
    expect([feature.update({ t: 2 * HOUR, user: "b", x: 5 }), feature.warnings]).toEqual([
      { x__lags__lag_1: 4 },
      [],
    ]);
  });

  test("warns where another group's row has expired one that was not idle", () => {
    const feature = lag({ expireAfter: "2h", onWarning: "ignore" });
    feature.fit({ t: [0, 9 * HOUR, HOUR], user: ["a", "b", "a"], x: [1, 2, 3] });
    expect(feature.warnings).toMatchObject([{ code: "EXPIRED_EARLY" }]);
  });

  test("keeps the survivors' state when most of many groups have gone", () => {
    const median = new Rolling({
      ...byUser,
      columns: "x",
      window: 3,
      minPeriods: 1,
      functions: ["sum", "median"],
      name: "r",
      expireAfter: "100ms",
    });
    const t = Array.from({ length: 10_000 }, (_, row) => row);
    median.fit({ t, user: t.map((row) => row >> 1), x: t });
    expect(median.groups()).toHaveLength(50);
    expect(median.update({ t: 10_000, user: 4990, x: 0 })).toEqual({
      x__r__sum: 9980 + 9981,
      x__r__median: 9980,
    });
  });

  test("is refused without time, and where it would lose an open bar", () => {
    failure(() => new Lags({ expireAfter: "1d" }).fit([1]), "INVALID_OPTION");
    const bars = new Pipeline({ ...byUser, expireAfter: "1d", steps: [new Consolidator({ every: "1h" })] });
    expect(failure(() => bars.fit({ t: [0], user: ["a"], price: [1] }), "INVALID_OPTION").step).toMatch(
      /Consolidator/,
    );
  });
});

describe("valuesAt", () => {
  const fitted = (options) => {
    const steps = [
      new Rolling({ columns: "x", window: ["1h", "24h", 2], functions: ["count", "sum"], name: "r" }),
    ];
    const pipeline = new Pipeline({ ...byUser, steps, ...options });
    pipeline.fit({ t: [0, HOUR / 2], user: ["a", "a"], x: [1, 10] });
    return pipeline;
  };
  const windows = (count1h, sum1h, count24h, sum24h) => ({
    x__r_1h__count: count1h,
    x__r_1h__sum: sum1h,
    x__r_24h__count: count24h,
    x__r_24h__sum: sum24h,
  });

  test("gives the windows of time as they stand then, and does not advance", () => {
    const pipeline = fitted();
    const before = pipeline.toJSON();
    expect(pipeline.valuesAt("a", HOUR / 2)).toEqual(windows(2, 11, 2, 11));
    expect(pipeline.valuesAt("a", new Date(HOUR))).toEqual(windows(1, 10, 2, 11));
    expect(pipeline.valuesAt("a", "1970-02-01")).toEqual(windows(0, NaN, 0, NaN));
    expect(pipeline.valuesAt("new", 0)).toEqual(windows(0, NaN, 0, NaN));
    expect(pipeline.toJSON()).toEqual(before);
  });

  test("sees an expiry, and refuses the past and a feature without such windows", () => {
    expect(fitted({ expireAfter: "2h" }).valuesAt("a", 3 * HOUR)).toEqual(windows(0, NaN, 0, NaN));
    failure(() => fitted().valuesAt("a", 1), "TIME_ORDER");
    const lags = lag();
    lags.update({ t: 0, user: "a", x: 1 });
    failure(() => lags.valuesAt("a", 1), "INVALID_CALL");
  });
});

describe("revise", () => {
  test("needs its option, and the refusal of a repeated time points to it and not to ties", () => {
    const feature = lag();
    feature.update({ t: 1, user: "a", x: 1 });
    expect(failure(() => feature.revise({ t: 1, user: "a", x: 2 }), "INVALID_CALL").message).toMatch(
      /"revisable"/,
    );
    const { message } = failure(() => feature.update({ t: 1, user: "a", x: 2 }), "TIME_ORDER");
    expect([/revise/.test(message), /allowEqualTimes/.test(message)]).toEqual([true, false]);
  });

  test("gives dates and text back as they came, and leaves no trace of a bad row", () => {
    const pipeline = new Pipeline({ ...byUser, revisable: 2, steps: [lag()] });
    const rows = [1, 2].map((day) => ({
      t: new Date(day * 24 * HOUR),
      user: "a",
      note: `day ${day}`,
      x: day,
    }));
    pipeline.fit(rows);
    const loaded = reload(pipeline);
    failure(() => loaded.revise({ ...rows[0], x: "oops" }), "NOT_A_NUMBER");
    expect(loaded.toJSON()).toEqual(pipeline.toJSON());
    expect(loaded.revise({ ...rows[0], x: 7 }).toRows()[1]).toEqual({ ...rows[1], x__lags__lag_1: 7 });
  });

  test("replays bars", () => {
    const bars = new Consolidator({ ...byUser, every: "1s", revisable: 3 });
    bars.fit({ t: [0, 500, 1200], user: ["a", "a", "a"], price: [1, 2, 3] });
    expect(bars.revise({ t: 700, user: "a", price: 9 }).toRows()).toMatchObject([
      { t: 1000, high: 9, close: 9 },
    ]);
  });

  test("does not reach training rows whose outputs were out-of-fold", () => {
    const encoder = new SmoothedEncoding({ ...byUser, columns: "city", target: "y", revisable: 5 });
    encoder.fit({ t: [1, 2], user: ["a", "a"], city: ["p", "q"], y: [0, 1] });
    const row = { t: 3, user: "a", city: "q" };
    const expected = encoder.preview(row);
    encoder.update({ ...row, city: "p" });
    expect(encoder.revise(row).toRows()).toEqual([expected]);
    failure(() => encoder.revise({ ...row, t: 2 }), "TIME_ORDER");
  });
});

describe("a group's saved state", () => {
  const fitted = (x, ...steps) => {
    const pipeline = new Pipeline({
      ...byUser,
      allowEqualTimes: true,
      steps: [new StandardScaler(), lag(), ...steps],
    });
    pipeline.fit({ t: [1, 2], user: ["a", "a"], x });
    return pipeline;
  };

  test("is refused by a feature that learned something else, under another key, or damaged, and nothing changes", () => {
    const saved = fitted([1, 2]).saveGroup("a");
    const [same, other] = [fitted([1, 2]), fitted([1, 5])];
    const before = same.toJSON();
    expect(failure(() => other.loadGroup("a", saved), "INVALID_STATE").message).toMatch(
      /other steps, options or learned/,
    );
    expect(failure(() => same.loadGroup("b", saved), "INVALID_STATE").message).toMatch(/group a/);
    failure(() => same.loadGroup("a", { ...saved, state: {} }), "INVALID_STATE");
    expect([same.toJSON(), same.saveGroup("b")]).toEqual([before, null]);
  });

  test.each([lag({ groupBy: [], name: "all" }), new CrossSectional({ columns: "x" })])(
    "is refused by name where a step mixes groups",
    (step) => {
      expect(failure(() => fitted([1, 2], step).saveGroup("a"), "INVALID_CALL").step).toMatch(/^step 3/);
    },
  );
});

test("revise refuses a row without an input column, however old the row", () => {
  const feature = lag({ revisable: 5 });
  feature.fit({ t: [1, 2, 3], user: ["a", "a", "a"], x: [1, 2, 4] });
  expect(failure(() => feature.revise({ t: 2, user: "a", X: 9 }), "MISSING_COLUMN").column).toBe("x");
  expect(failure(() => feature.update({ t: 2, user: "a", x: 9 }), "TIME_ORDER").message).not.toMatch(
    /set "rev/,
  );
});

test("valuesAt gives a formula's windows of time, and refuses a time in another unit", () => {
  const feature = new Formula({ formulas: { spent: 'sum(x, "1h")' }, ...byUser, timeUnit: "s" });
  feature.fit({ t: [1.7e9, 1.7e9 + 1800], user: ["a", "a"], x: [1, 2] });
  expect(feature.valuesAt("a", 1.7e9 + 1900)).toEqual({ spent: 3 });
  expect(feature.valuesAt("a", 1.7e9 + 3700)).toEqual({ spent: 2 });
  failure(() => feature.valuesAt("a", 1.8e12), "INVALID_TIME");
});
