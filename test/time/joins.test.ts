import { AsOfJoin, Lookup, loadFeature, OneHotEncoder, Pipeline, Rolling } from "nopeek";
import { describe, expect, test } from "vitest";

const reload = (feature) => loadFeature(JSON.parse(JSON.stringify(feature)));
const asOf = (options) => new AsOfJoin({ time: "t", onWarning: "throw", ...options });
const joined = (options, data) => [...asOf(options).fit(data).column("q__asof")];

describe("the keys of AsOfJoin", () => {
  const data = { t: [1, 1], symbol: ["A", "B"], venue: ["x", "y"] };
  const keyed = (name) => ({ t: [0, 0], [name]: ["A", "B"], q: [1, 2] });

  test("a key in another letter case is the same key, in appended rows too", () => {
    const join = asOf({ groupBy: "symbol", table: keyed("Symbol") });
    expect(join.fit(data).toColumns()).toEqual({ q__asof: Float64Array.of(1, 2) });
    join.append({ T: [2], SYMBOL: ["A"], q: [5] });
    expect(
      reload(join)
        .transform({ ...data, t: [2, 2] })
        .toMatrix(),
    ).toEqual([[5], [2]]);
  });

  test.each([["Ticker"], [["ticker"]], [{ symbol: "Ticker" }]])("by: %j names the table's key", (by) => {
    expect(joined({ groupBy: "symbol", table: keyed("Ticker"), by }, data)).toEqual([1, 2]);
  });

  test("by joins on a part of the group key, on all of it, or on another column", () => {
    const groupBy = ["venue", "symbol"];
    expect(() => joined({ groupBy, table: keyed("symbol") }, data)).toThrow(/by: \["symbol"\]/);
    expect(joined({ groupBy, table: keyed("symbol"), by: ["symbol"] }, data)).toEqual([1, 2]);
    const both = { ...keyed("code"), venue: ["x", "x"] };
    expect(joined({ groupBy, table: both, by: ["code", "venue"] }, data)).toEqual([1, NaN]);
    expect(
      joined({ groupBy: "venue", table: keyed("symbol"), by: "symbol" }, { ...data, symbol: [null, "B"] }),
    ).toEqual([NaN, 2]);
  });

  test("a name that either side lacks is refused", () => {
    expect(() => joined({ table: keyed("symbol"), by: "isin" }, data)).toThrow(
      /"isin", which the joined table lacks/,
    );
    expect(() => joined({ table: keyed("isin"), by: "isin" }, { t: [1] })).toThrow(
      /"isin", which the data lacks/,
    );
  });

  test("a table without the keys gets a warning that names the likely column, unless by is empty", () => {
    const options = { groupBy: "symbol", columns: ["q"] };
    expect(() => joined({ ...options, table: keyed("Ticker") }, data)).toThrow(
      /"Ticker" looks like a key.*JOIN_KEYS/,
    );
    const renamed = { t: [0], symbol_id: [17], q: [1] };
    expect(() => joined({ ...options, table: renamed }, data)).toThrow(/"symbol_id" looks like a key/);
    expect(() => joined({ ...options, table: { t: [0], q: [1] } }, data)).toThrow(/by: \[\].*JOIN_KEYS/);
    expect(joined({ ...options, table: { t: [0], q: [1] }, by: [] }, data)).toEqual([1, 1]);
  });

  test("7.0 finds 7, and a value in another letter case gets a warning", () => {
    const options = { groupBy: "symbol", table: { t: [0, 0], symbol: ["7.0", "b"], q: [1, 2] } };
    expect(joined(options, { t: [1, 1], symbol: [7, "007"] })).toEqual([1, NaN]);
    expect(() => joined(options, data)).toThrow(/SIMILAR_LABELS/);
  });
});

describe("the times of AsOfJoin", () => {
  test("a delay and maxAge count the zone's days", () => {
    const options = { timeZone: "Europe/Berlin", table: { t: ["2024-03-30"], q: [7] } };
    expect(joined({ ...options, delay: "2d" }, { t: ["2024-03-31", "2024-04-01"] })).toEqual([NaN, 7]);
    const autumn = { ...options, table: { t: ["2024-10-26"], q: [7] }, maxAge: "2d" };
    expect(joined(autumn, { t: ["2024-10-28", "2024-10-29"] })).toEqual([7, NaN]);
  });

  test("a delay of a month ends on the last day of a shorter one, where the latest known row counts", () => {
    const table = { t: ["2023-01-30T12:00Z", "2023-01-31T06:00Z"], q: [1, 2] };
    const t = ["2023-02-28T05:00Z", "2023-02-28T07:00Z", "2023-02-28T13:00Z"];
    expect(joined({ table, delay: "1mo" }, { t })).toEqual([NaN, 2, 2]);
  });

  test("microseconds are refused under a delay, and right with timeUnit", () => {
    const t = [1, 2, 3, 4].map((day) => Date.UTC(2025, 0, day) * 1000);
    const options = { delay: "3d", table: { t: [t[0]], q: [7] } };
    expect(() => joined(options, { t })).toThrow(/year 5000/);
    expect(joined({ ...options, timeUnit: "us" }, { t })).toEqual([NaN, NaN, NaN, 7]);
  });

  test.each([
    [[20240101, 20240301], "2024-01-15"],
    [[1704067200, 1709251200], new Date("2024-01-15")],
    [[1704067200000, 1709251200000], 1705276800000000],
    [["2024-01-01", "2024-03-01"], 1705276800],
    [[2023, 2025], 202401],
  ])("a table with %j is not compared with %j", (t, time) => {
    expect(() => joined({ table: { t, q: [1, 2] } }, { t: [time] })).toThrow(/cannot be compared/);
  });

  test("rows in another unit cannot be appended, and leave the table as it was", () => {
    const join = asOf({ table: { t: ["2024-01-01"], q: [1] } });
    join.fit({ t: ["2024-01-02"] });
    expect(() => join.append({ t: [20240301], q: [2] })).toThrow(/cannot be compared/);
    expect(reload(join).update({ t: "2024-04-01" })).toEqual({ q__asof: 1 });
  });

  test("a match with a row that is nanoseconds later gets a warning", () => {
    const table = { t: ["2024-01-01T00:00:00.000000400Z"], q: [1] };
    const earlier = { t: ["2024-01-01T00:00:00.000000200Z"] };
    expect(() => joined({ table }, earlier)).toThrow(/microsecond.*TIME_PRECISION/);
    expect(joined({ table, delay: "0.001ms" }, earlier)).toEqual([NaN]);
    expect(joined({ table }, { t: ["2024-01-01T00:00:00.000000600Z"] })).toEqual([1]);
  });
});

describe("Lookup", () => {
  const table = { Shop: ["1.0", "2.0"], region: ["north", "south"], area: [80, null] };

  test("takes the group columns that its table has, and feeds later steps", () => {
    const steps = [
      new Lookup({ table }),
      new OneHotEncoder({ columns: ["region__lookup"] }),
      new Rolling({ groupBy: "region__lookup", columns: ["sold"], window: 2, functions: ["sum"], name: "r" }),
    ];
    const pipeline = new Pipeline({ time: "t", groupBy: ["shop", "item"], onWarning: "throw", steps });
    const frame = pipeline.fit({ t: [1, 2, 3], shop: [1, 2, 1], item: ["a", "a", "b"], sold: [1, 10, 100] });
    expect([...frame.column("area__lookup")]).toEqual([80, NaN, 80]);
    expect([...frame.column("sold__r__sum")]).toEqual([NaN, NaN, 101]);
    expect(reload(pipeline).update({ t: 4, shop: 2, item: "b", sold: 5 })).toMatchObject({
      region__lookup: "south",
      sold__r__sum: 15,
    });
  });

  test("a missing or unknown key has no match, until it is appended", () => {
    const lookup = new Lookup({ table, by: { store: "Shop" }, columns: "region" });
    expect(lookup.fit({ store: [2, null, 3] }).column("region__lookup")).toEqual(["south", null, null]);
    lookup.append({ Shop: [3, 2], region: ["east", "west"] });
    expect(
      reload(lookup)
        .transform({ store: [2, 3] })
        .column("region__lookup"),
    ).toEqual(["west", "east"]);
  });

  test("refuses a table without a key, or with two values for one", () => {
    const fit = (options) => new Lookup(options).fit({ shop: [1] }).toMatrix();
    expect(() => fit({ table })).toThrow(/"by"/);
    expect(() => fit({ by: "shop", table: { shop: [1, "1.0"], area: [2, 3] } })).toThrow(/rows 0 and 1/);
    expect(() => fit({ by: "shop", table: { shop: [1, null], area: [2, 3] } })).toThrow(
      /row 1 of the joined table/,
    );
    expect(fit({ by: "shop", table: { shop: [1, 1], area: [2, 2] } })).toEqual([[2]]);
  });
});
