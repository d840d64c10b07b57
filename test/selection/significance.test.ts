import { relevanceTable } from "nopeek";
import { describe, expect, test } from "vitest";
import { normalTail } from "../../src/math/distributions.js";
import { discoveries } from "../../transformers/selection/relevance/significance/false-discovery.js";
import { expectClose, seeded } from "../support/helpers.js";

const series = (length, valueAt) => Array.from({ length }, (_, row) => valueAt(row));
const total = (values) => values.reduce((a, b) => a + b, 0);
const pValue = (x, y) => relevanceTable({ x, y }, { target: "y" }).column("pValue")[0];

/** The fraction of all arrangements of the flags whose statistic is at least that of the given one. */
function permutationTest(flags, statistic) {
  const arrangements = series(2 ** flags.length, (bits) => flags.map((_, at) => (bits >> at) & 1)).filter(
    (other) => total(other) === total(flags),
  );
  const seen = statistic(flags) - 1e-12;
  return arrangements.filter((other) => statistic(other) >= seen).length / arrangements.length;
}

const FLAGS = [
  [1, 0, 0, 0, 0],
  [1, 1, 1, 0, 0, 0],
  [0, 1, 0, 1, 0, 1, 0, 1],
  [1, 1, 0, 1, 0, 0, 0, 1, 0, 0, 0],
  [0, 0, 1, 0, 1, 1, 1, 1, 1, 0, 1, 1],
];

describe("the exact tests equal a count of all arrangements", () => {
  test.each(FLAGS.map((flags) => [flags]))("Mann-Whitney on %j", (flags) => {
    const middle = (flags.length - 1) / 2;
    const rankShift = (group) => Math.abs(total(group.map((flag, rank) => flag * (rank - middle))));
    expectClose([pValue([...flags.keys()], flags)], [permutationTest(flags, rankShift)]);
  });

  test.each(FLAGS.map((flags) => [flags]))("Kolmogorov-Smirnov on %j", (flags) => {
    const size = total(flags);
    const gapAfter = (start) => total(start) / size - (start.length - total(start)) / (flags.length - size);
    const distance = (group) => Math.max(...group.map((_, at) => Math.abs(gapAfter(group.slice(0, at)))));
    expectClose([pValue(flags, [...flags.keys()])], [permutationTest(flags, distance)]);
  });

  test("Fisher's lady, who tells all eight cups or six of them, has 2/70 and 34/70", () => {
    const milkFirst = [1, 1, 1, 1, 0, 0, 0, 0];
    expectClose(
      [pValue(milkFirst, milkFirst), pValue([1, 1, 1, 0, 1, 0, 0, 0], milkFirst)],
      [2 / 70, 34 / 70],
    );
  });
});

test("Kendall's test equals a count of all pairs with the textbook's variance under ties", () => {
  const random = seeded(3);
  const n = 150;
  const x = series(n, () => Math.floor(12 * random()) - 6);
  const y = x.map((value) => Math.round(value / 4 + 9 * random()));
  const net = total(x.flatMap((_, i) => series(i, (j) => Math.sign((x[i] - x[j]) * (y[i] - y[j])))));
  const overTies = (values, term) =>
    total([...new Set(values)].map((value) => term(values.filter((other) => other === value).length)));
  const spread = (t) => t * (t - 1) * (2 * t + 5);
  const joint = (term) => (overTies(x, term) * overTies(y, term)) / term(n);
  const variance =
    (spread(n) - overTies(x, spread) - overTies(y, spread)) / 18 +
    joint((t) => t * (t - 1)) / 2 +
    joint((t) => t * (t - 1) * (t - 2)) / 9;
  expectClose([pValue(x, y)], [2 * normalTail(Math.abs(net) / Math.sqrt(variance))]);
});

describe("Kolmogorov-Smirnov on many rows has the p-value of scipy.stats.ks_2samp", () => {
  test.each([
    [3000, 600, 2999, 9.983337446926382e-33, 1e-10],
    [24000, 0, 23993, 0.951240452508682, 0.0001],
    [24000, 250, 23993, 0.15256460122046323, 0.0001],
    [24000, 450, 23993, 0.005443690937765505, 1e-8],
    [24000, 2000, 23993, 7.613116011381217e-37, 1e-8],
  ])("%i rows, shifted by %i", (length, shift, modulus, expected, relative) => {
    const flags = series(length, (row) => Number(row % 3 === 0));
    const target = flags.map((flag, row) => ((row * row * 7919) % modulus) + flag * shift);
    expectClose([pValue(flags, target)], [expected], { relative });
  });
});

test("columns that equal their target over 100,000 rows have a p-value of 0, with no overflow", () => {
  const real = series(100_000, (row) => row);
  const binary = real.map((row) => Number(row < 50_000));
  for (const x of [real, binary]) expect([pValue(x, real), pValue(x, binary)]).toEqual([0, 0]);
});

describe("the control of false discoveries", () => {
  // Four tests: the bounds are 0.0125 k, and 0.006 k once divided by 1 + 1/2 + 1/3 + 1/4.
  const pValues = Float64Array.of(0.03, 0.011, NaN, 0.007, 0.9);

  test("takes all p-values up to the last that meets its bound, and counts NaN as no test", () => {
    expect(discoveries(pValues, 0.05, false)).toEqual([false, true, false, true, false]);
  });

  test("takes more when the tests are independent", () => {
    expect(discoveries(pValues, 0.05, true)).toEqual([true, true, false, true, false]);
  });
});
