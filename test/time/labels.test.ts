import { history, Lags, loadFeature, OneHotEncoder, OrdinalEncoder, StandardScaler } from "nopeek";
import { expect, test } from "vitest";

const lags = (options = {}) => new Lags({ groupBy: "id", columns: ["x"], lags: [1], ...options });
const lagsOf = (feature, data) => feature.transform(data).toMatrix().flat();
/** A state whose labels are spelt as an earlier release saved them. */
const respelt = (feature, from, to) =>
  loadFeature(JSON.parse(JSON.stringify(feature).replaceAll(`"${from}"`, `"${to}"`)));

test("7.0 and 7 are one group; 1.1 and 1.10 are two, and so are 007 and 7", () => {
  const data = {
    id: ["7.0", 7, "7", "007", "1.1", "1.10", "-3.0", -3],
    shop: new Array(8).fill("a"),
    x: [1, 2, 3, 4, 5, 6, 7, 8],
  };
  for (const groupBy of ["id", ["shop", "id"]]) {
    const expected = [NaN, 1, 2, NaN, NaN, NaN, NaN, 7];
    expect(lags({ groupBy }).fit(data).toMatrix().flat()).toEqual(expected);
    const live = lags({ groupBy });
    expect(data.id.map((id, row) => live.update({ id, shop: "a", x: data.x[row] }).x__lags__lag_1)).toEqual(
      expected,
    );
  }
});

test("they are one category, which keeps the name that the fit gave it", () => {
  const ordinal = new OrdinalEncoder({ columns: ["c"] });
  ordinal.fit({ c: ["1.0", "2.0", null, "2"] });
  expect(lagsOf(ordinal, { c: [1, "2", "2.0", "02"] })).toEqual([0, 1, 1, -1]);
  expect(ordinal.update({ c: 2 })).toEqual({ c__ordinal: 1 });
  const oneHot = new OneHotEncoder({ columns: ["c"] });
  expect(oneHot.fit({ c: ["1.0", "1", "2.0"] }).names.map((name) => name.split("_").at(-1))).toEqual([
    "1.0",
    "2.0",
    "other",
  ]);
});

test("a group or a symbol can be asked for in either spelling", () => {
  const feature = lags();
  feature.fit({ id: [7, 7], x: [1, 2] });
  expect(feature.rowsSeen("7.0")).toBe(2);
  expect(history({ time: [1, 2], symbol: ["7.0", "007"] }, { symbols: 7 }).column("symbol")).toEqual(["7.0"]);
});

test("a saved state that holds 7.0 finds its group, and what that learned", () => {
  const feature = lags();
  feature.fit({ id: ["seven"], x: [5] });
  expect(lagsOf(respelt(feature, "seven", "7.0"), { id: [7, "7.0"], x: [6, 7] })).toEqual([5, 6]);
  const scaler = new StandardScaler({ groupBy: "id", learnPerGroup: true, withStd: false });
  scaler.fit({ id: ["seven", "seven", "b", "b"], x: [0, 2, 8, 10] });
  expect(lagsOf(respelt(scaler, "seven", "7.0"), { id: ["7"], x: [4] })).toEqual([3]);
});

test.each([[["seven", "7"]], [["7", "seven"]]])(
  "of a saved 7.0 and 7, the one with the later row continues: %j",
  (id) => {
    const feature = lags({ time: "t" });
    feature.fit({ id, t: [1, 2], x: [10, 20] });
    const savedAgain = loadFeature(JSON.parse(JSON.stringify(respelt(feature, "seven", "7.0"))));
    expect(lagsOf(savedAgain, { id: [7], t: [3], x: [0] })).toEqual([20]);
  },
);
