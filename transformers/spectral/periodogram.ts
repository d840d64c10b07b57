import { defineFeature, History, option } from "../../src/authoring.js";
import { allFinite, copyRange } from "../../src/math/arrays.js";
import { RealFft } from "../../src/math/fft.js";
import { LONGEST_ARRAY } from "../common/limits.js";
import { removeLine } from "../forecasting/detrend.js";

/** Powers within this factor are a tie, as all those of a lone spike are but for rounding. */
const TIE_FACTOR = 1 + 1e-12;

/** Any constant may stand in for the mean, since it moves bin 0 alone. Says whether anything is left. */
function removeLevel(values: Float64Array): boolean {
  const level = values[0];
  let isAnyLeft = false;
  for (let at = 0; at < values.length; at++) {
    values[at] -= level;
    if (values[at] !== 0) isAnyLeft = true;
  }
  return isAnyLeft;
}

/** A bin's squared modulus, with that of its mirror image if it has one. */
function energyOf({ real, imaginary, length }: RealFft, bin: number): number {
  return (2 * bin === length ? 1 : 2) * (real[bin] * real[bin] + imaginary[bin] * imaginary[bin]);
}

function strongestBin(spectrum: RealFft): number {
  let strongest = 1;
  let toBeat = 0;
  for (let bin = 1; bin < spectrum.real.length; bin++) {
    const energy = energyOf(spectrum, bin);
    if (energy <= toBeat) continue;
    strongest = bin;
    toBeat = energy * TIE_FACTOR;
  }
  return strongest;
}

/**
 * The peak of the periodogram of the last `window` rows, after their mean or their least-squares line is taken
 * off. With X their discrete Fourier transform, bin k from 1 to `window / 2` has the power
 * `2 abs(X[k])² / (window sampleRate)`, without the 2 at `window / 2`. The outputs are the largest `power`, the
 * lowest bin's on a tie, and its `frequency`, `k sampleRate / window`. Where detrending leaves nothing, the power
 * is 0 and the frequency NaN.
 *
 * Warm-up: `window` rows.
 *
 * Missing values: both outputs are NaN while one is in the window.
 *
 * @example
 * const peak = new Periodogram({ window: 4 }).fit([6, 5, 4, 5]);
 * peak.column("value__periodogram_4__frequency"); // => [NaN, NaN, NaN, 0.25]
 * peak.column("value__periodogram_4__power"); // => [NaN, NaN, NaN, 2]
 */
export class Periodogram extends defineFeature({
  type: "Periodogram",
  summary: "The strongest frequency of a trailing window, and its power.",
  options: {
    window: option.count("The rows in the window.", { min: 2, max: LONGEST_ARRAY, default: 32 }),
    sampleRate: option.number("The rows for each unit of time.", { above: 0, default: 1 }),
    detrend: option.choice("What to subtract from each window first.", ["constant", "linear"], {
      default: "constant",
    }),
  },
  name: ({ window }) => `periodogram_${window}`,
  warmUp: ({ window }) => window,
  outputs: () => ["frequency", "power"],
  infallible: true,
  fixedState: true,
  prepare: ({ options }) => ({
    fft: new RealFft(options.window),
    detrended: new Float64Array(options.window),
  }),
  state: ({ options }) => ({ history: new History(options.window - 1) }),
  run(block, { history }, { options: { window, sampleRate, detrend }, prepared: { fft, detrended } }) {
    const { values, first, oldest } = history.push(block, block.inputs[0]);
    const [frequencies, powers] = block.outputs;
    const removeTrend = detrend === "linear" ? removeLine : removeLevel;
    for (let row = 0; row < block.length; row++) {
      const start = first + row + 1 - window;
      if (start < oldest || !allFinite(values, start, start + window)) continue;
      copyRange(values, start, window, detrended, 0);
      if (removeTrend(detrended)) {
        const bin = strongestBin(fft.transform(detrended));
        frequencies[row] = (bin * sampleRate) / window;
        powers[row] = energyOf(fft, bin) / (window * sampleRate);
      } else {
        powers[row] = 0;
      }
    }
  },
}) {}
