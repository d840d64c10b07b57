import { TimeSeriesAugmenter } from "nopeek";
import { expect, test } from "vitest";
import { columnsOf } from "../support/helpers.js";
import { correlation, mean, outputsOf, range, std } from "./series.js";

const ROWS = 10_000;
const series = range(ROWS, (row) => 50 + 10 * Math.sin(row / 30) + row / 1000);
const augment = (options, values = series) => outputsOf(new TimeSeriesAugmenter(options).fit(values));
const steps = (values) => values.slice(1).map((value, row) => value - values[row]);
const lessSeries = (values) => values.map((value, row) => value - series[row]);

test.each([
  ["jitter", lessSeries, std(series)],
  ["scale", (values) => values.map((value, row) => value / series[row] - 1), 1],
  ["drift", (values) => steps(lessSeries(values)), std(series) / 10],
])("the noise of %s has the size asked for, and no memory", (method, recover, unit) => {
  for (const [seed, strength] of [0.1, 0.4].entries()) {
    const draws = recover(augment({ methods: [method], strength, seed })[method]);
    expect(Math.abs(std(draws) / (strength * unit) - 1)).toBeLessThan(0.05);
    expect(Math.abs(correlation(draws.slice(1), draws.slice(0, -1)))).toBeLessThan(0.05);
  }
});

test("quantize writes at most `levels` values, off by at most half a step within the fit range", () => {
  const augmenter = new TimeSeriesAugmenter({ methods: ["quantize"], levels: 7 });
  const { quantize } = outputsOf(augmenter.fit(series));
  const [least, most] = [Math.min(...series), Math.max(...series)];
  expect(new Set(quantize).size).toBe(7);
  expect(Math.max(...lessSeries(quantize).map(Math.abs))).toBeLessThanOrEqual((most - least) / 6 / 2);
  expect(outputsOf(augmenter.transform([-1e9, 1e9, NaN])).quantize).toEqual([least, most, NaN]);
});

test.each([0, 0.1, 0.6, 1])("dropout repeats the last output at the rate %d", (probability) => {
  const { dropout } = augment({ methods: ["dropout"], probability });
  expect(dropout.every((value, row) => value === series[row] || value === dropout[row - 1])).toBe(true);
  expect(Math.abs(mean(steps(dropout).map((step) => Number(step === 0))) - probability)).toBeLessThan(0.02);
});

test.each([1, 10, 50])(
  "the delay of timeWarp stays within %i rows, covers half of them and moves slowly",
  (window) => {
    const { timeWarp } = augment({ methods: ["timeWarp"], window }, range(ROWS));
    expect(timeWarp.slice(0, window)).toEqual(range(window, () => NaN));
    const delays = timeWarp.map((value, row) => row - value).slice(window);
    expect(Math.min(...delays)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...delays)).toBeLessThanOrEqual(window);
    expect(Math.max(...delays) - Math.min(...delays)).toBeGreaterThan(window / 2);
    expect(Math.max(...steps(delays).map(Math.abs))).toBeLessThan(1);
  },
);

test("the same seed gives the same outputs, and another changes each random one", () => {
  const [first, again, other] = [0, 0, 1].map((seed) => augment({ seed }, series.slice(0, 200)));
  expect(again).toEqual(first);
  for (const method of ["jitter", "scale", "drift", "dropout", "timeWarp"])
    expect(other[method]).not.toEqual(first[method]);
});

test("columns and methods draw independently, whatever else is asked for", () => {
  const all = columnsOf(new TimeSeriesAugmenter({ name: "n" }).fit({ a: series, b: series }));
  const alone = columnsOf(new TimeSeriesAugmenter({ name: "n", methods: ["scale"] }).fit({ b: series }));
  expect(alone.b__n__scale).toEqual(all.b__n__scale);
  for (const other of [all.b__n__jitter, all.a__n__scale]) {
    expect(Math.abs(correlation(lessSeries(all.a__n__jitter), lessSeries(other)))).toBeLessThan(0.05);
  }
});

test("a missing row is NaN, and a constant column stays as it is", () => {
  const expected = [4, NaN, 4];
  const outputs = augment({ methods: ["jitter", "drift", "quantize", "dropout"] }, expected);
  expect(outputs).toEqual({ jitter: expected, drift: expected, quantize: expected, dropout: expected });
});
