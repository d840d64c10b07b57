import fc from "fast-check";
import { defineFeature, kernels, Rolling } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, expectClose, expectSame, only, randomWalk, reload, seeded } from "../support/helpers.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const moment = (values, power, centre = mean(values)) =>
  mean(values.map((value) => (value - centre) ** power));
const isFlat = (values) => values.every((value) => value === values[0]);
const variance = (values) => (moment(values, 2) * values.length) / (values.length - 1);

function quantile(values, share) {
  const sorted = values.toSorted((a, b) => a - b);
  const position = share * (values.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (sorted[Math.ceil(position)] - below) * (position % 1);
}

/** Each function straight from its definition, on the non-missing values and this row's own. */
const BY_DEFINITION = {
  sum,
  mean,
  min: (values) => Math.min(...values),
  max: (values) => Math.max(...values),
  median: (values) => quantile(values, 0.5),
  quantile: (values) => quantile(values, 0.2),
  var: variance,
  std: (values) => Math.sqrt(variance(values)),
  skew(values) {
    const n = values.length;
    return n < 3 || isFlat(values)
      ? NaN
      : ((Math.sqrt(n * (n - 1)) / (n - 2)) * moment(values, 3)) / moment(values, 2) ** 1.5;
  },
  kurt(values) {
    const n = values.length;
    const excess = moment(values, 4) / moment(values, 2) ** 2 - 3;
    return n < 4 || isFlat(values) ? NaN : ((n - 1) / ((n - 2) * (n - 3))) * ((n + 1) * excess + 6);
  },
  rank(values, own) {
    const ties = values.filter((value) => value === own).length;
    return ties === 0 ? NaN : values.filter((value) => value < own).length + (ties + 1) / 2;
  },
};
const functions = Object.keys(BY_DEFINITION);
const TOLERANCE = { relative: 1e-10, absolute: 1e-10 };

// Few distinct values make ties and flat windows common, and gaps come in runs.
const cell = fc.oneof(
  fc.integer({ min: -3, max: 3 }).map((value) => value / 4),
  fc.integer({ min: -90, max: 90 }),
  fc.constant(NaN),
);
const series = fc
  .array(fc.tuple(cell, fc.constantFrom(1, 1, 1, 2, 7)), { maxLength: 50, size: "max" })
  .map((runs) => runs.flatMap(([value, length]) => Array(length).fill(value)));

function expectDefinitions(frame, x, minPeriods, startOf) {
  for (const name of functions) {
    const expected = x.map((own, row) => {
      const present = x.slice(startOf(row), row + 1).filter(Number.isFinite);
      return present.length < minPeriods ? NaN : BY_DEFINITION[name](present, own);
    });
    expectClose(frame.column(`x__f__${name}`), expected, TOLERANCE);
  }
}

describe("every window statistic equals its definition", () => {
  test("on a window of rows", () => {
    const holds = fc.property(series, fc.integer({ min: 1, max: 15 }), fc.nat(), (x, window, draw) => {
      const minPeriods = 1 + (draw % window);
      const frame = new Rolling({ name: "f", window, minPeriods, functions, quantile: 0.2 }).fit({ x });
      expectDefinitions(frame, x, minPeriods, (row) => Math.max(0, row - window + 1));
    });
    fc.assert(holds, { seed: 1, numRuns: 150 });
  });

  test("on a window of time, with ties and long pauses", () => {
    const holds = fc.property(series, fc.integer({ min: 1, max: 20 }), fc.nat(), (x, span, seed) => {
      const random = seeded(seed);
      let now = 0;
      const t = x.map(() => {
        now += [0, 1, 1, 1, 1, 2, 30][Math.floor(7 * random())];
        return now;
      });
      const options = {
        name: "f",
        window: `${span}ms`,
        time: "t",
        allowEqualTimes: true,
        functions,
        quantile: 0.2,
      };
      expectDefinitions(new Rolling(options).fit({ t, x }), x, 1, (row) =>
        t.findIndex((time) => time > t[row] - span),
      );
    });
    fc.assert(holds, { seed: 2, numRuns: 150 });
  });

  test.each([7, 1199, 1500])("across blocks, with window %i", (window) => {
    const x = randomWalk(3700).map((value, row) => (row % 1777 === 1300 ? NaN : value));
    const names = ["mean", "max", "median", "rank"];
    const frame = new Rolling({ name: "f", window, minPeriods: 1, functions: names }).fit({ x });
    const rows = x.map((_, row) => row).filter((row) => row % 37 === 0 || row % 1200 < 2);
    for (const name of names) {
      const windowAt = (row) => x.slice(Math.max(0, row - window + 1), row + 1).filter(Number.isFinite);
      const expected = rows.map((row) => BY_DEFINITION[name](windowAt(row), x[row]));
      expectClose(
        rows.map((row) => frame.column(`x__f__${name}`)[row]),
        expected,
      );
    }
  });
});

const OTHER_STATISTICS = {
  linearMean: (window) => window.linearMean(),
  efficiency: (window) => window.efficiency(-1),
  oldestMax: (window) => window.rowsSinceMax("oldest"),
  newestMax: (window) => window.rowsSinceMax("newest"),
  newestMin: (window) => window.rowsSinceMin("newest"),
  meanAgain: (window) => window.mean() && window.mean(),
};

const Others = defineFeature({
  type: "Others",
  outputs: () => Object.keys(OTHER_STATISTICS),
  state: () => ({ window: new kernels.RollingWindow(6, 1) }),
  run(block, { window }) {
    window.push(block, block.inputs[0]);
    for (const [at, ask] of Object.values(OTHER_STATISTICS).entries()) {
      block.outputs[at].set(ask(window).subarray(0, block.length));
    }
  },
});

test("the weighted mean, the efficiency and the ages of the extremes equal their definitions", () => {
  const holds = fc.property(series, (x) => {
    const frame = new Others({ name: "f" }).fit({ x });
    for (const [row, cells] of frame.toMatrix().entries()) {
      const window = x.slice(Math.max(0, row - 5), row + 1);
      const present = window.filter(Number.isFinite);
      const weights = window.flatMap((value, at) => (Number.isFinite(value) ? [at + 1] : []));
      const path = sum(present.slice(1).map((value, at) => Math.abs(value - present[at])));
      const efficiency = path === 0 ? -1 : Math.abs(present.at(-1) - present[0]) / path;
      const expected = [
        sum(present.map((value, at) => value * weights[at])) / sum(weights),
        Number.isNaN(x[row]) ? NaN : efficiency,
        window.length - 1 - window.indexOf(Math.max(...present)),
        window.length - 1 - window.lastIndexOf(Math.max(...present)),
        window.length - 1 - window.lastIndexOf(Math.min(...present)),
        mean(present),
      ];
      expectClose(cells, present.length > 0 ? expected : expected.fill(NaN), TOLERANCE);
    }
  });
  fc.assert(holds, { seed: 3, numRuns: 150 });
});

test("no mix of batches, updates, previews and reloads changes a bit", () => {
  const moves = fc.array(fc.tuple(fc.constantFrom("batch", "rows", "preview", "reload"), fc.nat(12)), {
    minLength: 40,
  });
  const makers = [
    (window) => new Rolling({ window, minPeriods: 1, functions }),
    (window) => new Rolling({ window: `${2 * window}ms`, time: "t", functions }),
    () => new Others({ columns: "x" }),
  ];
  const holds = fc.property(
    series,
    fc.integer({ min: 1, max: 12 }),
    moves,
    fc.constantFrom(...makers),
    (values, window, plan, make) => {
      const rows = values.map((value, row) => ({ t: row * 2 + (row % 3 === 0 ? 1 : 0), x: value / 7 }));
      let feature = make(window);
      feature.fit({ t: [], x: [] });
      const whole = feature.preview(rows).toRows();
      const seen = [];
      for (const [move, size] of plan) {
        const batch = rows.slice(seen.length, seen.length + size);
        if (move === "batch") seen.push(...feature.transform(batch).toRows());
        if (move === "rows") seen.push(...batch.map((row) => feature.update(row)));
        if (move === "preview") feature.preview(batch.map(({ t }) => ({ t, x: t % 5 === 0 ? NaN : t })));
        if (move === "reload") feature = reload(feature, { features: [Others] });
      }
      expectSame(seen, whole.slice(0, seen.length));
    },
  );
  fc.assert(holds, { seed: 4, numRuns: 300 });
});

test.each([1, 2, 3, 14, 700])(
  "a long batch without gaps has the exact output of single rows, with window %i",
  (window) => {
    // Rounding makes neighbours equal and short windows flat now and then.
    const x = randomWalk(2600).map((value) => Math.round(value / 2) / 7);
    const options = { window, functions: ["sum", "mean", "std", "max", "skew"] };
    const live = new Rolling(options);
    expectSame(
      new Rolling(options).fit({ x }).toRows(),
      x.map((value) => live.update({ x: value })),
    );
  },
);

test("the mean of a flat window is exact, wherever the window stands", () => {
  const means = only(new Rolling({ window: 7, functions: ["mean"] }).fit([5, ...Array(30).fill(0.1)]));
  expect(means.slice(7)).toEqual(Array(24).fill(0.1));
});

test("count waits for rows, not for values, and minPeriods 0 gives an empty window the sum 0", () => {
  expect(only(new Rolling({ window: 2, functions: ["count"] }).fit([1, NaN, NaN, 1]))).toEqual([
    NaN,
    1,
    0,
    1,
  ]);
  const frame = new Rolling({ name: "f", window: 1, minPeriods: 0, functions: ["sum", "mean"] }).fit([NaN]);
  expect(columnsOf(frame)).toEqual({ value__f__sum: [0], value__f__mean: [NaN] });
});

test("a window far longer than the data takes no memory in advance", () => {
  const rolling = new Rolling({ window: 1e9, minPeriods: 1, functions: ["mean", "median"] });
  expect(rolling.fit([1, 2, 6]).toMatrix()).toEqual([
    [1, 1],
    [1.5, 1.5],
    [3, 2],
  ]);
});
