// The Fourier transform, and Welch's density.

import { sum } from "../../../src/math/statistics.js";
import { calculator } from "../calculator.js";
import { binnedEntropyOfSorted } from "../numerics/bins.js";
import { scratchCopy } from "../numerics/scratch.js";
import { taperedMagnitudes, welchDensity } from "../numerics/spectra.js";
import { binCount, count, index, oneOf, positive } from "../parameters.js";
import { oncePerSeries } from "../series.js";

const TSFRESH_SEGMENT = 256;
const DELTAPY_SEGMENT = 1024;
const STRONGEST_WELCH_BINS = 10;
/** Below this variance a spectrum is a single line, and has no shape. */
const NARROWEST_SPECTRUM = 0.5;

const density = oncePerSeries(({ values }, longest: number) =>
  welchDensity(values, Math.min(values.length, longest)),
);

const hannMagnitudes = oncePerSeries(({ values }) => taperedMagnitudes(values));

/** The density over its maximum, sorted; undefined if that is 0. */
const relativeDensity = oncePerSeries((series) => {
  const sorted = scratchCopy(density(series, TSFRESH_SEGMENT)).sort();
  const largest = sorted[sorted.length - 1];
  for (let bin = 0; bin < sorted.length; bin++) sorted[bin] /= largest;
  return largest > 0 ? sorted : undefined;
});

const spectralShape = oncePerSeries(({ spectrum: { magnitudes } }) => {
  const total = sum(magnitudes);
  const powers = [0, 0, 0, 0];
  for (let k = 0; k < magnitudes.length; k++) {
    let term = magnitudes[k];
    for (let power = 0; power < powers.length; power++) powers[power] += term *= k;
  }
  const [centroid, m2, m3, m4] = powers.map((power) => power / total);
  const variance = m2 - centroid ** 2;
  const spread = variance < NARROWEST_SPECTRUM ? Number.NaN : variance;
  const skew = (m3 - 3 * centroid * variance - centroid ** 3) / spread ** 1.5;
  // The textbook's last term is 3 centroid⁴; this is tsfresh's.
  const kurtosis = (m4 - 4 * centroid * m3 + 6 * m2 * centroid ** 2 - 3 * centroid) / spread ** 2;
  return { centroid, variance, skew, kurtosis };
});

function meanOfStrongestBins(strengths: Float64Array, wanted: number): number {
  const bins = Array.from(strengths.keys()).sort((a, b) => strengths[a] - strengths[b]);
  return bins.slice(-wanted).reduce((total, bin) => total + bin, 0) / wanted;
}

/** The `real`, `imag`, `abs` or `angle` (in degrees) of bin `coeff` of the Fourier transform. */
export const fftCoefficient = calculator(
  "fft_coefficient",
  { parameters: { attr: oneOf("real", "imag", "abs", "angle"), coeff: index } },
  ({ spectrum: { real, imaginary, magnitudes } }, { attr, coeff }) => {
    if (coeff >= real.length) return Number.NaN;
    if (attr === "angle") return Math.atan2(imaginary[coeff], real[coeff]) * (180 / Math.PI);
    if (attr === "abs") return magnitudes[coeff];
    return attr === "real" ? real[coeff] : imaginary[coeff];
  },
);

/** The `centroid`, `variance`, `skew` or `kurtosis` of the bins, weighted by their magnitudes. */
export const fftAggregated = calculator(
  "fft_aggregated",
  { parameters: { aggtype: oneOf("centroid", "variance", "skew", "kurtosis") } },
  (series, { aggtype }) => spectralShape(series)[aggtype],
);

/** Bin `coeff` of Welch's density, on segments of up to 256 values. */
export const spktWelchDensity = calculator(
  "spkt_welch_density",
  { parameters: { coeff: index } },
  (series, { coeff }) => density(series, TSFRESH_SEGMENT).at(coeff) ?? Number.NaN,
);

/** The entropy of Welch's density, cut into `bins` equal bins. */
export const fourierEntropy = calculator(
  "fourier_entropy",
  { parameters: { bins: binCount } },
  (series, { bins }) => {
    const sorted = relativeDensity(series);
    return sorted ? binnedEntropyOfSorted(sorted, bins) : Number.NaN;
  },
);

/** The mean frequency of the 10 largest bins of Welch's density, at the sampling rate `fs`. */
export const welchMethod = calculator(
  "welch_method",
  { parameters: { fs: positive }, minLength: 2 * (STRONGEST_WELCH_BINS - 1) },
  (series, { fs }) => {
    const bin = meanOfStrongestBins(density(series, DELTAPY_SEGMENT), STRONGEST_WELCH_BINS);
    return (bin * fs) / Math.min(series.length, DELTAPY_SEGMENT);
  },
);

/** The mean frequency of the `sel` largest bins under a Hann window, at the sampling rate `fs`. */
export const findFreq = calculator(
  "find_freq",
  { parameters: { fs: positive, sel: count } },
  (series, { fs, sel }) => {
    const magnitudes = hannMagnitudes(series);
    return magnitudes.length < sel ? Number.NaN : (meanOfStrongestBins(magnitudes, sel) * fs) / series.length;
  },
);
