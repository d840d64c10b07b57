import fc from "fast-check";
import { checkFeature, createFeature, listFeatures } from "nopeek";
import { describe, expect, test } from "vitest";
import { randomWalk } from "../support/helpers.js";

/** The options under which each type is checked. Every file in examples/ maps types to lists of options. */
const examples = Object.values(import.meta.glob("./examples/*.ts", { eager: true, import: "default" }))
  .flatMap(Object.entries)
  .flatMap(([type, list]) => list.map((options) => ({ type, options })));

const title = ({ type, options }) => `${type} ${JSON.stringify(options).slice(0, 100)}`;
const titled = examples.map((example) => [title(example), example]);

test("every feature of the catalogue has an example, so none escapes the laws", () => {
  const covered = new Set(examples.map(({ type }) => type));
  expect(listFeatures().filter(({ type }) => !covered.has(type))).toEqual([]);
});

describe("obeys the six laws", () => {
  test.each(titled)("%s", (_, example) => {
    const obeys = fc.property(fc.nat(2 ** 30), (seed) => {
      expect(() => checkFeature(createFeature(example), undefined, { seed })).not.toThrow();
    });
    fc.assert(obeys, { seed: 1, numRuns: 2, endOnFailure: true });
  });
});

/** Rows without gaps or groups for a feature that reads only numbers and times. */
function cleanRows(feature) {
  const length = 3 * feature.warmUpPeriod + 120;
  const closes = randomWalk(length);
  const bars = {
    close: closes,
    open: closes.map((close, row) => close * (1 + 0.005 * Math.sin(3 * row))),
    high: closes.map((close, row) => close * (1.01 + 0.004 * Math.sin(row))),
    low: closes.map((close, row) => close * (0.99 + 0.004 * Math.cos(2 * row))),
  };
  const columns = feature.inputs.flatMap(({ name, kind }, seed) => {
    if (kind === "time") return [[name, closes.map((_, row) => row * 86_400_000)]];
    const names = name === "*" ? ["a", "b", "c"] : [name];
    return names.map((each, at) => [each, bars[each] ?? randomWalk(length, 10 * seed + at + 2)]);
  });
  return Object.fromEntries(columns);
}

describe("warmUpPeriod counts the rows up to the first on which every output has a value", () => {
  const isPlain = ([, { options }]) => options.target === undefined && options.groupBy === undefined;
  const readsNumbers = ([, example]) =>
    createFeature(example).inputs.every(({ kind }) => kind !== "category");
  test.each(titled.filter(isPlain).filter(readsNumbers))("%s", (_, example) => {
    const feature = createFeature(example);
    const frame = feature.fit(cleanRows(feature));
    const firstValues = feature.outputNames.map((name) =>
      frame.column(name).findIndex((value) => !Number.isNaN(value)),
    );
    expect(firstValues).not.toContain(-1);
    expect(Math.max(0, ...firstValues) + 1).toBe(feature.warmUpPeriod);
  });
});
