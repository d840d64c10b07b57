import {
  BaxterKingFilter,
  ButterworthFilter,
  HilbertPhase,
  KalmanFilter,
  Periodogram,
  RollingFourier,
  UnscentedKalmanFilter,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, failure, only, randomWalk } from "../support/helpers.js";
import { mean, outputsOf, range, rootMeanSquare, sum } from "./series.js";

const TURN = 2 * Math.PI;

/** One bin of the discrete Fourier transform, by its definition. */
function fourierBin(values, bin) {
  const angle = (at) => (-TURN * at * bin) / values.length;
  return [Math.cos, Math.sin].map((wave) => sum(values.map((value, at) => value * wave(angle(at)))));
}

/** A function of each full window, and NaN before the first. */
function overWindows(series, window, reduce) {
  return series.map((_, row) => (row + 1 < window ? NaN : reduce(series.slice(row + 1 - window, row + 1))));
}

const realParts = (moduli, angles) => moduli.map((modulus, row) => modulus * Math.cos(angles[row]));
const imaginaryParts = (moduli, angles) => moduli.map((modulus, row) => modulus * Math.sin(angles[row]));

/** Longer than a block, with a gap. */
const series = randomWalk(1300).map((value, row) => (row === 100 ? NaN : value));
const loosely = { absolute: 1e-9 };

describe.each([2, 3, 8, 13])("on a window of %i", (window) => {
  test("RollingFourier gives every bin of the definition", () => {
    const outputs = outputsOf(new RollingFourier({ window, bins: range(window) }).fit(series));
    for (const bin of range(window)) {
      const polar = [outputs[`magnitude_${bin}`], outputs[`angle_${bin}`]];
      expectClose(
        realParts(...polar),
        overWindows(series, window, (values) => fourierBin(values, bin)[0]),
        loosely,
      );
      expectClose(
        imaginaryParts(...polar),
        overWindows(series, window, (values) => fourierBin(values, bin)[1]),
        loosely,
      );
    }
  });

  test("HilbertPhase is the end of the analytic signal", () => {
    const imaginaryEnd = (values) =>
      sum(
        range(Math.floor(window / 2), (below) => {
          const bin = below + 1;
          const [real, imaginary] = fourierBin(values, bin);
          const angle = (TURN * bin * (window - 1)) / window;
          return (
            ((2 * bin === window ? 1 : 2) * (real * Math.sin(angle) + imaginary * Math.cos(angle))) / window
          );
        }),
      );
    const { amplitude, phase } = outputsOf(new HilbertPhase({ window }).fit(series));
    expectClose(
      realParts(amplitude, phase),
      overWindows(series, window, (values) => values.at(-1) - mean(values)),
      loosely,
    );
    expectClose(imaginaryParts(amplitude, phase), overWindows(series, window, imaginaryEnd), loosely);
  });

  test("Periodogram finds the strongest bin", () => {
    const powerOf = (values, bin) =>
      ((2 * bin === window ? 1 : 2) * Math.hypot(...fourierBin(values, bin)) ** 2) / (4 * window);
    const peak = (values) =>
      Math.max(...range(Math.floor(window / 2), (below) => powerOf(values, below + 1)));
    expectClose(
      outputsOf(new Periodogram({ window, sampleRate: 4 }).fit(series)).power,
      overWindows(series, window, peak),
      loosely,
    );
  });
});

test("a flat window leaves no residue, even after a huge value", () => {
  const last = (feature) =>
    feature
      .fit([1e12, 7.7, ...range(7, () => 0.3)])
      .toMatrix()
      .at(-1);
  expect(last(new BaxterKingFilter({ k: 3 }))).toEqual([0]);
  expect(last(new HilbertPhase({ window: 7 }))).toEqual([NaN, 0]);
  expect(last(new Periodogram({ window: 7 }))).toEqual([NaN, 0]);
  expect(last(new Periodogram({ window: 7, detrend: "linear" }))).toEqual([NaN, 0]);
  expect(last(new RollingFourier({ window: 7 }))).toEqual([0, 0]);
});

test("a huge value does not spoil a Fourier bin after it has left", () => {
  const { magnitude_1 } = outputsOf(new RollingFourier({ window: 4 }).fit([1e18, 9, 3, 4, 0, 0]));
  expect(magnitude_1.at(-1)).toBe(5);
});

test("an angle on the negative real axis is π, never -π", () => {
  const { angle_0, angle_1 } = outputsOf(new RollingFourier({ window: 2, bins: [0, 1] }).fit([-3, -2, -1]));
  expect([...angle_0.slice(1), ...angle_1.slice(1)]).toEqual(range(4, () => Math.PI));
  expect(outputsOf(new HilbertPhase({ window: 2 }).fit([2, 1])).phase[1]).toBe(Math.PI);
});

describe("Periodogram", () => {
  test("all bins of a lone spike tie, and the lowest wins", () => {
    const { frequency } = outputsOf(
      new Periodogram({ window: 15 }).fit(range(29, (row) => (row === 14 ? 3.3 : 0))),
    );
    expect(frequency.slice(14)).toEqual(range(15, () => 1 / 15));
  });

  test("a straight line has no frequency once it is subtracted, but a tiny wave on it has", () => {
    const detrended = (values) => outputsOf(new Periodogram({ window: 16, detrend: "linear" }).fit(values));
    expect(detrended(range(60, (row) => 0.1 * row - 2)).power.slice(15)).toEqual(range(45, () => 0));
    const tiny = range(16, (row) => 1e-12 * (row + Math.sin((TURN * row) / 4)));
    expect(detrended(tiny).frequency.at(-1)).toBe(0.25);
  });
});

describe("ButterworthFilter", () => {
  const cases = ["lowpass", "highpass"].flatMap((band) => [1, 2, 5, 8].map((order) => [band, order]));

  test.each(cases)("a %s of order %i has Butterworth's gain at each frequency", (band, order) => {
    for (const frequency of [0.05, 0.1, 0.2]) {
      const wave = range(1000, (row) => Math.sin(TURN * frequency * row));
      const settled = only(new ButterworthFilter({ cutoff: 0.1, order, band }).fit(wave)).slice(800);
      const ratio = Math.tan(Math.PI * frequency) / Math.tan(Math.PI * 0.1);
      const gain = 1 / Math.sqrt(1 + ratio ** (2 * (band === "lowpass" ? order : -order)));
      expectClose([Math.SQRT2 * rootMeanSquare(settled)], [gain], { relative: 1e-9 });
    }
  });

  test("a steady start is exact on a flat series, however low the cutoff", () => {
    const flat = [NaN, 0.3, 0.3, NaN, 0.3];
    expect(only(new ButterworthFilter({ cutoff: 1e-7 }).fit(flat))).toEqual(flat);
    expect(only(new ButterworthFilter({ cutoff: 1e-7, band: "highpass" }).fit(flat))).toEqual([
      NaN,
      0,
      0,
      NaN,
      0,
    ]);
  });
});

describe("the Kalman filters", () => {
  test("a level that cannot move is the running mean", () => {
    const { level, variance } = outputsOf(new KalmanFilter({ processVariance: 0 }).fit([NaN, 1, 3, 8]));
    expectClose(level, [NaN, 1, 2, 4]);
    expectClose(variance, [NaN, 1, 1 / 2, 1 / 3]);
  });

  test("missing rows before the first value leave the initial variance alone", () => {
    const filter = new UnscentedKalmanFilter({ initialMean: 0, initialVariance: 3, observationVariance: 1 });
    expect(outputsOf(filter.fit([NaN, NaN, 8]))).toEqual({
      level: [NaN, NaN, 6],
      variance: [NaN, NaN, 0.75],
    });
  });
});

test.each([
  ["cutoff", () => new ButterworthFilter({ cutoff: 0.5 })],
  ["low", () => new BaxterKingFilter({ low: 40 })],
  ["bins", () => new RollingFourier({ window: 4, bins: [4] })],
  ["observationVariance", () => new KalmanFilter({ observationVariance: 0 })],
])("a wrong %s is refused by name", (name, create) => {
  expect(failure(create, "INVALID_OPTION").message).toContain(`"${name}"`);
});
