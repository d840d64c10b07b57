import { ta } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, failure, randomWalk } from "../support/helpers.js";
import { outputsOf } from "./bars.js";

// Each definition is written out plainly here, over whole lists that start with NaN.
const sum = (values) => values.reduce((total, value) => total + value, 0);
const halfToEven = (half) => (half % 1 === 0 ? half : 2 * Math.round(half / 2));

function weighted(values, n, weightOf) {
  const weights = Array.from({ length: n }, (_, at) => weightOf(at));
  return values.map(
    (_, row) => sum(weights.map((weight, at) => weight * values[row + 1 - n + at])) / sum(weights),
  );
}

/** Takes the first of `seeds` that exists, and then goes on by `next`. */
function recursive(seeds, next) {
  let average = NaN;
  return seeds.map((seed, row) => {
    average = Number.isNaN(average) ? seed : next(average, row);
    return average;
  });
}

const sma = (x, n) => weighted(x, n, () => 1);
const wma = (x, n) => weighted(x, n, (at) => at + 1);
const ema = (x, n, alpha = 2 / (n + 1)) => recursive(sma(x, n), (y, row) => alpha * x[row] + (1 - alpha) * y);
const mix = (...terms) => terms[0][1].map((_, row) => sum(terms.map(([weight, x]) => weight * x[row])));
const dema = (x, n, v = 1) => mix([1 + v, ema(x, n)], [-v, ema(ema(x, n), n)]);

function kama(x, n) {
  const seeds = x.map((value, row) => (row < n - 1 ? NaN : value));
  return recursive(seeds, (y, row) => {
    const path = sum(x.slice(row - n, row).map((value, at) => Math.abs(x[row - n + at + 1] - value)));
    return y + ((Math.abs(x[row] - x[row - n]) / path) * (2 / 3 - 2 / 31) + 2 / 31) ** 2 * (x[row] - y);
  }).fill(NaN, 0, n);
}

const KINDS = [
  ["simple", "SimpleMovingAverage", sma],
  ["exponential", "ExponentialMovingAverage", ema],
  ["wilders", "WilderMovingAverage", (x, n) => ema(x, n, 1 / n)],
  ["linearWeightedMovingAverage", "LinearWeightedMovingAverage", wma],
  ["doubleExponential", "DoubleExponentialMovingAverage", dema],
  [
    "tripleExponential",
    "TripleExponentialMovingAverage",
    (x, n) => mix([3, ema(x, n)], [-3, ema(ema(x, n), n)], [1, ema(ema(ema(x, n), n), n)]),
  ],
  ["triangular", "TriangularMovingAverage", (x, n) => weighted(x, n, (at) => Math.min(at + 1, n - at))],
  ["t3", "T3MovingAverage", (x, n) => dema(dema(dema(x, n, 0.7), n, 0.7), n, 0.7)],
  ["kama", "KaufmanAdaptiveMovingAverage", kama],
  [
    "hull",
    "HullMovingAverage",
    (x, n) => wma(mix([2, wma(x, halfToEven(n / 2))], [-1, wma(x, n)]), Math.round(Math.sqrt(n))),
  ],
  [
    "alma",
    "ArnaudLegouxMovingAverage",
    (x, n) =>
      weighted(x, n, (at) => Math.exp(-((at - Math.floor(0.85 * (n - 1))) ** 2) / (2 * (n / 6) ** 2))),
  ],
  [
    "zlema",
    "ZeroLagExponentialMovingAverage",
    (x, n) =>
      ema(
        x.map((value, row) => 2 * value - x[row - halfToEven((n - 1) / 2)]),
        n,
      ),
  ],
  [
    "mgd",
    "McGinleyDynamic",
    (x, n) => recursive(sma(x, n), (y, row) => y + (x[row] - y) / (n * (x[row] / y) ** 4)),
  ],
];

const close = randomWalk(120);

describe.each(KINDS)("the kind %s", (movingAverageType, name, definition) => {
  test(`is ta.${name}, and follows its definition for odd and even periods`, () => {
    for (const period of [2, 3, 4, 5, 6, 7, 16]) {
      const { main } = outputsOf(name, { period }, { close });
      expectClose(main, definition(close, period));
      expect(outputsOf("BollingerBands", { period, movingAverageType }, { close }).middleBand).toEqual(main);
    }
  });

  test("starts when the stage before it is ready", () => {
    const options = { fastPeriod: 2, slowPeriod: 5, signalPeriod: 4, type: movingAverageType };
    const line = mix([1, definition(close, 2)], [-1, definition(close, 5)]);
    const { signal } = outputsOf("MovingAverageConvergenceDivergence", options, { close });
    const start = line.findIndex(Number.isFinite);
    const alone = outputsOf(name, { period: 4 }, { close: line.slice(start) }).main;
    expectClose(signal.slice(start), alone, { absolute: 1e-9 });
  });

  test("takes a period of 1", () => {
    const { middleBand } = outputsOf("BollingerBands", { period: 1, movingAverageType }, { close });
    expect(middleBand.slice(1).every(Number.isFinite)).toBe(true);
  });
});

test("McGinley's average neither overshoots a crash nor sticks at 0", () => {
  const { main } = outputsOf("McGinleyDynamic", { period: 2 }, { close: [100, 100, 10, 0, 5] });
  expect(main).toEqual([NaN, 100, 10, 0, 5]);
});

test("the fractal average follows a steady trend at once, and refuses an odd window", () => {
  const low = [0, 1, 2, 3, 4, 5];
  const { main } = outputsOf(
    "FractalAdaptiveMovingAverage",
    { n: 4 },
    { low, high: low.map((price) => price + 1) },
  );
  expectClose(main, [NaN, NaN, NaN, 3.5, 4.5, 5.5]);
  expect(failure(() => new ta.FractalAdaptiveMovingAverage({ n: 5 }), "INVALID_OPTION").message).toMatch(
    /even/,
  );
});

test("on a pure cycle the MESA average is slow, but for the two bars a cycle on which the phase jumps back", () => {
  const prices = Array.from({ length: 400 }, (_, row) => 100 + 5 * Math.sin((2 * Math.PI * row) / 20.3));
  const { main } = outputsOf("MesaAdaptiveMovingAverage", {}, { high: prices, low: prices });
  const gains = main.map((value, row) => (value - main[row - 1]) / (prices[row] - main[row - 1])).slice(197);
  // These are ten cycles. On the other bars the phase falls by about 18 degrees, and 0.5 / 18 is below the slow limit.
  expect(gains.filter((gain) => Math.abs(gain - 0.05) < 1e-6)).toHaveLength(183);
  expect(gains.filter((gain) => Math.abs(gain - 0.5) < 1e-6)).toHaveLength(20);
});
