import { TabularSynthesizer } from "nopeek";
import { describe, expect, test } from "vitest";
import { failure } from "../support/helpers.js";
import { correlation, draws, mean, pluck, range } from "./tables.js";

const shareOf = (rows, holds) => mean(rows.map((row) => Number(holds(row))));

/** Kolmogorov and Smirnov's distance. */
function distance(a, b) {
  const steps = [...a.map((value) => [value, 1 / a.length]), ...b.map((value) => [value, -1 / b.length])];
  let [gap, widest] = [0, 0];
  for (const [, step] of steps.sort(([x], [y]) => x - y)) {
    gap += step;
    widest = Math.max(widest, Math.abs(gap));
  }
  return widest;
}

const { uniform, noise } = draws(3);
const source = range(1000).map(() => {
  const [sign, e] = [uniform() < 0.3 ? 1 : -1, noise()];
  return { label: sign > 0 ? "A" : "B", u: 4 * sign + e, v: sign * e + noise(0.3) };
});

describe.each([0, 1, 2])("on two clusters with opposite correlations, with the seed %d", (seed) => {
  const sampled = new TabularSynthesizer({ seed }).fit(source).sample(2000).toRows();
  const isA = ({ label }) => label === "A";

  test("each column keeps its distribution", () => {
    for (const name of ["u", "v"])
      expect(distance(pluck(sampled, name), pluck(source, name))).toBeLessThan(0.08);
    expect(Math.abs(shareOf(sampled, isA) - shareOf(source, isA))).toBeLessThan(0.04);
  });

  test("the label goes with the sign of u, and with the correlation of u and v", () => {
    expect(shareOf(sampled, (row) => isA(row) === row.u > 0)).toBeGreaterThanOrEqual(0.97);
    const within = (rows) => correlation(pluck(rows, "u"), pluck(rows, "v"));
    expect(within(sampled.filter(isA))).toBeGreaterThan(0.85);
    expect(within(sampled.filter((row) => !isA(row)))).toBeLessThan(-0.85);
  });

  test("the values are new", () => {
    const known = new Set(pluck(source, "u"));
    expect(shareOf(sampled, ({ u }) => known.has(u))).toBeLessThan(0.01);
  });
});

const few = source.slice(0, 100);
const sampleOf = (data, options, count = 50) =>
  new TabularSynthesizer(options).fit(data).sample(count).toRows();

test("the seed decides the rows, and the order of the source does not", () => {
  expect(sampleOf(few.toReversed())).toEqual(sampleOf(few));
  expect(sampleOf(few, { seed: 1 })).not.toEqual(sampleOf(few));
});

test("calls go on where the last one ended, across saving and loading too", () => {
  const synthesizer = new TabularSynthesizer().fit(few);
  const first = synthesizer.sample(20).toRows();
  const loaded = TabularSynthesizer.load(JSON.parse(JSON.stringify(synthesizer)));
  expect([...first, ...loaded.sample(0).toRows(), ...loaded.sample(30).toRows()]).toEqual(sampleOf(few));
});

test("each kind of column keeps its kind and its range, and a skewed one its shape", () => {
  const rows = range(600).map((row) => ({
    size: Math.exp(noise(2)),
    count: Math.floor(uniform(0, 500)),
    level: [0.25, 10][row % 2],
    flag: row % 3 === 0,
    day: new Date(Date.UTC(2020, 0, row)),
    fixed: 7.7,
  }));
  const sampled = sampleOf(rows, {}, 1500);
  expect(distance(pluck(sampled, "size"), pluck(rows, "size"))).toBeLessThan(0.05);
  expect(
    sampled.every(({ size, count }) => size > 0 && Number.isInteger(count) && count >= 0 && count < 500),
  ).toBe(true);
  expect(sampled.every(({ day }) => day instanceof Date && day >= rows[0].day && day <= rows[599].day)).toBe(
    true,
  );
  for (const name of ["level", "flag", "fixed"])
    expect(new Set(pluck(sampled, name))).toEqual(new Set(pluck(rows, name)));
});

test("a table of text alone keeps its pairs together", () => {
  const rows = range(300).map((row) => ({
    city: ["Oslo", "Lima", "constructor"][row % 3],
    land: "NPX"[row % 3],
  }));
  const pairs = new Set(sampleOf(rows, {}, 300).map(({ city, land }) => city + land));
  expect(pairs).toEqual(new Set(["OsloN", "LimaP", "constructorX"]));
});

test("a column of unique names does not hide the other columns' clusters", () => {
  const sampled = sampleOf(
    source.map((row, at) => ({ ...row, id: `row ${at}` })),
    { maxRows: 400 },
    500,
  );
  expect(shareOf(sampled, ({ label, u }) => (label === "A") === u > 0)).toBeGreaterThanOrEqual(0.97);
});

test("it skips a row with a gap in one of its columns", () => {
  const gappy = [...few, { label: null, u: 1, v: 1 }, { label: "C", u: Infinity, v: 1 }];
  expect(
    sampleOf(
      gappy.map((row) => ({ ...row, other: null })),
      { columns: ["label", "u", "v"] },
    ),
  ).toEqual(sampleOf(few));
});

test("what cannot work says why", () => {
  const synthesizer = new TabularSynthesizer();
  expect(failure(() => synthesizer.sample(1), "NOT_FITTED").message).toContain("fit");
  expect(failure(() => synthesizer.fit({ a: [1, NaN] }), "CANNOT_LEARN").message).toContain("but has 1");
  expect(failure(() => synthesizer.fit(few).sample(1.5), "INVALID_CALL").message).toContain("whole number");
  expect(failure(() => new TabularSynthesizer({ sead: 1 }), "INVALID_OPTION").message).toContain("seed");
  const saved = synthesizer.toJSON();
  saved.state.learned.components[0].means.pop();
  expect(failure(() => TabularSynthesizer.load(saved), "INVALID_STATE").message).toContain("means");
});
