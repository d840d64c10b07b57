import { checkFeature, OptionGreeks } from "nopeek";
import { describe, expect, test } from "vitest";
import { readFixture } from "../support/fixtures.js";
import { columnsOf, expectClose, failure, seeded } from "../support/helpers.js";
import { expectedPayoff, finiteDifferences, PRICES } from "./pricing.js";

const YEAR = 365 * 86_400_000;
const MODELS = Object.keys(PRICES);
const NOTHING = { impliedVolatility: NaN, delta: NaN, gamma: NaN, vega: NaN, theta: NaN, rho: NaN };
const GREEKS = ["delta", "gamma", "vega", "theta", "rho"];
/** American options with a strike of 1, from a millionth of time value on. See test/fixtures/README.md. */
const FINE_GRID = JSON.parse(readFixture("greeks.json"));
const USUAL = {
  right: "put",
  underlying: 100,
  strike: 100,
  years: 0.5,
  rate: 0.05,
  dividend: 0,
  volatility: 0.3,
};

/** The outputs for one option, by default at its textbook price. */
function greeksOf(model, given, options = {}) {
  const terms = { ...USUAL, ...given };
  const { rate, dividend, years, price = PRICES[model](terms) } = terms;
  const feature = new OptionGreeks({
    time: "now",
    timeUnit: "ms",
    model,
    riskFreeRate: rate,
    dividendYield: dividend,
    ...options,
  });
  const row = feature.update({ now: 0, expiry: years * YEAR, ...terms, price });
  return Object.fromEntries(
    Object.entries(row).map(([name, value]) => [name.replace("greeks__", ""), value]),
  );
}

function expectGreeks(actual, expected, tolerance) {
  const names = Object.keys(expected);
  expectClose(
    names.map((name) => actual[name]),
    Object.values(expected),
    tolerance,
  );
}

describe("gives the volatility and the greeks of the payoff, integrated over the lognormal density", () => {
  test.each([
    ["blackScholes", { right: "call", underlying: 49, strike: 50, years: 0.4, volatility: 0.2 }],
    ["blackScholes", { right: "call", underlying: 930, strike: 900, years: 0.2, rate: 0.08, dividend: 0.03 }],
    ["blackScholes", { strike: 110, rate: -0.01, dividend: 0.02 }],
    ["black76", { underlying: 20, strike: 20, years: 0.3, rate: 0.09, volatility: 0.25 }],
  ])("%s %j", (model, given) => {
    const terms = { ...USUAL, ...given };
    const price = (moved) => expectedPayoff(model === "black76" ? { ...moved, dividend: moved.rate } : moved);
    const expected = { impliedVolatility: terms.volatility, ...finiteDifferences(price, terms, 1e-3) };
    expectGreeks(greeksOf(model, { ...terms, price: price(terms) }), expected, { relative: 1e-5 });
  });
});

describe.each(["blackScholes", "black76"])("%s", (model) => {
  const dividend = model === "black76" ? 0 : 0.02;

  test("has the finite differences of the price as its greeks", () => {
    for (const right of ["call", "put"]) {
      for (const strike of [70, 100, 125]) {
        const terms = { ...USUAL, right, strike, dividend };
        expectGreeks(greeksOf(model, terms), finiteDifferences(PRICES[model], terms, 3e-4), {
          relative: 1e-5,
        });
      }
    }
  });

  test("gives a call and a put at parity the same volatility, gamma and vega", () => {
    const carried = Math.exp(-0.5 * (model === "black76" ? 0.05 : dividend));
    const call = greeksOf(model, { right: "call", strike: 95, dividend, price: 11 });
    const put = greeksOf(model, { strike: 95, dividend, price: 11 - 100 * carried + 95 * Math.exp(-0.025) });
    const { impliedVolatility, gamma, vega, delta } = call;
    expectGreeks(put, { impliedVolatility, gamma, vega, delta: delta - carried });
  });

  test("recovers the volatility from minutes to decades, and far out of the money", () => {
    for (const years of [1e-5, 0.01, 1, 30]) {
      for (const volatility of [0.01, 0.3, 1.5]) {
        for (const deviations of [-20, -3, 0, 0.1, 3, 20]) {
          const strike = 100 * Math.exp(deviations * volatility * Math.sqrt(years));
          const terms = { right: deviations < 0 ? "put" : "call", strike, years, volatility, rate: 0 };
          expectGreeks(greeksOf(model, terms), { impliedVolatility: volatility }, { relative: 1e-9 });
        }
      }
    }
  });
});

describe("binomial", () => {
  const american = new OptionGreeks({
    time: "now",
    timeUnit: "ms",
    model: "binomial",
    riskFreeRate: "rate",
    dividendYield: "dividend",
  });
  const withTimes = (terms) => ({ now: 0, expiry: terms.years * YEAR, ...terms });
  american.fit([withTimes({ ...USUAL, price: 7 })]);

  test.each([
    {},
    { strike: 115, rate: 0.08 },
    { strike: 80, years: 2, dividend: 0.02 },
    { right: "call", strike: 90, dividend: 0.08 },
    { right: "call", strike: 95, rate: -0.03 },
  ])("has the volatility of a plain tree of 1,000 steps: %j", (given) => {
    expectGreeks(greeksOf("binomial", given), { impliedVolatility: 0.3 }, { absolute: 2e-4 });
  });

  test.each(FINE_GRID)("agrees with a fine grid, right up to exercise: $title", (grid) => {
    const { terms, underlying, price } = grid;
    const rows = underlying.map((spot, at) => ({ ...terms, strike: 1, underlying: spot, price: price[at] }));
    const actual = columnsOf(american.transform(rows.map(withTimes)));
    expect(rows.length).toBeGreaterThanOrEqual(3);
    expectClose(actual.greeks__impliedVolatility, Array(rows.length).fill(terms.volatility), {
      relative: 1e-3,
    });
    // Only a greek below a millionth of the strike has an absolute tolerance: 2% of that.
    for (const name of GREEKS) {
      const isOff = (expected, at) =>
        !(Math.abs(actual[`greeks__${name}`][at] - expected) <= 0.02 * Math.max(1e-6, Math.abs(expected)));
      expect(grid[name].filter(isOff), name).toEqual([]);
    }
  });

  test.each([
    { rate: 0.05, dividend: 0.05 },
    { rate: 0, dividend: -0.02 },
  ])("does not jump where the boundaries change in kind: %j", (given) => {
    const terms = { ...given, underlying: 80, price: 20.5 };
    for (const by of [-1e-9, 1e-9]) {
      const moved = greeksOf("binomial", { ...terms, rate: given.rate + by });
      expectGreeks(moved, greeksOf("binomial", terms), { relative: 1e-3 });
    }
  });

  test("is Merton's put that never expires, where the drift dwarfs the volatility", () => {
    const perpetual = ({ underlying, strike, rate, volatility }) => {
      const power = (2 * rate) / volatility ** 2;
      const boundary = (strike * power) / (1 + power);
      return (strike - boundary) * (underlying / boundary) ** -power;
    };
    for (const underlying of [99.96, 100.1]) {
      const terms = { ...USUAL, underlying, years: 10, rate: 0.1, volatility: 0.01 };
      const actual = american.update(withTimes({ ...terms, price: perpetual(terms) }));
      const expected = Object.values(finiteDifferences(perpetual, terms, 1e-4));
      expectClose(
        GREEKS.map((name) => actual[`greeks__${name}`]),
        expected,
        { relative: 1e-3, absolute: 1e-6 },
      );
    }
  });

  test("has every greek, with its sign, at any price between the bounds", () => {
    const random = seeded(4);
    for (let trial = 0; trial < 60; trial++) {
      const side = trial % 2 ? 1 : -1;
      const underlying = 100 * Math.exp(side * 0.5 * random());
      const [rate, dividend, years] = [0.1 * random(), 0.1 * random(), 0.002 * 2000 ** random()];
      const exercisedLater = Array.from({ length: 51 }, (_, share) => (years * share) / 50).map(
        (wait) => side * (underlying * Math.exp(-dividend * wait) - 100 * Math.exp(-rate * wait)),
      );
      const price = Math.max(...exercisedLater) + 1e-3 * 2e4 ** random();
      const terms = { right: side > 0 ? "call" : "put", underlying, rate, dividend, years, price };
      const row = american.update(withTimes({ ...terms, strike: 100 }));
      const signs = GREEKS.map((name) => Math.sign(row[`greeks__${name}`]));
      expect(signs, JSON.stringify(terms)).toEqual([side, 1, 1, -1, side]);
    }
  });

  test("is Black-Scholes for a call without dividends, and implies less volatility for a put", () => {
    const call = { right: "call", price: 9 };
    expect(greeksOf("binomial", call)).toEqual(greeksOf("blackScholes", call));
    const [american, european] = ["binomial", "blackScholes"].map((model) => greeksOf(model, { price: 7 }));
    expect(american.impliedVolatility).toBeLessThan(european.impliedVolatility - 0.005);
  });

  test("solves a put that is worth more than any European one can be", () => {
    const terms = { underlying: 30, years: 10, rate: 0.1, volatility: 0.9 };
    expect(PRICES.binomial({ ...USUAL, ...terms })).toBeGreaterThan(100 * Math.exp(-1));
    expectGreeks(greeksOf("binomial", terms), { impliedVolatility: 0.9 }, { relative: 0.01 });
  });

  test("gives NaN at or below the exercise value, where a European put may still trade", () => {
    for (const price of [19.5, 20]) {
      expect(greeksOf("binomial", { underlying: 80, price })).toEqual(NOTHING);
      expect(greeksOf("blackScholes", { underlying: 80, price }).impliedVolatility).toBeGreaterThan(0);
    }
  });
});

describe.each(MODELS)("any model: %s", (model) => {
  test.each([
    { price: 0 },
    { price: -1 },
    { price: 100 },
    { right: "call", price: 100 },
    { right: "call", strike: 50, price: 48 },
    { strike: 150, price: 45 },
    // In doubles, 100 - 70.56 is a hair below 29.44.
    { underlying: 70.56, price: 29.44, rate: model === "binomial" ? 0.05 : 0 },
    { right: "call", strike: 70.56, price: 29.44, rate: 0 },
    { years: 0 },
    { years: -1 },
    { underlying: 0 },
    { strike: -5 },
    { price: null },
    { underlying: Infinity },
    { right: null },
    { expiry: null },
  ])("gives NaN for %j", (given) => {
    expect(greeksOf(model, { price: 7, ...given })).toEqual(NOTHING);
  });

  test("scales with prices of 1e-9", () => {
    const { impliedVolatility, delta, gamma, vega } = greeksOf(model, { price: 7 });
    const tiny = greeksOf(model, { underlying: 1e-9, strike: 1e-9, price: 7e-11 });
    expectGreeks(
      tiny,
      { impliedVolatility, delta, gamma: gamma * 1e11, vega: vega * 1e-11 },
      { relative: 1e-8 },
    );
  });

  test("obeys the laws on a chain with many rows at each time", () => {
    const random = seeded(2);
    const chain = Array.from({ length: model === "binomial" ? 12 : 48 }, (_, row) => ({
      now: Math.floor(row / 6) * 60_000,
      expiry: "1970-06-19T20:00:00Z",
      right: row % 2 ? "C" : "Put",
      underlying: 99 + 2 * random(),
      strike: 95 + 5 * (row % 3),
      price: 7 + random(),
    }));
    const feature = new OptionGreeks({ time: "now", riskFreeRate: 0.04, model, steps: 20 });
    expect(columnsOf(feature.fit(chain)).greeks__rho).not.toContain(NaN);
    expect(() => checkFeature(feature, chain)).not.toThrow();
  });
});

describe("options", () => {
  test("the rate and the dividend yield may each be a column", () => {
    const terms = { rate: 0.03, dividend: 0.01, price: 7 };
    const [riskFreeRate, dividendYield] = ["rate", "dividend"];
    for (const columns of [{ riskFreeRate }, { dividendYield }, { riskFreeRate, dividendYield }]) {
      expect(greeksOf("blackScholes", terms, columns)).toEqual(greeksOf("blackScholes", terms));
    }
    expect(greeksOf("binomial", { ...terms, rate: NaN }, { riskFreeRate })).toEqual(NOTHING);
  });

  test("a role may be played by a column of another name", () => {
    const renamed = greeksOf("blackScholes", { mid: 9, kind: "c" }, { price: "mid", right: "kind" });
    expect(renamed).toEqual(greeksOf("blackScholes", { price: 9, right: "call" }));
  });

  test("a rate in percent, a dividend on a future and an unknown right are refused", () => {
    failure(() => new OptionGreeks({ riskFreeRate: 5 }), "INVALID_OPTION");
    failure(
      () => new OptionGreeks({ riskFreeRate: 0, model: "black76", dividendYield: 0.01 }),
      "INVALID_OPTION",
    );
    expect(failure(() => greeksOf("blackScholes", { right: "straddle" }), "INVALID_DATA").column).toBe(
      "right",
    );
  });
});
