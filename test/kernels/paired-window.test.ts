import fc from "fast-check";
import { checkFeature, defineFeature, kernels, option, RollingCorrelation } from "nopeek";
import { expect, test } from "vitest";
import { columnsOf, expectClose, failure, only, randomWalk, reload } from "../support/helpers.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const centered = (values) =>
  values.map((value) => (values.every((other) => other === value) ? 0 : value - sum(values) / values.length));
const products = (a, b) => sum(centered(a).map((value, at) => value * centered(b)[at]));

const BY_DEFINITION = {
  covariance: (x, y) => products(x, y) / (x.length - 1),
  varianceOfX: (x) => products(x, x) / (x.length - 1),
  varianceOfY: (_, y) => products(y, y) / (y.length - 1),
  correlation: (x, y) => products(x, y) / Math.sqrt(products(x, x) * products(y, y)),
  slope: (x, y) => products(x, y) / products(x, x),
};

class Pairs extends defineFeature({
  type: "Pairs",
  options: { window: option.count("Rows."), minPeriods: option.count("Pairs.") },
  reads: ["x", "y"],
  outputs: () => [...Object.keys(BY_DEFINITION), "count"],
  state: ({ options }) => ({ window: new kernels.PairedWindow(options.window, options.minPeriods) }),
  run(block, { window }) {
    const { inputs, outputs } = block;
    window.push(block, inputs[0], inputs[1]);
    window.covariance(1, outputs[0]);
    window.varianceOfX(1, outputs[1]);
    window.varianceOfY(1, outputs[2]);
    window.correlation(outputs[3]);
    window.slope(outputs[4]);
    window.count(outputs[5]);
  },
}) {}

const cell = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -90, max: 90 }), fc.constant(NaN));
const rows = fc
  .array(fc.tuple(cell, cell, fc.constantFrom(1, 1, 1, 2, 7)), { minLength: 8, maxLength: 40, size: "max" })
  .map((runs) => runs.flatMap(([x, y, length]) => Array(length).fill({ x: x / 10, y: y / 10 })));
const windows = fc
  .tuple(fc.integer({ min: 1, max: 12 }), fc.nat())
  .map(([window, draw]) => ({ window, minPeriods: 1 + (draw % window), name: "p" }));

test("each statistic equals its definition on the window's complete pairs", () => {
  const agrees = fc.property(rows, windows, (data, options) => {
    const frame = new Pairs(options).fit(data);
    const pairs = data.map((_, row) =>
      data.slice(Math.max(0, row + 1 - options.window), row + 1).filter(({ x, y }) => !Number.isNaN(x + y)),
    );
    expect([...frame.column("p__count")]).toEqual(pairs.map(({ length }) => length));
    for (const [name, define] of Object.entries(BY_DEFINITION)) {
      const side = (kept, column) => kept.map((pair) => pair[column]);
      const expected = pairs.map((kept) =>
        kept.length < options.minPeriods ? NaN : define(side(kept, "x"), side(kept, "y")),
      );
      expectClose(frame.column(`p__${name}`), expected, { relative: 1e-10, absolute: 1e-10 });
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 150 });
});

test("cuts, previews and saving change no bit, whatever the gaps", () => {
  const obeys = fc.property(rows, windows, (data, options) => {
    expect(() => checkFeature(new Pairs(options), data)).not.toThrow();
  });
  fc.assert(obeys, { seed: 2, numRuns: 30 });
});

test("rows one by one give the exact output of a batch that spans several blocks", () => {
  const [a, b] = [randomWalk(2600, 1), randomWalk(2600, 2)];
  const live = new RollingCorrelation({ window: 50, name: "r" });
  const oneByOne = a.map((_, row) => live.update({ a: a[row], b: b[row] }).r__a_with_b);
  expect(only(new RollingCorrelation({ window: 50 }).fit({ a, b }))).toEqual(oneByOne);
});

const lastCorrelation = (a, b) => only(new RollingCorrelation({ window: 3 }).fit({ a, b })).at(-1);

test("a window that has become flat has a variance of exactly 0 and no correlation", () => {
  const frame = new Pairs({ window: 3, minPeriods: 3, name: "p" }).fit({
    x: [7.7, 0.3, 0.3, 0.3],
    y: [1, 2, 4, 3],
  });
  const { p__varianceOfX, p__covariance, p__correlation } = columnsOf(frame);
  expect([p__varianceOfX[3], p__covariance[3], p__correlation[3]]).toEqual([0, 0, NaN]);
});

test("a huge value leaves no trace once it is out of the window", () => {
  expect(lastCorrelation([1e12, 5, 1, 2, 3], [-1e12, 5, 1, 3, 2])).toBe(0.5);
});

test("a large offset costs no digits", () => {
  expect(lastCorrelation([1e12 + 1, 1e12 + 2, 1e12 + 3], [1e9 + 1, 1e9 + 3, 1e9 + 2])).toBe(0.5);
});

test.each([1e-120, 1e-9, 1e120])("values of the size %d correlate as any others do", (size) => {
  expect(lastCorrelation([size, 2 * size, 3 * size], [size, 3 * size, 2 * size])).toBeCloseTo(0.5, 14);
});

test("a saved state whose two series differ in length is refused", () => {
  const feature = new RollingCorrelation({ window: 3 });
  feature.fit({ a: [1, 2, 3], b: [11, 13, 12] });
  const damaged = JSON.parse(JSON.stringify(feature).replace("[11,13,12]", "[13,12]"));
  expect(failure(() => reload(damaged), "INVALID_STATE").message).toContain("differ in length");
});
