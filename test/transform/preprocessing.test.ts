import {
  CategoricalEncoding,
  checkFeature,
  createFeature,
  DecisionTreeDiscretizer,
  Discretizer,
  FrequencyEncoder,
  Imputer,
  Lowess,
  OneHotEncoder,
  OrdinalEncoder,
  Pipeline,
  PowerTransformer,
  SmoothedEncoding,
} from "nopeek";
import { describe, expect, test } from "vitest";
import fixtures from "../fixtures/sklearn.json";
import { columnsOf, expectClose, failure, only, reload } from "../support/helpers.js";

const { series, cases, oneHot, trees } = fixtures.steps;
const numbers = (cells) => cells.map((cell) => cell ?? NaN);
const allCells = (frame) => Object.values(columnsOf(frame)).flat();

test.each(cases)(
  "$type $options on $series values agrees with scikit-learn",
  ({ type, options, series: name, expected }) => {
    const feature = createFeature({ type, options });
    feature.fit(series[name].slice(0, 45));
    const outputs = reload(feature).transform(series[name]);
    // The likelihood is flat at its peak, so each side finds lambda to about half the digits.
    const tolerance = type === "PowerTransformer" ? { relative: 1e-6, absolute: 1e-6 } : {};
    expectClose(allCells(outputs), numbers(expected.flat()), tolerance);
    if (type !== "Discretizer")
      expectClose(only(feature.inverseTransform(outputs)), numbers(series[name]), { absolute: 1e-11 });
  },
);

describe("Discretizer", () => {
  test.each(["uniform", "quantile", "ckmeans"])("%s puts a constant column in one bin", (strategy) => {
    const discretizer = new Discretizer({ strategy });
    expect(only(discretizer.fit([0.1, 0.1, null, 0.1]))).toEqual([0, 0, NaN, 0]);
    expect(only(reload(discretizer).transform([-1, 9]))).toEqual([0, 0]);
  });

  test("ckmeans gives each value a bin when there are fewer values than bins", () => {
    expect(only(new Discretizer({ strategy: "ckmeans" }).fit([1, 1, 1, 5, 5, 100, 1]))).toEqual([
      0, 0, 0, 1, 1, 2, 0,
    ]);
  });
});

describe("PowerTransformer", () => {
  test("a lambda of 0 is the logarithm", () => {
    const plain = { lambda: 0, standardize: false };
    expectClose(only(new PowerTransformer({ ...plain, method: "box-cox" }).fit([0.5, 9])), [
      Math.log(0.5),
      Math.log(9),
    ]);
    expectClose(only(new PowerTransformer(plain).fit([0, 9, -2])), [0, Math.log(10), -4]);
  });

  test.each(["box-cox", "yeo-johnson"])(
    "%s keeps values apart that lie close together far from 0",
    (method) => {
      const values = series.skewed.map((value) => 1e6 + value);
      const power = new PowerTransformer({ method });
      const outputs = only(power.fit(values));
      expect(new Set(outputs).size).toBe(new Set(values).size);
      expectClose(only(power.inverseTransform(outputs)), values);
    },
  );

  test("unstandardized outputs that would all round to one number are refused", () => {
    const fit = () => new PowerTransformer({ standardize: false }).fit([1990, 1990, 1991, 1992, 1995, 2020]);
    expect(failure(fit, "CANNOT_LEARN").message).toMatch(/precision.*standardize/);
  });

  test("a constant column comes out as 0", () => {
    expect(only(new PowerTransformer().fit([3, 3, 3]))).toEqual([0, 0, 0]);
  });

  test("Box-Cox refuses to learn from 0, and gives NaN for it later", () => {
    const power = new PowerTransformer({ method: "box-cox" });
    expect(failure(() => power.fit([0, 1, 2]), "CANNOT_LEARN").message).toMatch(/positive.*yeo-johnson/);
    power.fit([1, 2, 5]);
    expect(only(power.transform([0, -1]))).toEqual([NaN, NaN]);
  });

  test("the inverse of a number beyond the curve's limit is NaN", () => {
    const power = new PowerTransformer({ lambda: -1, standardize: false });
    power.fit([1, 2]);
    expectClose(only(power.inverseTransform([0.5, 1, 2])), [1, NaN, NaN]);
  });
});

test("Imputer flags a gap whether or not it could fill it", () => {
  const imputer = new Imputer({ strategy: "forwardFill", addIndicator: true });
  expect(columnsOf(imputer.fit({ x: [null, 5, null] }))).toEqual({
    x__filled: [NaN, 5, 5],
    x__filled__missing: [1, 0, 1],
  });
});

describe("missing as a category", () => {
  const options = { columns: ["city"], missingAsCategory: true };
  const later = { city: [null, "Oslo", "Accra"] };

  test("OneHotEncoder agrees with scikit-learn, which has no column for other categories", () => {
    const outputs = new OneHotEncoder(options).fit({ city: oneHot.cities });
    expect(outputs.select("*__is_Lima", "*__is_Oslo", "*__missing").toMatrix()).toEqual(oneHot.expected);
  });

  test.each([
    [new OrdinalEncoder(options), [2, 1, -1]],
    [new FrequencyEncoder(options), [0.4, 0.4, 0]],
    [new CategoricalEncoding({ ...options, target: "y" }), [15, 2, NaN]],
    [new SmoothedEncoding({ ...options, target: "y", weightOfOverall: 2 }), [11.5, 5, 8]],
  ])("encoder %# tells it from an unseen category", (encoder, expected) => {
    encoder.fit({ city: oneHot.cities, y: [1, 10, 6, 3, 20] });
    expect(only(reload(encoder).transform(later))).toEqual(expected);
    expect(Object.values(encoder.update({ city: null }))).toEqual([expected[0]]);
  });
});

describe("a target of classes", () => {
  const city = ["a", "a", "a", "a", "b", "b", "b"];
  const y = ["red", "red", "blue", "green", "green", "green", null];
  const later = { city: ["a", "b", "c"] };

  test("each of several classes gets its share", () => {
    const encoding = new SmoothedEncoding({ columns: ["city"], target: "y", weightOfOverall: 6 });
    encoding.fit({ city, y });
    const shares = reload(encoding).transform(later);
    expect(shares.names).toEqual(["blue", "green", "red"].map((label) => `city__smoothed__is_${label}`));
    expectClose(allCells(shares), [2 / 10, 1 / 8, 1 / 6, 4 / 10, 5 / 8, 3 / 6, 4 / 10, 2 / 8, 2 / 6]);
  });

  test("two classes give what booleans give, whichever comes first, out-of-fold too", () => {
    const bought = [true, false, true, true, false, false, true];
    const [text, flags] = [bought.map((did) => (did ? "yes" : "no")), bought].map((labels) => {
      const encoding = new CategoricalEncoding({ columns: ["city"], target: "y" });
      return [encoding.fit({ city, y: labels }), encoding.transform(later)].map(columnsOf);
    });
    expect(text).toEqual(flags);
    expectClose(text[1].city__encoded, [3 / 4, 1 / 3, NaN]);
  });

  test("several operations name an output for each class", () => {
    const encoding = new CategoricalEncoding({ columns: ["city"], target: "y", operations: ["mean", "sum"] });
    encoding.fit({ city, y });
    expect(reload(encoding).update({ city: "a" })).toMatchObject({
      city__encoded__mean__is_red: 0.5,
      city__encoded__sum__is_red: 2,
      city__encoded__sum__is_blue: 1,
    });
  });

  test.each(trees)("tree %# agrees with scikit-learn's classifier", ({ labels, expected }) => {
    const tree = new DecisionTreeDiscretizer({ columns: ["x"], target: "y", maxDepth: 2, minSamplesLeaf: 3 });
    tree.fit({ x: series.mixed, y: labels });
    expectClose(
      allCells(reload(tree).transform({ x: series.mixed })),
      expected.slice(expected.length === 2 ? 1 : 0).flat(),
    );
  });

  test("a row's own class does not reach its outputs, and the laws hold", () => {
    const { labels } = trees[1];
    const data = {
      t: labels.map((_, row) => row),
      x: series.mixed,
      city: series.ties.map((count) => `c${count}`),
      y: labels,
    };
    const make = () =>
      new Pipeline({
        time: "t",
        target: "y",
        select: ["*__*"],
        steps: [new SmoothedEncoding({ columns: ["city"] }), new DecisionTreeDiscretizer({ columns: ["x"] })],
      });
    const changed = { ...data, y: labels.with(40, labels[40] === "low" ? "high" : "low") };
    expect(make().fit(changed).toRows().slice(0, 41)).toEqual(make().fit(data).toRows().slice(0, 41));
    expect(() => checkFeature(make(), data)).not.toThrow();
  });

  test.each([
    [["1.5", "2", "3"], /numbers written as text/],
    [["a", "a", "a"], /2 to 100 classes, but has 1/],
  ])("%j is refused", (labels, message) => {
    const fit = () =>
      new CategoricalEncoding({ columns: ["city"], target: "y" }).fit({ ...later, y: labels });
    expect(failure(fit, "CANNOT_LEARN").message).toMatch(message);
  });

  test("a step that needs numbers still refuses text", () => {
    failure(
      () => new Lowess({ columns: ["x"], target: "y" }).fit({ x: series.mixed, y: trees[0].labels }),
      "NOT_A_NUMBER",
    );
  });
});
