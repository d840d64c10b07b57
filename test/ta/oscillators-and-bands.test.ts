import { Arithmetic, ta } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, failure, only } from "../support/helpers.js";
import { outputsOf, randomBars } from "./bars.js";

const bars = randomBars(200);
const of = (name, options = {}, data = bars) => outputsOf(name, options, data);
const rowwise = (combine, ...columns) =>
  columns[0].map((_, row) => combine(...columns.map((values) => values[row])));
const typical = rowwise((high, low, close) => (high + low + close) / 3, bars.high, bars.low, bars.close);

/** Compares the rows after every warm-up. */
function expectSame(actual, expected) {
  expect(actual.slice(100).every(Number.isFinite)).toBe(true);
  expectClose(actual.slice(100), expected.slice(100), { relative: 1e-9, absolute: 1e-10 });
}

describe("identities", () => {
  test("the CMO is the RSI on the scale from -100 to 100", () => {
    expectSame(
      of("ChandeMomentumOscillator").main,
      of("RelativeStrengthIndex").main.map((rsi) => 2 * rsi - 100),
    );
  });

  test("with simple averages, the RSI's distance from 50 is the efficiency ratio", () => {
    const rsi = of("RelativeStrengthIndex", { period: 10, movingAverageType: "simple" }).main;
    expectSame(
      of("KaufmanEfficiencyRatio").main,
      rsi.map((value) => Math.abs(value - 50) / 50),
    );
  });

  test("without its second smoothing, the TSI is the exponential RSI on the scale from -100 to 100", () => {
    const rsi = of("RelativeStrengthIndex", { period: 25, movingAverageType: "exponential" }).main;
    expectSame(
      of("TrueStrengthIndex", { shortTermPeriod: 1 }).main,
      rsi.map((value) => 2 * value - 100),
    );
  });

  test("Williams' %R is the fast stochastic less 100, and over one bar that is the bar's strength", () => {
    expectSame(
      of("WilliamsPercentR").main,
      of("Stochastic").fastStoch.map((value) => value - 100),
    );
    expectSame(
      of("Stochastic", { period: 1 }).main,
      of("InternalBarStrength").main.map((share) => 100 * share),
    );
  });

  test("the stochastic RSI is the stochastic of the RSI", () => {
    const rsi = of("RelativeStrengthIndex").main;
    const stochastic = of("Stochastic", {}, { high: rsi, low: rsi, close: rsi });
    const { k, d } = of("StochasticRelativeStrengthIndex");
    expectSame(k, stochastic.stochK);
    expectSame(d, stochastic.stochD);
  });

  test("the awesome oscillator is the APO of the median price", () => {
    const close = of("MidPrice", { period: 1 }).main;
    expectSame(
      of("AwesomeOscillator").main,
      of("AbsolutePriceOscillator", { fastPeriod: 5, slowPeriod: 34 }, { close }).main,
    );
  });

  test("the CCI is built from the mean absolute deviation of the typical price", () => {
    const { main: deviation, mean } = of("MeanAbsoluteDeviation", { period: 20 }, { close: typical });
    expectSame(
      of("CommodityChannelIndex").main,
      rowwise((x, m, d) => (x - m) / (0.015 * d), typical, mean, deviation),
    );
  });

  test("Donchian's middle, the mid price and Ichimoku's base line are one", () => {
    const { main } = of("MidPrice", { period: 26 });
    expectSame(of("DonchianChannel", { period: 26 }).main, main);
    expectSame(of("IchimokuKinkoHyo").kijun, main);
  });

  test("Keltner's range is a simple mean, whatever its middle band is", () => {
    const channels = of("KeltnerChannels", { movingAverageType: "exponential" });
    expectSame(
      channels.averageTrueRange,
      of("AverageTrueRange", { period: 20, movingAverageType: "simple" }).main,
    );
    expectSame(channels.middleBand, of("ExponentialMovingAverage", {}, { close: typical }).main);
  });

  test("the squeeze is on while Bollinger's bands are inside Keltner's", () => {
    const inner = of("BollingerBands");
    const outer = of("KeltnerChannels", { k: 1.5, movingAverageType: "exponential" });
    const isInside = (row) =>
      inner.upperBand[row] < outer.upperBand[row] && inner.lowerBand[row] > outer.lowerBand[row];
    const { main } = of("SqueezeMomentum");
    expectSame(
      main,
      main.map((_, row) => (isInside(row) ? 1 : -1)),
    );
    expect(new Set(main.slice(100))).toEqual(new Set([1, -1]));
  });

  test("turning the chart over swaps the directions, and leaves the ADX as it is", () => {
    const negate = (values) => values.map((value) => -value);
    const mirror = { high: negate(bars.low), low: negate(bars.high), close: negate(bars.close) };
    const [adx, mirrored] = [bars, mirror].map((data) => of("AverageDirectionalIndex", {}, data));
    expectSame(mirrored.main, adx.main);
    expectSame(mirrored.positiveDirectionalIndex, adx.negativeDirectionalIndex);
    expectSame(of("Vortex", {}, mirror).plusVortex, of("Vortex").minusVortex);
    expectSame(of("AroonOscillator", {}, mirror).main, negate(of("AroonOscillator").main));
    expectSame(of("ParabolicStopAndReverse", {}, mirror).main, negate(of("ParabolicStopAndReverse").main));
  });

  test("the plain parabolic stop is the size of the extended one", () => {
    expectSame(of("ParabolicStopAndReverse").main, of("ParabolicStopAndReverseExtended").main.map(Math.abs));
  });

  test("the Butterworth filter is the Gaussian one of the input weighted 1, 2, 1", () => {
    const at = (row) => bars.close[Math.max(0, row)];
    const close = bars.close.map((_, row) => (at(row) + 2 * at(row - 1) + at(row - 2)) / 4);
    expectSame(of("SwissArmyKnife").butter, of("SwissArmyKnife", {}, { close }).gauss);
  });
});

describe("a flat window in the middle of a series", () => {
  test("gives a stochastic of 0, and pauses %K", () => {
    const data = { high: [4, 4, 3, 4], low: [0, 0, 3, 0], close: [1, 2, 3, 4] };
    const { main, stochK } = of("Stochastic", { period: 1, kPeriod: 2, dPeriod: 1 }, data);
    expect(main).toEqual([NaN, 50, 0, 100]);
    expect(stochK).toEqual([NaN, 37.5, 37.5, 75]);
  });

  test("gives an ADX of 50, which does not enter its average", () => {
    const prices = [5, 5, 5, 5, 6, 7];
    const { main } = of(
      "AverageDirectionalIndex",
      { period: 2 },
      { high: prices, low: prices, close: prices },
    );
    expect(main).toEqual([NaN, NaN, NaN, 50, NaN, 100]);
  });

  test("repeats the ultimate oscillator", () => {
    const data = { high: [4, 4, 3], low: [0, 0, 3], close: [2, 3, 3] };
    expect(of("UltimateOscillator", { period1: 1, period2: 1, period3: 1 }, data).main).toEqual([
      NaN,
      75,
      75,
    ]);
  });

  test("lets the wave trend fade to 0, though its average never quite reaches the price", () => {
    const prices = [...bars.close, ...new Array(1000).fill(100.1)];
    const { main } = of("WaveTrendOscillator", {}, { high: prices, low: prices, close: prices });
    expect(main.at(-1)).toBeCloseTo(0, 9);
  });

  test("closes Bollinger's bands exactly, with the price in the middle", () => {
    const { bandWidth, percentB } = of("BollingerBands", { period: 3 }, { close: [7.7, 0.3, 0.3, 0.3] });
    expect([bandWidth[3], percentB[3]]).toEqual([0, 0.5]);
  });
});

test("equal moves of the high and the low count as a rise", () => {
  const outputs = of("AverageDirectionalIndex", { period: 1 }, { high: [5, 6], low: [3, 2], close: [4, 4] });
  expect([outputs.positiveDirectionalIndex[1], outputs.negativeDirectionalIndex[1]]).toEqual([25, 0]);
});

test("the RSI stays between 0 and 100 with an average that overshoots", () => {
  const { main, averageLoss } = of("RelativeStrengthIndex", { period: 4, movingAverageType: "hull" });
  expect(averageLoss.some((loss) => loss < 0)).toBe(true);
  expect(main.filter((rsi) => rsi < 0 || rsi > 100)).toEqual([]);
});

test("the super trend changes sides only on a close beyond its band", () => {
  const { main, currentTrailingLowerBand: lower } = of("SuperTrend", { multiplier: 1 });
  const isRising = main.map((stop, row) => stop === lower[row]).slice(9);
  expect(isRising).toEqual(main.map((stop, row) => bars.close[row] > stop).slice(9));
  expect(new Set(isRising).size).toBe(2);
});

test.each([
  ["AbsolutePriceOscillator", { fastPeriod: 10, slowPeriod: 2 }, /fastPeriod/],
  ["MovingAverageConvergenceDivergence", { fastPeriod: 26 }, /fastPeriod/],
  ["ParabolicStopAndReverse", { afStart: 0.3 }, /afMax/],
  ["MesaAdaptiveMovingAverage", { slowLimit: 0.6 }, /fastLimit/],
  ["SwissArmyKnife", { period: 4, delta: 0.5 }, /diverges/],
  ["Momersion", { minPeriod: 30, fullPeriod: 20 }, /minPeriod/],
  ["WilderSwingIndex", {}, /limitMove/],
])("ta.%s refuses %j", (name, options, reason) => {
  expect(failure(() => new ta[name](options), "INVALID_OPTION").message).toMatch(reason);
});

describe("Arithmetic", () => {
  const data = { a: [12, 6, NaN], b: [3, 0, 1], c: [2, 1, 1] };

  test.each([
    ["add", [19, 9, NaN]],
    ["subtract", [5, 3, NaN]],
    ["multiply", [144, 0, NaN]],
    ["divide", [1, NaN, NaN]],
  ])("%s works from left to right, with the constant last", (operation, expected) => {
    expect(only(new Arithmetic({ operation, constant: 2 }).fit(data))).toEqual(expected);
  });

  test("refuses a single operand, and a constant divisor of 0", () => {
    failure(() => new Arithmetic({ operation: "add", columns: ["a"] }).fit(data), "INVALID_OPTION");
    failure(() => new Arithmetic({ operation: "divide", constant: 0 }), "INVALID_OPTION");
  });
});
