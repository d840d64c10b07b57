import * as nopeek from "nopeek";
import {
  Difference,
  Expanding,
  ExponentialMovingFeature,
  Lags,
  loadFeature,
  PercentChange,
  Pipeline,
  Rolling,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/math/random.js";

const HOUR = 3_600_000;
const START = Date.UTC(2024, 0, 1);
const numbers = (frame: nopeek.Frame, name: string): unknown[] => Array.from(frame.column(name));
const reload = (feature: nopeek.Feature): nopeek.Feature => loadFeature(JSON.parse(JSON.stringify(feature)));

function events(
  length: number,
  merchants: number,
): { at: number; user: string; merchant: string | null; amount: number }[] {
  const random = seededRandom(1);
  const draw = (count: number): number => Math.floor(random() * count);
  let at = START;
  return Array.from({ length }, (_, row) => {
    at += HOUR * draw(3);
    // The merchants change as time goes by.
    const merchant = random() < 0.1 ? null : `m${row - (row % 4) + draw(merchants)}`;
    return {
      at,
      user: random() < 0.8 ? "busy" : `u${draw(9)}`,
      merchant,
      amount: random() < 0.1 ? Number.NaN : draw(20),
    };
  });
}

const log = { time: "at", groupBy: "user", allowEqualTimes: true } as const;

describe("windows of time agree with a search of all rows", () => {
  const rows = events(2000, 5);
  test.each([
    [{ window: "100h" }, 100, 0],
    [{ window: "100h", includeCurrent: false }, 100, 0],
    [{ window: "3h", shift: "50h" }, 3, 50],
  ] as const)("%j", (options, length, shift) => {
    const functions = ["count", "distinct", "first", "last", "sum"] as const;
    const frame = new Rolling({ ...log, ...options, columns: ["amount"], functions, name: "f" }).fit(rows);
    const expected = rows.map(({ at, user }, row) => {
      const end = at - shift * HOUR;
      const values = rows
        .slice(Math.max(0, row - 400), "includeCurrent" in options ? row : row + 1)
        .filter((other) => other.user === user && other.at <= end && other.at > end - length * HOUR)
        .flatMap(({ amount }) => (Number.isNaN(amount) ? [] : amount));
      const rest = [values[0], values.at(-1), values.reduce((a, b) => a + b, 0)];
      return [
        values.length,
        new Set(values).size,
        ...rest.map((value) => (values.length > 0 ? value : Number.NaN)),
      ];
    });
    expect(frame.toRows().map((row) => functions.map((what) => row[`amount__f__${what}`]))).toEqual(expected);
  });
});

test("every function of a window with `every: 1` is that of a plain window", () => {
  const x = events(60, 1).map(({ amount }) => amount + 1e9);
  const functions = [
    "mean",
    "sum",
    "min",
    "max",
    "median",
    "var",
    "std",
    "skew",
    "kurt",
    "quantile",
    "rank",
  ] as const;
  const options = { window: 6, minPeriods: 4, functions, quantile: 0.3, name: "f" };
  const plain = new Rolling(options).fit({ x });
  const spaced = new Rolling({ ...options, every: 1 }).fit({ x });
  for (const name of functions.map((what) => `x__f__${what}`))
    expect(numbers(spaced, name)).toEqual(
      numbers(plain, name).map((value) => (Number.isNaN(value) ? value : expect.closeTo(Number(value), 5))),
    );
});

describe("distinct texts", () => {
  const create = (more = {}): nopeek.Feature =>
    new Pipeline({
      ...log,
      ...more,
      steps: [new Rolling({ columns: ["merchant"], window: "7d", functions: ["distinct"] })],
    });
  const OUTPUT = "merchant__rolling_7d__distinct";

  test("are exact through new labels, previews, saves and expiry, and old labels are not saved", () => {
    const rows = events(5000, 40);
    const expected = rows.map(({ at, user }, row) => {
      const recent = rows
        .slice(Math.max(0, row - 400), row + 1)
        .filter((other) => other.user === user && other.at > at - 168 * HOUR);
      return new Set(recent.flatMap(({ merchant }) => merchant ?? [])).size;
    });
    let feature = create({ expireAfter: "8d" });
    const got = numbers(feature.fit(rows.slice(0, 10)), OUTPUT);
    for (let row = 10; row < rows.length; row++) {
      if (row % 3 === 0) feature.preview({ ...rows[row], merchant: `never ${row}` });
      if (row === 4000) feature = reload(feature);
      got.push(feature.update(rows[row])?.[OUTPUT]);
    }
    expect(got).toEqual(expected);
    const whole = create({ expireAfter: "8d" });
    expect(numbers(whole.fit(rows), OUTPUT)).toEqual(expected);
    expect(JSON.stringify(feature)).toBe(JSON.stringify(whole));
    expect(JSON.stringify(feature)).not.toMatch(/"m\d{1,3}"/);
  });

  test("keep their meaning in a saved state", () => {
    const labels = ["NaN", "__proto__", "", "007", 7, "7", 2 ** 1000, "a"];
    const rows = labels.map((merchant) => ({ at: START, user: "u", merchant }));
    const feature = create();
    expect(numbers(feature.fit(rows), OUTPUT)).toEqual([1, 2, 3, 4, 5, 5, 6, 7]);
    expect(numbers(reload(feature).transform(rows.toReversed()), OUTPUT)).toEqual(labels.map(() => 7));
  });

  test("move with saveGroup, and serve valuesAt and revise", () => {
    const rows = [..."aba"].map((merchant, day) => ({ at: START + 24 * HOUR * day, user: "u", merchant }));
    const [source, target] = [create({ revisable: 5 }), create({ revisable: 5 })];
    source.fit(rows);
    target.fit([{ at: START, user: "other", merchant: "z" }]);
    target.loadGroup("u", source.saveGroup("u"));
    expect(target.update({ ...rows[2], at: START + 72 * HOUR, merchant: "z" })?.[OUTPUT]).toBe(3);
    expect(source.valuesAt("u", "2024-01-09")).toEqual({ [OUTPUT]: 1 });
    expect(numbers(source.revise({ ...rows[1], merchant: "a" }), OUTPUT)).toEqual([1, 1]);
  });
});

describe("shift", () => {
  const data = { day: ["2024-01-01", "2024-01-02", "2024-01-05", "2024-01-06"], y: [2, 4, 8, 6] };

  test("delays an expanding or exponential mean, by rows or by time", () => {
    const mean = new Expanding({ shift: 1, functions: ["mean", "count"] }).fit(data);
    expect(numbers(mean, "y__expanding_shift_1__mean")).toEqual([Number.NaN, 2, 3, 14 / 3]);
    expect(numbers(mean, "y__expanding_shift_1__count")).toEqual([0, 1, 2, 3]);
    const ema = new ExponentialMovingFeature({ time: "day", span: 3, shift: "2d" }).fit(data);
    expect(numbers(ema, "y__ema_3_shift_2d")).toEqual([Number.NaN, Number.NaN, 3, 3]);
  });

  test("makes a feature of the target no label", () => {
    const safe = [
      new Rolling({ window: [2, 3], shift: 1 }),
      new Rolling({ window: "7d", shift: "1d" }),
      new Rolling({ window: "7d", includeCurrent: false }),
      new Rolling({ window: 2, every: "7d", shift: "7d" }),
      new Lags({ lags: ["1d", 1] }),
      new Expanding({ shift: 1 }),
      new ExponentialMovingFeature({ span: 3, shift: 1 }),
    ];
    const isLabel = (step: nopeek.Feature, labelDelay?: string): boolean => {
      const steps = [nopeek.createFeature({ type: step.type, options: { ...step.options, columns: ["y"] } })];
      const pipeline = new Pipeline({ time: "day", target: "y", labelDelay, onWarning: "ignore", steps });
      pipeline.fit(data);
      return pipeline.labelColumns.length > 1;
    };
    expect(safe.map((step) => isLabel(step))).toEqual(safe.map(() => false));
    expect(isLabel(new Rolling({ window: 2, every: 2 }))).toBe(true);
    expect(isLabel(safe[1], "2d")).toBe(true);
  });

  test("moves on with valuesAt", () => {
    const rolling = new Rolling({ time: "day", window: "2d", shift: "3d", functions: ["sum"], name: "f" });
    rolling.fit(data);
    expect(rolling.valuesAt(undefined, "2024-01-09")).toEqual({ y__f__sum: 14 });
  });

  test.each([
    [{ window: 3, shift: "1d" }, /must be a duration where/],
    [{ window: ["1d", 3], shift: 1 }, /must be a duration where/],
    [{ window: "7d", every: "1d" }, /number of rows to take/],
    [{ window: 3, every: 7, includeCurrent: false }, /"shift": 7/],
    [{ window: "1d", shift: "1d", functions: ["rank"] }, /"rank" needs/],
  ] as const)("is refused in %j", (options, message) => {
    expect(() => new Rolling(options)).toThrow(message);
  });
});

test("changes by a duration are turned back by their times", () => {
  const data = { day: ["2024-01-01", "2024-01-02"], y: [10, 20] };
  const day = ["2024-01-03", "2024-01-04", "2024-01-05"];
  const [difference, change] = [Difference, PercentChange].map(
    (Step) => new Step({ time: "day", lag: "2d" }),
  );
  difference.fit(data);
  change.fit(data);
  expect(numbers(difference.inverseTransform({ day, y: [1, 2, 3] }), "y")).toEqual([11, 22, 14]);
  expect(numbers(change.inverseTransform({ day, y: [1, 2, 3] }), "y")).toEqual([20, 60, 80]);
  expect(() => difference.inverseTransform({ y: [1] })).toThrow(/day/);
  expect(() => difference.inverseTransform(data)).toThrow(/after the group's last row/);
});

test("a list of durations checks the unit of the times", () => {
  const rolling = new Rolling({ time: "t", window: ["1h", "2h"], onWarning: "throw" });
  expect(() => rolling.fit({ t: [1704067200, 1704153600], x: [1, 2] })).toThrow(/TIME_UNIT/);
});
