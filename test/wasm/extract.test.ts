import { extract, extractFeatures } from "nopeek";
import { describe, expect, test } from "vitest";
import { countRunMatches, rankValues } from "../../transformers/extraction/numerics/run-matches.js";
import { withScratch } from "../../transformers/extraction/numerics/scratch.js";
import { sortedCopy } from "../../transformers/extraction/numerics/sort.js";
import { expectClose } from "../support/helpers.js";
import { noise, range, squaredDistance, sum } from "./plain.js";

const mean = (values) => sum(values) / values.length;
const variance = (values) => mean(values.map((value) => (value - mean(values)) ** 2));
const runsOf = (values, size) => range(values.length - size + 1).map((at) => values.slice(at, at + size));
const rising = (values) => [...values].sort((a, b) => a - b);
/** Full of ties, and of gaps that equal a tolerance. */
const levels = (length) => noise(length).map((value) => Math.floor(8 * value));

describe.each([5, 127, 128, 129, 300])("on %i values", (length) => {
  test.each([
    [1, 0],
    [2, 1],
    [3, 2],
    [2, 100],
  ])("runs of %i match within %i as often as comparing every pair says", (size, tolerance) => {
    const values = levels(length);
    const isMatch = (a, b) => a.every((value, at) => Math.abs(value - b[at]) <= tolerance);
    const countsOf = (runs) => rising(runs.map((run) => runs.filter((other) => isMatch(run, other)).length));
    withScratch(() => {
      const ranking = rankValues(Float64Array.from(values), Float64Array.from(rising(values)));
      const { shorter, longer } = countRunMatches(ranking, size, tolerance);
      expect(rising(shorter)).toEqual(countsOf(runsOf(values, size)));
      expect(rising(longer)).toEqual(countsOf(runsOf(values, size + 1)));
    });
  });
});

test.each([
  [8, 4],
  [9, 4],
  [120, 7],
  [121, 16],
])("the matrix profile of %i values in runs of %i is that of comparing every pair", (length, windows) => {
  // After the spike, the running products have to be worked out afresh.
  const values = noise(length).with(3, 1e5);
  const runs = runsOf(values, windows).map((run) =>
    run.map((value) => (value - mean(run)) / Math.sqrt(variance(run))),
  );
  const profile = runs.map((run, at) => {
    const others = runs.filter((_, other) => Math.abs(other - at) > Math.ceil(windows / 4));
    return Math.sqrt(Math.min(...others.map((other) => squaredDistance(run, other))));
  });
  const found = ["mean", "max"].map((feature) => extract.matrixProfile(values, { windows, feature }));
  expectClose(found, [mean(profile), Math.max(...profile)], { relative: 1e-9 });
});

test.each([
  [40, 1, 1, 0],
  [61, 3, 4, 5],
  [90, 2, 9, 10],
])(
  "Lyapunov's exponent of %i values, tau %i, dimension %i, follows its definition",
  (length, tau, dimension, separation) => {
    const values = noise(length);
    const rows = range(length - (dimension - 1) * tau).map((at) =>
      range(dimension).map((k) => values[at + k * tau]),
    );
    const nearest = rows.map((row, at) => {
      const squares = rows.map((other, b) =>
        Math.abs(b - at) > separation ? squaredDistance(row, other) : Infinity,
      );
      return squares.indexOf(Math.min(...squares));
    });
    const logsAfter = (steps) =>
      nearest.flatMap((b, a) =>
        Math.max(a, b) + steps < rows.length
          ? [Math.log(Math.sqrt(squaredDistance(rows[a + steps], rows[b + steps])))]
          : [],
      );
    const curve = range(rows.length)
      .map(logsAfter)
      .filter((logs) => logs.length > 0)
      .map(mean);
    const steps = range(curve.length);
    const slope = mean(curve.map((height, step) => height * (step - mean(steps)))) / variance(steps);
    const found = extract.largestLyapunovExponent(values, { tau, dimension, separation, fs: 1 });
    expectClose([found], [slope], { relative: 1e-9 });
  },
);

test.each([
  ["noise", noise(1001)],
  ["ties and both zeros", levels(500).map((value, at) => (at % 2 === 0 ? value : -value))],
  ["a far outlier", noise(500).with(7, 1e12)],
  ["a range beyond any double", noise(100).with(0, 1.7e308).with(1, -1.7e308)],
  ["a range below any inverse", levels(100).map((value) => value * 5e-324)],
  ["one value throughout", Array(100).fill(3)],
])("sorting by buckets agrees with the built-in sort on %s", (_name, values) => {
  withScratch(() => expect(sortedCopy(Float64Array.from(values))).toEqual(Float64Array.from(values).sort()));
});

test("a user's calculator may run the same kernels on other values", () => {
  const data = { x: noise(300) };
  const calculators = { approximate_entropy: [{ m: 2, r: 0.2 }], other: null, sample_entropy: null };
  const extracting = (other) => extractFeatures(data, { calculators, custom: { other } }).toRows();
  const elsewhere = () => extract.sampleEntropy(noise(500, 2));
  const known = elsewhere();
  expect(extracting(elsewhere)).toEqual(extracting(() => known));
});
