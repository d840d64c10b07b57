import {
  AsOfJoin,
  Autoregression,
  CategoricalEncoding,
  CrossSectional,
  Difference,
  Expanding,
  ExponentialMovingFeature,
  extractFeatures,
  Lags,
  makeTarget,
  PCA,
  Pipeline,
  Rolling,
  StandardScaler,
  ta,
  walkForward,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { failure, randomWalk, seeded } from "../support/helpers.js";

const DAY = 86_400_000;
const range = (length) => Array.from({ length }, (_, at) => at);
const dateOf = (day) => new Date(day * DAY).toISOString().slice(0, 10);
const pipeline = (steps, options) =>
  new Pipeline({ time: "day", target: "y", onWarning: "ignore", steps, ...options });
const walk = randomWalk(600).map((close, day) => ({ day, close }));
const label = (data, options) => makeTarget(data, { column: "close", time: "day", name: "y", ...options });

describe("a set-up that used to score on noise", () => {
  test("a window over the target is withheld, and the result says so", () => {
    const random = seeded(1);
    const steps = [
      new Lags({ columns: "y", lags: [1] }),
      new Rolling({ columns: "y", window: 2, functions: ["mean"], name: "r" }),
    ];
    const result = walkForward(
      pipeline(steps),
      range(300).map((day) => ({ day, y: random() })),
      { alpha: 0 },
    );
    expect(result.skill).toBeLessThan(0.05);
    expect(result.withheld).toEqual(["y__r__mean"]);
    expect(String(result)).toContain("Withheld from the model as labels: y__r__mean.");
  });

  test("a second label is withheld, as is the pipeline's own target when the call names another", () => {
    const data = label(label(walk, { kind: "return" }), { kind: "direction", name: "up" });
    expect(walkForward(pipeline([new StandardScaler()]), data).withheld).toEqual(["up", "up__z"]);
    const other = walkForward(pipeline([new StandardScaler()]), data.toRows(), { target: "up" });
    expect(other.withheld).toEqual(["y", "y__z"]);
    expect(other.skill).toBeLessThan(0.05);
  });

  test("rows that run newest first are refused without a time", () => {
    const rows = walk.map(({ day, close }) => ({ date: dateOf(day), y: close })).toReversed();
    const lagged = pipeline([new Lags({ columns: "y" })], { time: undefined });
    expect(failure(() => walkForward(lagged, rows), "TIME_NOT_SET").column).toBe("date");
    expect(walkForward(lagged, rows, { time: "date" }).skill).toBeLessThan(0.05);
  });

  test("a five-row label sets the gap, and the baseline waits for it", () => {
    const data = label(walk, { kind: "return", horizon: 5 });
    for (const gap of [undefined, 2]) {
      const { folds, skill, labelDelay } = walkForward(
        pipeline([new Difference()], { select: "close__*" }),
        data,
        { gap },
      );
      expect(folds.map(({ trainTo, testFrom }) => testFrom - trainTo)).toEqual([6, 6, 6, 6, 6]);
      expect(Math.abs(skill)).toBeLessThan(0.05);
      expect(labelDelay).toBe(5);
    }
  });

  test("a lag of the target without groups reads a label of the same time", () => {
    const random = seeded(2);
    const rows = range(100).flatMap((day) => {
      const market = random();
      return range(5).map(() => ({ day, y: market + 0.3 * random() }));
    });
    const result = walkForward(
      pipeline([new Lags({ columns: "y", lags: [1] })], { allowEqualTimes: true }),
      rows,
    );
    expect(result.withheld).toEqual(["y__lags__lag_1"]);
    expect(result.skill).toBeLessThan(0.05);
  });

  test("a joined window counts from its end", () => {
    const hours = range(72).map((hour) => ({ at: new Date((hour * DAY) / 24), x: hour }));
    for (const label of [undefined, "end"]) {
      const table = extractFeatures(hours, {
        time: "at",
        every: "1d",
        label,
        calculators: { maximum: null },
      });
      const joined = new AsOfJoin({ table, time: "at" }).fit(hours).toMatrix().flat();
      expect([joined[23], joined[24], joined[47], joined[48]]).toEqual([NaN, 23, 23, 47]);
    }
  });

  test("the one-row users of an event log are trained on, with their gaps", () => {
    const random = seeded(4);
    const events = range(300).map((day) => {
      const amount = random();
      return { day, user: day % 10 === 0 ? "regular" : `u${day}`, amount, y: 2 * amount };
    });
    const result = walkForward(
      pipeline([new Lags({ columns: "amount", lags: [1] })], { groupBy: "user" }),
      events,
    );
    // Only the first row of the user who was there from the start is left out.
    expect(result.folds.map(({ trainRows }) => trainRows)).toEqual([49, 99, 149, 199, 249]);
    expect(result.skill).toBeGreaterThan(0.9);
  });
});

describe("the baseline", () => {
  const random = seeded(5);
  const week = [3, 9, 1, 7, 4, 12, 0];
  const sales = range(280).map((day) => ({
    day: dateOf(day),
    y: week[day % 7] + 0.1 * day + 0.1 * random(),
  }));
  const errorOf = ({ predictions }, guess) =>
    Math.hypot(...predictions.toRows().map(({ row, actual }) => actual - guess(row))) /
    Math.sqrt(predictions.length);

  test("is last week's value on weekly data", () => {
    const result = walkForward(pipeline([new Lags({ columns: "y", lags: [1] })]), sales);
    expect(result.baseline).toMatchObject({ name: "seasonal naive", season: 7 });
    expect(result.baseline.rmse).toBeCloseTo(
      errorOf(result, (row) => sales[row - 7].y),
      12,
    );
    expect(result.skill).toBeLessThan(0);
  });

  test("goes back by whole seasons to a label that is known", () => {
    const result = walkForward(pipeline([new Lags({ columns: "y", lags: [8] })]), sales, {
      labelDelay: 8,
      season: 7,
    });
    expect(result.baseline.rmse).toBeCloseTo(
      errorOf(result, (row) => sales[row - 14].y),
      12,
    );
  });

  test("follows the calendar where days are missing", () => {
    const open = sales.filter(() => random() > 0.15);
    expect(walkForward(pipeline([new Lags({ columns: "y" })]), open).baseline.season).toBe("1w");
  });

  test("is an input column, where that does best as it is", () => {
    const planned = sales.map((row) => ({ ...row, plan: row.y + 0.25 }));
    const { baseline } = walkForward(pipeline([new StandardScaler()]), planned);
    expect(baseline).toMatchObject({ name: "input column", column: "plan" });
    expect(baseline.rmse).toBeCloseTo(0.25, 12);
  });
});

describe("random pipelines that read the target", () => {
  const READERS = [
    (columns, pick) => new Lags({ columns, lags: [pick([1, 2]), pick([3, 4, 9])] }),
    (columns, pick) => new ta.Delay({ columns, period: pick([1, 2, 3]) }),
    (columns, pick) => new Rolling({ columns, window: pick([2, 3]), functions: [pick(["mean", "max"])] }),
    (columns) => new Rolling({ columns, window: "2d", functions: ["sum"] }),
    (columns) => new Expanding({ columns, functions: ["sum"] }),
    (columns) => new ExponentialMovingFeature({ columns, span: 2 }),
    (columns) => new Difference({ columns }),
    (columns) => new StandardScaler({ columns }),
    (columns) => new Autoregression({ columns, order: 1 }),
    (columns) => new PCA({ columns: [columns, "other"], components: 1 }),
    (columns) => new CrossSectional({ columns, functions: ["rank"] }),
    (columns, pick) => new Lags({ columns, lags: [pick([1, 2, 3])], groupBy: [], allowEqualTimes: true }),
    (columns) => new Rolling({ columns, window: 3, functions: ["mean"], groupBy: [], allowEqualTimes: true }),
    () => new CategoricalEncoding({ columns: "id" }),
  ];

  /** Three series that move together. With a `strength`, `signal` tells the next move. */
  function market(random, horizon, strength) {
    const levels = [0, 0, 0];
    const rows = range(200).flatMap((day) => {
      const common = random() - 0.5;
      return levels.map((close, id) => {
        const signal = random() - 0.5;
        levels[id] += common + 0.5 * (random() - 0.5) + strength * signal;
        return { day: dateOf(day), id: `s${id}`, close, signal, other: random() };
      });
    });
    return label(rows, { groupBy: "id", kind: "difference", horizon });
  }

  function randomSteps(random, data) {
    const pick = (list) => list[Math.floor(random() * list.length)];
    const steps = [];
    let columns = ["y"];
    for (const position of range(pick([1, 2, 3, 4]))) {
      const { type, options } = pick(READERS)(pick(columns), pick);
      steps.push({ type, options: { ...options, name: `s${position}` } });
      const feature = pipeline(steps, { groupBy: "id" });
      feature.fit(data.slice(0, 120));
      columns = ["y", ...feature.outputNames, ...feature.outputNames.slice(-1)];
    }
    return steps;
  }

  test.each(range(Number(process.env.SEEDS ?? 40)))(
    "find no skill on noise, and keep that of a signal: seed %i",
    (seed) => {
      const random = seeded(7919 * (seed + 1));
      const horizon = [1, 3, "1d", "3d"][seed % 4];
      const noise = market(random, horizon, 0);
      const subject = pipeline(randomSteps(random, noise), { groupBy: "id", drop: "close" });
      expect(walkForward(subject, noise, { folds: 2 }).skill).toBeLessThan(0.05);
      // The signal explains a third of a three-day move's variance, which is a skill of 0.18.
      const isShort = seed % 2 === 0;
      expect(walkForward(subject, market(random, horizon, 8), { folds: 2 }).skill).toBeGreaterThan(
        isShort ? 0.7 : 0.05,
      );
    },
  );
});
