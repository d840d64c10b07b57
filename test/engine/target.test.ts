import { CategoricalEncoding, SmoothedEncoding } from "nopeek";
import { describe, expect, test } from "vitest";
import { failure, only, randomWalk, reload } from "../support/helpers.js";

const sums = (options) =>
  new CategoricalEncoding({ columns: "city", target: "y", operations: ["sum"], ...options });
// Each label is a different power of two, so a sum shows exactly which rows were seen.
const rows = (t, extra) => ({ t, city: t.map(() => "a"), y: t.map((_, row) => 2 ** row), ...extra });

describe("the training rows' outputs", () => {
  test("come from the other folds", () => {
    expect(only(sums({ folds: 4 }).fit(rows([1, 2, 3, 4])))).toEqual([14, 13, 11, 7]);
  });

  test("come from strictly earlier times where time is set, in any group", () => {
    expect(only(sums({ time: "t" }).fit(rows([3, 1, 2, 4])))).toEqual([6, NaN, 2, 7]);
    const panel = rows([1, 1, 2, 2], { id: ["p", "q", "p", "q"] });
    expect(only(sums({ time: "t", groupBy: "id" }).fit(panel))).toEqual([NaN, NaN, 3, 3]);
    expect(only(sums({ time: "t", groupBy: "id", learnPerGroup: true }).fit(panel))).toEqual([
      NaN,
      NaN,
      1,
      2,
    ]);
  });

  test("do not move when later rows join a fit with time", () => {
    const data = randomWalk(500).map((y, t) => ({ t, y, city: "abc"[t % 3] }));
    expect(only(sums({ time: "t" }).fit(data)).slice(0, 333)).toEqual(
      only(sums({ time: "t" }).fit(data.slice(0, 333))),
    );
  });

  test("exist for every category of two rows, however the rows repeat", () => {
    const data = randomWalk(10).map((y, row) => ({ y, city: row % 5 }));
    expect(only(sums().fit(data))).toEqual(data.map((_, row) => data[(row + 5) % 10].y));
  });

  test("depend on the seed alone", () => {
    const data = randomWalk(30).map((y) => ({ y, city: "a" }));
    expect(only(sums({ seed: 1 }).fit(data))).toEqual(only(sums({ seed: 1 }).fit(data)));
    expect(only(sums({ seed: 1 }).fit(data))).not.toEqual(only(sums({ seed: 2 }).fit(data)));
  });
});

describe("labelDelay", () => {
  test.each([2, "2ms"])("of %s hides a label until it is known, from later rows too", (labelDelay) => {
    const feature = sums({ time: "t", labelDelay });
    expect(only(feature.fit(rows([1, 2, 3, 4, 5])))).toEqual([NaN, NaN, 1, 3, 7]);
    expect(feature.update({ t: 6, city: "a" })).toEqual({ city__encoded: 7 });
  });

  test("in rows counts within each group, and needs no time", () => {
    const panel = rows([1, 2, 3, 4, 5], { id: ["p", "q", "q", "p", "q"] });
    expect(only(sums({ groupBy: "id", labelDelay: 1 }).fit(panel))).toEqual([NaN, NaN, 2, 3, 7]);
    failure(() => sums({ labelDelay: "1d" }).fit(panel), "INVALID_OPTION");
  });
});

test("rows without a target are left out, and those without a category count only overall", () => {
  const encoding = new SmoothedEncoding({ target: "y", weightOfOverall: 0.5 });
  encoding.fit({ city: ["a", "a", null, "b", "c"], y: [1, NaN, 8, 3, null] });
  // Three rows have a target: m = 1.5 and G = 4.
  expect(only(reload(encoding).transform({ city: ["a", null, "c", "new"] }))).toEqual([2.8, 4, 4, 4]);
});

test("a user's function is an operation, and names its output", () => {
  const size = (targets) => targets.length;
  const encoding = sums({ operations: ["max", size] });
  encoding.fit(rows([1, 2, 3]));
  expect(reload(encoding, { functions: [size] }).update({ city: "a" })).toEqual({
    city__encoded__max: 4,
    city__encoded__size: 3,
  });
});

test("the target is required, holds numbers or classes, and is no input", () => {
  failure(() => new CategoricalEncoding().fit(rows([1])), "INVALID_OPTION");
  failure(() => sums({ columns: "y" }).fit(rows([1])), "INVALID_OPTION");
  expect(failure(() => sums().fit({ city: ["a"] }), "MISSING_COLUMN").column).toBe("y");
  expect(failure(() => sums().fit({ city: ["a"], y: ["yes"] }), "CANNOT_LEARN").message).toMatch(/classes/);
});
