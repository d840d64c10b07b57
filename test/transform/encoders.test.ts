import { FrequencyEncoder, OneHotEncoder, OrdinalEncoder, Pipeline, StandardScaler } from "nopeek";
import { describe, expect, test } from "vitest";
import { failure, only, reload } from "../support/helpers.js";
import { outputsOf, range } from "./series.js";

const city = ["Oslo", "Lima", "Oslo", null, "Accra", "Lima", "Oslo"];
const later = { city: ["Lima", "Accra", "Quito", null] };

function fitted(encoder, data = { city }) {
  encoder.fit(data);
  return reload(encoder);
}

describe("OneHotEncoder", () => {
  test.each([{ minCount: 2 }, { maxCategories: 2 }])(
    "with %o, rare and unseen categories are `other`",
    (options) => {
      expect(outputsOf(fitted(new OneHotEncoder(options)).transform(later))).toEqual({
        is_Lima: [1, 0, 0, NaN],
        is_Oslo: [0, 0, 0, NaN],
        other: [0, 1, 1, NaN],
      });
    },
  );

  test("the outputs do not depend on the order of the rows, even on a tie", () => {
    const namesFor = (labels) =>
      fitted(new OneHotEncoder({ maxCategories: 2 }), { city: labels }).outputNames;
    expect(namesFor(["c", "b", "a"])).toEqual(namesFor(["a", "b", "c"]));
  });

  test("a column of identifiers cannot make it wider than 65", () => {
    expect(new OneHotEncoder().fit({ id: range(5000, (row) => `id${row}`) }).names).toHaveLength(65);
  });

  test("columns of different widths do not disturb each other", () => {
    const encoder = new OneHotEncoder();
    expect(encoder.fit({ a: ["x", "y", "z"], b: ["p", "p", "p"] }).toMatrix()[2]).toEqual([0, 0, 1, 0, 1, 0]);
    expect(Object.values(encoder.update({ a: "new", b: "p" }))).toEqual([0, 0, 0, 1, 1, 0]);
  });

  test("groups share the outputs, even when they learn apart", () => {
    const encoder = new OneHotEncoder({ groupBy: "id", learnPerGroup: true });
    expect(encoder.fit({ id: [1, 2], city: ["Oslo", "Lima"] }).toMatrix()).toEqual([
      [0, 1, 0],
      [1, 0, 0],
    ]);
  });

  test("a later step can read its outputs by pattern, and `outputs` can leave one out", () => {
    const steps = [
      new OneHotEncoder({ outputs: ["is_Lima", "is_Oslo"] }),
      new StandardScaler({ columns: ["*__onehot__*"] }),
    ];
    const pipeline = new Pipeline({ steps });
    expect(
      pipeline
        .fit({ city: ["Oslo", "Lima"] })
        .select("*__z")
        .toMatrix(),
    ).toEqual([
      [-1, 1],
      [1, -1],
    ]);
  });
});

describe("OrdinalEncoder", () => {
  test("rare and unseen categories are -1", () => {
    expect(only(fitted(new OrdinalEncoder({ minCount: 2 })).transform(later))).toEqual([0, -1, -1, NaN]);
  });

  test("numbers come first, by value, and 7 is one category with its text", () => {
    expect(only(new OrdinalEncoder().fit({ x: ["b", "10", 7, "B", "7", "-2.5"] }))).toEqual([
      4, 2, 1, 3, 1, 0,
    ]);
  });
});

test("given categories keep their place, even if no training row has them", () => {
  const options = { categories: ["Quito", "Lima"] };
  expect(only(fitted(new OrdinalEncoder(options)).transform(later))).toEqual([1, -1, 0, NaN]);
  expect(outputsOf(fitted(new OneHotEncoder(options)).transform(later))).toEqual({
    is_Quito: [0, 0, 1, NaN],
    is_Lima: [1, 0, 0, NaN],
    other: [0, 1, 0, NaN],
  });
});

describe("FrequencyEncoder", () => {
  test("shares are of the non-missing training rows, and rare and unseen categories are 0", () => {
    expect(only(fitted(new FrequencyEncoder({ minCount: 2 })).transform(later))).toEqual([2 / 6, 0, 0, NaN]);
  });

  test("each group can count for itself", () => {
    const encoder = new FrequencyEncoder({ normalize: false, groupBy: "id", learnPerGroup: true });
    expect(only(encoder.fit({ id: [1, 1, 2], city: ["Oslo", "Oslo", "Oslo"] }))).toEqual([2, 2, 1]);
  });
});

test("a label that is an object key or the name of an output is like any other", () => {
  const data = { city: ["constructor", "__proto__", "other", "", "__proto__"] };
  expect(only(fitted(new OrdinalEncoder(), data).transform(data))).toEqual([2, 1, 3, 0, 1]);
  expect(only(fitted(new FrequencyEncoder(), data).transform(data))).toEqual([0.2, 0.4, 0.2, 0.2, 0.4]);
  const hot = fitted(new OneHotEncoder(), data).transform({ city: [...data.city, "toString"] });
  expect(hot.toMatrix().map((row) => row.indexOf(1))).toEqual([2, 1, 3, 0, 1, 4]);
});

test("a column without any category cannot be learned from", () => {
  for (const Encoder of [OneHotEncoder, OrdinalEncoder, FrequencyEncoder]) {
    expect(failure(() => new Encoder().fit({ city: [null, null] }), "CANNOT_LEARN").column).toBe("city");
  }
});
