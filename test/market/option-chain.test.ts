import { checkFeature, Lags, OptionChainFilter, Pipeline } from "nopeek";
import { describe, expect, test } from "vitest";
import { failure } from "../support/helpers.js";

const NOW = "2024-01-10T15:00Z";
const STRIKES = [310, 290, 305, 295, 300];
const EXPIRIES = ["2024-01-09", "2024-01-10", "2024-01-19", "2024-01-26", "2024-02-16"];

const chainOf = (fields = {}) =>
  EXPIRIES.flatMap((expiry) =>
    STRIKES.flatMap((strike) =>
      ["call", "put"].map((right) => ({ time: NOW, underlying: 302, expiry, strike, right, ...fields })),
    ),
  );
const create = (options) => new OptionChainFilter({ time: "time", ...options });
/** The different values of a column in the rows that are kept. */
const kept = (column, options, rows = chainOf()) =>
  [...new Set(create(options).fit(rows).column(column))].sort();

describe("OptionChainFilter", () => {
  test.each([
    [302, { min: -1, max: 1 }, [300, 305]],
    [300, { min: -1, max: 1 }, [295, 300, 305]],
    [302, { min: 2 }, [310]],
    [302, { max: 0 }, [290, 295, 300]],
    [302, { min: 0, max: 0 }, []],
    [400, { min: -2, max: 2 }, [305, 310]],
    [100, { min: -2, max: 2 }, [290, 295]],
    [null, { min: -2, max: 2 }, []],
  ])("with the underlying at %s keeps the strikes %j", (underlying, strikes, expected) => {
    expect(kept("strike", { strikes }, chainOf({ underlying }))).toEqual(expected);
  });

  test.each([
    [{ daysToExpiry: { max: 0 } }, ["2024-01-10"]],
    [{ daysToExpiry: { min: 9, max: 16 } }, ["2024-01-19", "2024-01-26"]],
    [{ expiries: "standards" }, ["2024-01-19", "2024-02-16"]],
    [{ expiries: "weeklies" }, ["2024-01-10", "2024-01-26"]],
    [{ months: "front" }, ["2024-01-10"]],
    [{ months: "back" }, ["2024-01-19", "2024-01-26", "2024-02-16"]],
    [{ months: "front", daysToExpiry: { min: 10 } }, ["2024-01-26"]],
    [{ months: "second", expiries: "standards" }, ["2024-02-16"]],
  ])("with %j keeps its expiries, and none that has passed", (options, expected) => {
    expect(kept("expiry", options)).toEqual(expected);
  });

  test("takes the Thursday before Good Friday, and a Saturday of old, as standard", () => {
    const expiries = ["2013-06-22", "2022-04-14", "2022-04-22", "2022-05-19", "2022-05-20"];
    const rows = expiries.map((expiry) => ({ time: "2013-01-02", expiry }));
    expect(kept("expiry", { expiries: "standards" }, rows)).toEqual([
      "2013-06-22",
      "2022-04-14",
      "2022-05-20",
    ]);
  });

  test("counts days on the clocks of timeZone, where a bare date stays that date", () => {
    const evening = chainOf({ time: "2024-01-10T20:00-05:00" });
    const today = { daysToExpiry: { max: 0 } };
    expect(kept("expiry", today, evening)).toEqual([]);
    expect(kept("expiry", { ...today, timeZone: "America/New_York" }, evening)).toEqual(["2024-01-10"]);
  });

  test("keeps calls or puts in any spelling, from a column of any name", () => {
    const rows = ["C", "put", "Call", null].map((kind) => ({ time: NOW, kind }));
    expect(kept("kind", { rights: "calls", right: "kind" }, rows)).toEqual(["C", "Call"]);
    failure(() => create({ rights: "puts" }).fit([{ time: NOW, right: "straddle" }]), "INVALID_DATA");
  });

  test("applies ranges last, so that they do not change which strikes are nearest", () => {
    const rows = chainOf().map((row) => ({ ...row, interest: row.strike === 300 ? null : 50 }));
    const options = { strikes: { min: -1, max: 1 }, ranges: [{ column: "interest", min: 50 }] };
    expect(kept("strike", options, rows)).toEqual([305]);
  });

  test("filters each group and time apart, and keeps the rows' order and columns", () => {
    const row = (time, id, underlying, strike) => ({ time, id, underlying, strike });
    const rows = [
      row(2, "A", 11, 12),
      row(1, "B", 9, 20),
      row(1, "A", 9, 12),
      row(1, "A", 9, 10),
      row(2, "A", 11, 10),
    ];
    const filter = create({ groupBy: "id", strikes: { min: 1, max: 1 } });
    expect(filter.fit(rows).toRows()).toEqual([rows[0], rows[1], rows[3]]);
  });

  test("refuses the rest of a chain in a later batch, but only where it compares contracts", () => {
    const [first, second] = chainOf();
    const comparing = create({ months: "front" });
    comparing.fit([first]);
    expect(failure(() => comparing.transform([second]), "TIME_ORDER").message).toContain("one batch");
    const puts = create({ rights: "puts" });
    expect([puts.update(first), puts.update(second)]).toEqual([null, second]);
  });

  const week = [10, 11, 12, 16, 17, 18].flatMap((day) =>
    chainOf({ time: `2024-01-${day}T15:00Z`, underlying: 285 + day }),
  );

  const nearest = { strikes: { min: -1, max: 1 }, months: "front", expiries: "standards" };

  test("obeys the laws on whole chains", () => {
    expect(() => checkFeature(create(nearest), week)).not.toThrow();
  });

  test("feeds steps that follow each contract", () => {
    const lags = new Lags({ columns: ["underlying"], lags: [1], groupBy: ["strike", "right"] });
    const frame = new Pipeline({
      time: "time",
      allowEqualTimes: true,
      steps: [new OptionChainFilter(nearest), lags],
    }).fit(week);
    const calls = frame.toRows().filter(({ strike, right }) => strike === 305 && right === "call");
    expect(calls.map((row) => row.underlying__lags__lag_1)).toEqual([NaN, 301, 302]);
  });

  test.each([
    { strikes: { min: 1, max: -1 } },
    { strikes: {} },
    { daysToExpiry: [0, 30] },
    { ranges: [{ column: "delta" }] },
  ])("refuses %j", (options) => {
    failure(() => create(options), "INVALID_OPTION");
  });
});
